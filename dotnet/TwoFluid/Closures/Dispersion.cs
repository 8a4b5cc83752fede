using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>The drops that the flow would make of oil and water, and whether it could keep them aloft. SI.</summary>
internal struct Dispersion<V>
    where V : struct, ILane<V>
{
    /// <summary>Either liquid may be the continuous one this near to the inversion point.</summary>
    public const double Ambivalence = 0.05;

    /// <summary>The range of the inversion point: drops cannot be packed more densely.</summary>
    public const double LeastInversion = 0.15, MostInversion = 0.85;

    /// <summary>g |Δρ| and the tension between the liquids, kept just above zero.</summary>
    public V Buoyancy, Tension;

    /// <summary>0 for identical liquids, which have no interface, and 1 once they differ by a few percent.</summary>
    public V Distinct;

    /// <summary>The water share above which water is continuous.</summary>
    public V Inversion;

    /// <summary>Of the continuous liquid.</summary>
    public V Density, Viscosity, Continuous;

    /// <summary>Of the liquids, were they fully dispersed.</summary>
    public V EmulsionViscosity;

    /// <summary>The mean square of the speed that stirs the liquid, and the part of it that is due to the gas.</summary>
    public V Stirring, Churning;

    /// <summary>The diameter of the largest drops that survive the turbulence, and of the largest that stay round.</summary>
    public V DropSize, RoundSize;

    /// <summary>From 0 where drops settle out to 1 where they stay dispersed; a half at Brauner's (2001) boundary.</summary>
    public V Dispersed;

    /// <summary>Harmathy's (1960) velocity of a large drop.</summary>
    public V RiseVelocity;

    /// <summary>Finds the continuous liquid and the viscosity of the emulsion.</summary>
    [MethodImpl(NoInlining)]
    public void Invert(in OilWaterPoint<V> pair, ClosureSet closures)
    {
        const double Alike = 0.03;
        V f = pair.WaterShare, densities = pair.OilDensity / pair.WaterDensity, viscosities = pair.OilViscosity / pair.WaterViscosity;
        Buoyancy = (Constants.Gravity * V.Abs(pair.WaterDensity - pair.OilDensity)) + 1e-12;
        Tension = closures.OilWaterTension > 0 ? closures.OilWaterTension : V.Max(pair.OilWaterTension, 1e-6);
        Distinct = Lanes.SmoothStep((V.Abs(densities - 1.0) + V.Abs(viscosities - 1.0)) * (1 / Alike));

        // Brauner and Ullmann (2002): the dispersion with the lesser surface energy prevails.
        V odds = Lanes.Pow<V>(densities * densities * densities * viscosities * viscosities, 0.2) * ((1 / closures.InversionConstant) - 1);
        Inversion = Lanes.Clamp<V>(1.0 / (1.0 + odds), LeastInversion, MostInversion);
        V watery = Lanes.SmoothStep(V.MultiplyAdd(f - Inversion, 0.5 / Ambivalence, 0.5));
        (Density, Viscosity) = (Lanes.Blend(pair.OilDensity, pair.WaterDensity, watery), Lanes.Blend(pair.OilViscosity, pair.WaterViscosity, watery));
        Continuous = Lanes.Blend(1.0 - f, f, watery);
        V mean = Lanes.Blend(pair.OilViscosity, pair.WaterViscosity, f);
        EmulsionViscosity = closures.Emulsion == EmulsionModel.Off ? mean : Lanes.Blend(mean, Emulsion(pair, closures.Emulsion), Distinct);
    }

    /// <summary>Sizes the drops by Hinze (1955) where they are few and by Brauner (2001) where they are many.</summary>
    /// <param name="p">The flow, with the liquids' mean density.</param>
    /// <param name="hydraulicDiameter">Of the liquid.</param>
    /// <param name="closures">The critical Weber number, to the power 0.6 of which all drops grow.</param>
    [MethodImpl(NoInlining)]
    public void Stir(in FlowPoint<V> p, V hydraulicDiameter, ClosureSet closures)
    {
        V perDensity = 1.0 / Density;
        Churning = ByTheGas(p, hydraulicDiameter, perDensity);
        Stirring = V.MultiplyAdd(p.LiquidVelocity, p.LiquidVelocity, Churning);
        V speed = V.Sqrt(Stirring), perReynolds = Viscosity * perDensity / (speed * hydraulicDiameter);
        V friction = Stirring * V.Max(0.079 * V.Sqrt(V.Sqrt(perReynolds)), 16.0 * perReynolds), perDissipation = hydraulicDiameter / (2.0 * friction * speed);

        // The fifth powers of the two laws' factors on (σ/ρ)^0.6 ε^−0.4.
        const double Dilute = 0.2002, Dense = 215.7;
        V drops = 1.0 - Continuous, heavier = Density / p.LiquidDensity, capillary = Tension * perDensity * (closures.CriticalWeber / ClosureSet.HinzeWeber);
        V factor = V.Max(Dilute, Dense * drops * drops * drops * heavier * heavier / Continuous);
        DropSize = Lanes.Pow<V>(factor * capillary * capillary * capillary * perDissipation * perDissipation, 0.2);

        // Barnea's (1986) limits: larger drops deform and merge, or sink through the turbulence.
        V capillaryLength = V.Sqrt(Tension / Buoyancy);
        RoundSize = 1.265 * capillaryLength;
        RiseVelocity = 1.53 * V.Sqrt(Buoyancy * capillaryLength * perDensity);
        V excess = DropSize * V.Max(1.0 / RoundSize, Buoyancy * p.Cos * perDensity / (0.375 * friction));
        Dispersed = 1.0 / V.MultiplyAdd(excess, excess, 1.0);
    }

    /// <summary>The gas stirs the liquid by driving slug bodies, which carry j_L at j, by its shear, and by rising.</summary>
    [MethodImpl(NoInlining)]
    private readonly V ByTheGas(in FlowPoint<V> p, V hydraulicDiameter, V perDensity)
    {
        V gas = 1.0 - p.Holdup, slip = p.GasVelocity - p.LiquidVelocity;
        V flow = gas * ((p.Holdup * V.Abs(p.LiquidVelocity * p.GasVelocity)) + (p.GasDensity * perDensity * slip * slip));

        // Liquid falls back past rising gas at the speed whose friction, turbulent or laminar, spends the work of buoyancy.
        const double Fanning = 0.005;
        V work = V.Max(gas * p.Holdup * slip * p.Sin * (p.LiquidDensity - p.GasDensity) * Constants.Gravity * hydraulicDiameter, 1e-30);
        return flow + V.Min(Lanes.Pow<V>(work * perDensity * (0.5 / Fanning), 2.0 / 3), work * hydraulicDiameter / (32.0 * Viscosity)) + 1e-20;
    }

    /// <summary>Each side of inversion has its own branch, and the lower climbs to meet the higher there.</summary>
    [MethodImpl(NoInlining)]
    private readonly V Emulsion(in OilWaterPoint<V> pair, EmulsionModel model)
    {
        double crowding = model == EmulsionModel.PalRhodes ? 1 / (1.1884 * 0.765) : 1;
        V f = pair.WaterShare, oily = f < Inversion;
        V inOil = Thickened(pair.OilViscosity, Inversion * crowding), inWater = Thickened(pair.WaterViscosity, (1.0 - Inversion) * crowding);
        V branch = Thickened(V.Select(oily, pair.OilViscosity, pair.WaterViscosity), V.Select(oily, f, 1.0 - f) * crowding);
        V gap = V.Max(inOil, inWater) - V.Select(oily, inOil, inWater);
        return V.MultiplyAdd(gap, Lanes.SmoothStep(1.0 - (V.Abs(f - Inversion) * (0.5 / Ambivalence))), branch);
    }

    [MethodImpl(AggressiveInlining)]
    private static V Thickened(V viscosity, V packing)
    {
        V free = 1.0 - packing;
        return viscosity / (free * free * V.Sqrt(free));
    }
}
