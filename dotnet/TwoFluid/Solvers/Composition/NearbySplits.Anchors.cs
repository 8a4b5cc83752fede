using TwoFluid.Numerics;
using TwoFluid.Thermo;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace TwoFluid.Solvers;

/// <content>Taking a full flash as an anchor, and the derivatives there.</content>
internal sealed partial class NearbySplits
{
    /// <summary>The places of a component's 1/φ and of its logarithm's slopes.</summary>
    private const int WeightRow = 0, PressureRow = 1, TemperatureRow = 2, JacobianRow = 3;

    /// <summary>
    /// How far from saturation, in ln ΣW, a phase counts as being if the flash saw no sign of it.
    /// </summary>
    private const double WidestRoom = 0.25;

    /// <summary>Phases whose mole fractions differ by less than this in sum have a shorter reach.</summary>
    private const double Distinct = 0.5;

    /// <summary>
    /// By slot; then by phase present, four components and row. They follow from the anchors alone, so they
    /// are neither restored nor stored in checkpoints.
    /// </summary>
    private readonly Four[][] slopes;

    /// <summary>Whether each slot's slopes are those of its present anchor.</summary>
    private readonly bool[] derived;

    private readonly EosPhase probe;
    private readonly double[] jacobian, first, second;

    /// <summary>Anchors a slot at the flash that has just been made.</summary>
    /// <param name="slot">A cell, or the ghost of an end.</param>
    /// <param name="flash">Its result.</param>
    public void Anchor(int slot, Flasher flash)
    {
        ref Header at = ref Anchors.Edit(slot);
        at = new() { Pressure = flash.State.Pressure, Temperature = flash.State.Temperature };
        (at.Made, derived[slot]) = (Anchors.Step, false);
        ReadOnlySpan<EosPhase?> phases = [flash.Gas, flash.Oil, flash.Water];
        for (int k = 0; k < 3; k++)
        {
            at.Amounts[k] = phases[k]?.Amount ?? 0;
            phases[k]?.X.CopyTo(Rows.Numbers(Anchors.Row(slot, k)));
        }

        // Near a critical point or an azeotrope, a small error in the K-values moves much of the fluid.
        bool both = flash.Gas is not null && flash.Oil is not null;
        at.Reach = both
            ? Math.Min(
                Rows.Distance(Anchors.Row(slot, PerPhase.Gas), Anchors.Row(slot, PerPhase.Oil)) / Distinct, 1)
            : 1;
        bool dry = flash.Water is null && flash.State.Mixture.Aqueous.Contains(1);
        at.Room = Math.Min(
            both ? double.PositiveInfinity : Math.Min(-flash.Saturation, WidestRoom),
            dry ? Math.Min(-flash.WaterSaturation, WidestRoom) : double.PositiveInfinity);
    }

    /// <summary>Undoes a step that was rejected.</summary>
    public void Restore()
    {
        foreach (int slot in Anchors.Edited)
        {
            derived[slot] = false;
        }

        Anchors.Restore();
    }

    public void Visit(StateArchive state, string name)
    {
        Anchors.Visit(state, name);
        Array.Clear(derived);
    }

    /// <summary>Works out a slot's slopes, when they are first needed.</summary>
    private void Derive(int slot, ReadOnlySpan<int> present)
    {
        if (derived[slot])
        {
            return;
        }

        ref readonly Header at = ref Anchors[slot];
        double perEnergy = 1 / (Constants.GasConstant * at.Temperature);
        probe.State.Set(at.Pressure, at.Temperature);
        Span<double> all = Rows.Numbers(slopes[slot]);
        for (int a = 0; a < present.Length; a++)
        {
            Rows.Numbers(Anchors.Row(slot, present[a]))[..count].CopyTo(probe.X);
            probe.Evaluate();
            probe.FugacityJacobian(jacobian);
            probe.PartialMolar(first, second);
            for (int c = 0; c < count; c++)
            {
                // At equilibrium 1/φ goes with the mole fraction.
                all[Place(a, c, WeightRow)] = probe.X[c];
                all[Place(a, c, PressureRow)] = -second[c] * at.Pressure * perEnergy;
                all[Place(a, c, TemperatureRow)] = first[c] * perEnergy / at.Temperature;
                for (int j = 0; j < count; j++)
                {
                    all[Place(a, c, JacobianRow + j)] = -jacobian[(c * count) + j];
                }
            }
        }

        for (int c = 0; c < length * Rows.Width; c++)
        {
            Rescale(all, c, present.Length);
        }

        derived[slot] = true;
    }

    /// <summary>
    /// Only a component's ratios between the phases count, so they are taken against its richest.
    /// </summary>
    private void Rescale(Span<double> all, int c, int phases)
    {
        int richest = 0;
        for (int a = 1; a < phases; a++)
        {
            richest = all[Place(a, c, WeightRow)] > all[Place(richest, c, WeightRow)] ? a : richest;
        }

        double weight = all[Place(richest, c, WeightRow)], perPressure = all[Place(richest, c, PressureRow)],
            perKelvin = all[Place(richest, c, TemperatureRow)];
        for (int a = 0; a < phases; a++)
        {
            all[Place(a, c, WeightRow)] = c < count && weight > 0 ? all[Place(a, c, WeightRow)] / weight : 1;
            all[Place(a, c, PressureRow)] -= perPressure;
            all[Place(a, c, TemperatureRow)] -= perKelvin;
        }
    }

    private int Place(int a, int c, int row) =>
        (((((a * length) + (c / Rows.Width)) * (count + JacobianRow)) + row) * Rows.Width) + (c % Rows.Width);

    internal struct Header
    {
        public double Pressure, Temperature, Made;

        /// <summary>The part of the usual reach that it has.</summary>
        public double Reach;

        /// <summary>How far the nearest absent phase is from saturation, in ln ΣW.</summary>
        public double Room;

        /// <summary>The phases' shares of the moles.</summary>
        public PerPhase Amounts;

        /// <summary>At an end, 1 if <see cref="Feeds.OnlyWater"/> holds.</summary>
        public double OnlyWater;
    }
}
