using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// The state of an oil with a <see cref="Thermo.Rheology"/> along one pipe. All of it follows from the
/// pipe's.
/// </summary>
internal sealed class WaxyOil
{
    /// <summary>Of each cell: the yield stress with the gel's part (Pa), ln K and n.</summary>
    public readonly double[] YieldStress, LogConsistency, Index;

    /// <summary>The most that the yield stress can hold in each cell, per volume of pipe, Pa/m.</summary>
    public readonly double[] YieldForce;

    /// <summary>Of each cell's liquid, m.</summary>
    public readonly double[] HydraulicDiameter;

    /// <summary>
    /// The laminar stress at each cell's wall over 8u/D, Pa s. The wall's heat transfer goes by it.
    /// </summary>
    public readonly double[] ApparentViscosity;

    /// <summary>
    /// At each face, the oil's friction beyond its yield stress over what the closures make of it.
    /// </summary>
    public readonly double[] FrictionRatio;

    /// <summary>What each face's wall friction has of the yield stress, Pa/m.</summary>
    public readonly double[] YieldFriction;

    /// <summary>
    /// The part of each face's yield stress that acts on gas and liquid alike, and not on the liquid alone.
    /// </summary>
    public readonly double[] SharedYield;

    /// <summary>λ, from 0 in sheared oil to 1 in a fully built gel.</summary>
    public readonly double[] Structure;

    private readonly PipeState s;

    private WaxyOil(PipeState pipe, Rheology rheology)
    {
        Grid g = pipe.Grid;
        (s, Rheology) = (pipe, rheology);
        (YieldStress, LogConsistency, Index, YieldForce) = (g.Field(), g.Field(), g.Field(1), g.Field());
        (HydraulicDiameter, ApparentViscosity, FrictionRatio) = (g.Field(1), g.Field(1), g.Field(1));
        (YieldFriction, SharedYield) = (g.Field(), g.Field());
        Structure = pipe.Fields.ValuesOf(GelStructure.Instance) ?? g.Field();
        LogConsistencyCurve = rheology.Consistency is TemperatureCurve given
            ? given with { Values = [.. given.Values.Select(value => Math.Log(value))] }
            : null;
    }

    public Rheology Rheology { get; }

    public TemperatureCurve? LogConsistencyCurve { get; }

    /// <summary>Makes a new pipe's oil follow a rheology, if there is one.</summary>
    public static void Attach(PipeState pipe, Rheology? rheology)
    {
        if (rheology is null || pipe.Closures.Frictionless)
        {
            return;
        }

        WaxyOil oil = pipe.Waxy = new(pipe, rheology);
        Heat.PhaseView[] seen = pipe.Heat.Fluid!.Phases;
        seen[PerPhase.Oil] = seen[PerPhase.Oil] with { Viscosity = oil.ApparentViscosity };
        pipe.Constrain(new YieldConstraint(pipe, oil));
    }

    /// <summary>The nominal shear rate 8u/D of the oil that leaves a cell, 1/s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V ShearRate<V>(int i) where V : struct, ILane<V>
    {
        V leaving = V.Max(V.Load(s.Oil.Velocity, i + 1), 0.0) - V.Min(V.Load(s.Oil.Velocity, i), 0.0);
        return 8.0 * leaving / V.Load(HydraulicDiameter, i);
    }

    /// <summary>The most that the yield stress can hold between the centres of a face's cells, Pa.</summary>
    public double Holds(int face) =>
        ((YieldForce[face - 1] * s.Grid.Length[face - 1]) + (YieldForce[face] * s.Grid.Length[face])) / 2;

    /// <summary>Warns where the oil is colder or warmer than its rheology is known for.</summary>
    public void CheckRange()
    {
        const string Kind = "rheology";
        const double LeastOil = 1e-3;
        for (int i = 1; i <= s.Cells && !s.Warnings.Has(Kind); i++)
        {
            if (s.Oil.Fraction[i] > LeastOil && Rheology.Extrapolation(s.Temperature[i]) is string finding)
            {
                s.Warnings.Add(Kind, $"In {s.Grid.Locate(i)}, {finding}");
            }
        }
    }
}
