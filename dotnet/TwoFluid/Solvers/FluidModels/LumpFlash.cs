using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Solvers;

/// <summary>
/// The compositions of gas and oil that are at equilibrium, in the terms of <see cref="LumpColumn"/>.
/// </summary>
internal struct TieLine<V>
    where V : struct, ILane<V>
{
    public Sloped<V> GasSolute, GasMiddle, OilSolute, OilMiddle, WaterInGas;
}

/// <summary>One phase of a <see cref="LumpFlash{V}"/>.</summary>
internal struct LumpPhase<V>
    where V : struct, ILane<V>
{
    /// <summary>Its mass, and its lumps' fractions without water. Their derivatives are those at equilibrium.</summary>
    public Sloped<V> Mass, Solute, Middle;

    /// <summary>The mass fraction of water in the gas or the oil, or of dissolved gas in the water.</summary>
    public V Foreign;
}

/// <summary>
/// Divides amounts of the lumps between the phases at equilibrium, and sums their volumes and enthalpies.
/// </summary>
/// <remarks>
/// This is the only rule of phase change for tabulated mixtures: cells, nodes and every scheme use it. With the
/// equilibrium ratios fixed by pressure and temperature, the Rachford-Rice equation of three lumps is a quadratic,
/// so there is no iteration. Set the amounts, then call <see cref="Read"/>, <see cref="Split"/> and
/// <see cref="Total"/>.
/// </remarks>
internal struct LumpFlash<V>(bool withMiddle, bool withWater)
    where V : struct, ILane<V>
{
    /// <summary>
    /// No lump is wholly absent from a phase, and no phase is smaller than the rounding of the others.
    /// </summary>
    private const double LeastFraction = 1e-12, LeastPhase = 1e-14;

    /// <summary>A gas is never more water than this, or water would boil away at one temperature.</summary>
    private const double MostVapour = 0.99;

    /// <summary>The amounts, on any scale, none negative.</summary>
    public V Light, Middle, Heavy, Water;

    /// <summary>An estimate of the free water, which decides only how much gas is dissolved in it.</summary>
    public V FreeWater;

    /// <summary>
    /// The part of the water lump that is inhibitor and cannot evaporate, and the mass of as many moles of water.
    /// </summary>
    public V Inhibitor, InhibitorAsWater;

    public TieLine<V> Tie;
    public LumpPhase<V> Gas, Oil, Aqueous;

    /// <summary>
    /// The gas's share of gas and oil, continued below 0 for an undersaturated oil, and its derivatives.
    /// </summary>
    public Sloped<V> GasShare;

    /// <summary>Of all the phases together. The derivatives include the change of phase.</summary>
    public Sloped<V> Volume, Enthalpy;

    private Lump light, middle, heavy;

    public bool HasMiddle { readonly get; set; } = withMiddle;

    public bool HasWater { readonly get; set; } = withWater;

    [MethodImpl(AggressiveInlining)]
    public readonly V MassOf(int phase) =>
        phase == PerPhase.Gas ? Gas.Mass.Value
        : phase == PerPhase.Oil ? Oil.Mass.Value
        : Aqueous.Mass.Value;

    /// <summary>Takes the tie line from the table.</summary>
    [MethodImpl(NoInlining)]
    public void Read(in TablePatch<V> patch)
    {
        (Tie.GasSolute, Tie.OilSolute) = (patch[LumpColumn.GasSolute], patch[LumpColumn.OilSolute]);
        if (HasMiddle)
        {
            (Tie.GasMiddle, Tie.OilMiddle) = (patch[LumpColumn.GasMiddle], patch[LumpColumn.OilMiddle]);
        }

        if (HasWater)
        {
            Tie.WaterInGas = patch[LumpColumn.WaterInGas];
        }
    }

    /// <summary>
    /// Sets the phases' masses and compositions. A phase that is absent has the composition of its end of the tie line.
    /// </summary>
    /// <param name="patch">The table at their state.</param>
    /// <param name="slopes">Whether their derivatives are wanted too.</param>
    public void Split(in TablePatch<V> patch, bool slopes = true)
    {
        V dissolved = HasWater ? V.Min(patch[LumpColumn.GasInWater].Value * FreeWater, Light) : 0.0,
            total = Light - dissolved + Middle + Heavy;
        SetLumps(Light - dissolved, 1.0 / (total + 1e-300));
        V share = RachfordRice();
        SetPhases(share, total);
        if (slopes)
        {
            Differentiate(share, total);
            DifferentiateFractions(ref Gas, heavy, share, ofGas: true);
            DifferentiateFractions(ref Oil, light, share, ofGas: false);
        }

        if (HasWater)
        {
            AddWater(patch, dissolved);
        }
    }

    /// <summary>As <see cref="Split"/>, where there is no estimate of the free water.</summary>
    public void SplitFromScratch(in TablePatch<V> patch)
    {
        FreeWater = Water;
        Split(patch);
        if (HasWater && V.Any(Aqueous.Foreign > 0.0))
        {
            FreeWater = Aqueous.Mass.Value * (1.0 - Aqueous.Foreign);
            Split(patch);
        }
    }

    /// <summary>
    /// Sums the phases' volumes and enthalpies. Their properties may be those of compositions close to their own.
    /// </summary>
    public void Total(in LumpProperties<V> properties)
    {
        (Volume, Enthalpy) = (default, default);
        Add(ref Volume, Gas, properties.Gas, properties.Gas.Volume);
        Add(ref Enthalpy, Gas, properties.Gas, properties.Gas.Enthalpy);
        Add(ref Volume, Oil, properties.Oil, properties.Oil.Volume);
        Add(ref Enthalpy, Oil, properties.Oil, properties.Oil.Enthalpy);
        if (HasWater)
        {
            AddAqueous(properties);
        }
    }

    /// <summary>The mass fractions of the light, the middle, the heavy lump and water in the gas or the oil.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Fractions(in LumpPhase<V> phase, bool ofGas, out V light, out V middle, out V heavy, out V water)
    {
        V dry = 1.0 - phase.Foreign,
            solute = dry * phase.Solute.Value,
            solvent = dry * V.Max(1.0 - phase.Solute.Value - phase.Middle.Value, 0.0);
        (light, middle, heavy, water) = (
            ofGas ? solvent : solute, dry * phase.Middle.Value, ofGas ? solute : solvent, phase.Foreign);
    }

    /// <summary>
    /// Gives the gas or the oil a composition, by the mass fractions of its solute, its middle lump and water.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void SetFractions(ref LumpPhase<V> phase, V solute, V middle, V water)
    {
        V perDry = V.Any(water > 0.0) ? 1.0 / (1.0 - water) : 1.0;
        (phase.Solute, phase.Middle, phase.Foreign) = (
            Sloped<V>.Constant(solute * perDry), Sloped<V>.Constant(middle * perDry), water);
    }

    [MethodImpl(NoInlining)]
    private void SetLumps(V freeLight, V perTotal)
    {
        (light.Overall, middle.Overall, heavy.Overall) = (freeLight * perTotal, Middle * perTotal, Heavy * perTotal);
        (light.InOil, light.InGas) = (
            Tie.OilSolute.AtLeast(LeastFraction),
            (1.0 - Tie.GasSolute - Tie.GasMiddle).AtLeast(LeastFraction));
        (heavy.InGas, heavy.InOil) = (
            Tie.GasSolute.AtLeast(LeastFraction),
            (1.0 - Tie.OilSolute - Tie.OilMiddle).AtLeast(LeastFraction));
        (middle.InGas, middle.InOil) = HasMiddle
            ? (Tie.GasMiddle.AtLeast(LeastFraction), Tie.OilMiddle.AtLeast(LeastFraction))
            : (Sloped<V>.Constant(1.0), Sloped<V>.Constant(1.0));
    }

    /// <summary>The root in [0, 1] of Σ z (y − x) / (x + β (y − x)), with the denominators multiplied out.</summary>
    [MethodImpl(NoInlining)]
    private readonly V RachfordRice()
    {
        V xl = light.InOil.Value,
            xm = middle.InOil.Value,
            xh = heavy.InOil.Value,
            yl = light.InGas.Value,
            ym = middle.InGas.Value,
            yh = heavy.InGas.Value;
        V dl = yl - xl,
            dm = ym - xm,
            dh = yh - xh,
            l = light.Overall * dl,
            m = middle.Overall * dm,
            h = heavy.Overall * dh;
        V atBubble = (l * xm * xh) + (xl * ((m * xh) + (h * xm))),
            atDew = (l * ym * yh) + (yl * ((m * yh) + (h * ym)));
        V square = dl * dm * dh,
            linear = atDew - atBubble - square;
        V root = V.Sqrt(V.Max((linear * linear) - (4.0 * square * atBubble), 0.0)),
            falling = linear < 0.0;
        V share =
            V.Select(falling, 2.0 * atBubble, -(linear + root))
            / V.Select(falling, root - linear, (2.0 * square) - 1e-300);
        share = V.Select(atBubble > 0.0, V.Select(atDew < 0.0, share, 1.0), 0.0);
        return V.Select(share > LeastPhase, V.Select(share < 1 - LeastPhase, share, 1.0), 0.0);
    }

    /// <summary>Sets the masses and the compositions of gas and oil without water.</summary>
    [MethodImpl(NoInlining)]
    private void SetPhases(V share, V total)
    {
        V gas = share * total, oil = total - gas, hasGas = gas > 0.0, hasOil = oil > 0.0;
        (Gas.Mass, Oil.Mass) = (Sloped<V>.Constant(gas), Sloped<V>.Constant(oil));
        V ofLight = light.Divide(share), ofHeavy = heavy.Divide(share);
        Gas.Solute = Sloped<V>.Constant(V.Select(hasGas, ofHeavy, 1.0) * heavy.InGas.Value);
        Oil.Solute = Sloped<V>.Constant(V.Select(hasOil, ofLight, 1.0) * light.InOil.Value);
        if (HasMiddle)
        {
            V ofMiddle = middle.Divide(share);
            Gas.Middle = Sloped<V>.Constant(V.Select(hasGas, ofMiddle, 1.0) * middle.InGas.Value);
            Oil.Middle = Sloped<V>.Constant(V.Select(hasOil, ofMiddle, 1.0) * middle.InOil.Value);
        }
    }

    /// <summary>
    /// Finds how the root, and with it the masses of gas and oil, move with pressure and temperature.
    /// </summary>
    [MethodImpl(NoInlining)]
    private void Differentiate(V share, V total)
    {
        V miss = 0.0, steepness = 1e-300, perPascal = 0.0, perKelvin = 0.0;
        light.AddTo(ref miss, ref steepness, ref perPascal, ref perKelvin);
        heavy.AddTo(ref miss, ref steepness, ref perPascal, ref perKelvin);
        if (HasMiddle)
        {
            middle.AddTo(ref miss, ref steepness, ref perPascal, ref perKelvin);
        }

        V inverse = 1.0 / steepness, both = V.Select((share > 0.0) & (share < 1.0), total, 0.0);
        GasShare = new(V.MultiplyAdd(miss, inverse, share), perPascal * inverse, perKelvin * inverse);
        Gas.Mass = new(share * total, both * GasShare.PerPascal, both * GasShare.PerKelvin);
        Oil.Mass = total - Gas.Mass;
    }

    [MethodImpl(NoInlining)]
    private readonly void DifferentiateFractions(ref LumpPhase<V> phase, in Lump solute, V share, bool ofGas)
    {
        V both = (share > 0.0) & (share < 1.0);
        V perPascal = V.Select(both, GasShare.PerPascal, 0.0), perKelvin = V.Select(both, GasShare.PerKelvin, 0.0);
        phase.Solute = solute.WithSlopes(phase.Solute.Value, ofGas, share, perPascal, perKelvin);
        if (HasMiddle)
        {
            phase.Middle = middle.WithSlopes(phase.Middle.Value, ofGas, share, perPascal, perKelvin);
        }
    }

    /// <summary>Gas and oil take up the water that saturates them, or share what there is. The rest is free.</summary>
    [MethodImpl(NoInlining)]
    private void AddWater(in TablePatch<V> patch, V dissolved)
    {
        Sloped<V> perGas = PerDryMass(Tie.WaterInGas),
            perOil = PerDryMass(patch[LumpColumn.WaterInOil]),
            inGas = perGas * Gas.Mass,
            inOil = perOil * Oil.Mass;
        V capacity = inGas.Value + inOil.Value,
            free = Water > capacity,
            saturation = V.Select(free, 1.0, Water / (capacity + 1e-300));
        V following = V.Select(free, 1.0, 0.0);
        if (V.Any(Inhibitor > 0.0))
        {
            HoldWaterBack(capacity, ref saturation, ref following, ref free);
        }

        (Gas.Foreign, Oil.Foreign) = (PerWetMass(saturation * perGas.Value), PerWetMass(saturation * perOil.Value));
        inGas = new(saturation * inGas.Value, following * inGas.PerPascal, following * inGas.PerKelvin);
        inOil = new(saturation * inOil.Value, following * inOil.PerPascal, following * inOil.PerKelvin);
        Aqueous.Mass = Sloped<V>.Select(free, Water - inGas - inOil, default);
        (Gas.Mass, Oil.Mass) = (Gas.Mass + inGas, Oil.Mass + inOil);
        Dissolve(patch, dissolved);
    }

    /// <summary>
    /// Over a solution, the saturation of gas and oil is water's mole fraction in it. That is a quadratic.
    /// </summary>
    /// <param name="capacity">The water that gas and oil would hold over pure water.</param>
    /// <param name="saturation">The part of it that they hold.</param>
    /// <param name="following">The part of a rise in that capacity which they would take up.</param>
    /// <param name="free">Whether there is an aqueous phase.</param>
    [MethodImpl(NoInlining)]
    private readonly void HoldWaterBack(V capacity, ref V saturation, ref V following, ref V free)
    {
        V pure = V.Max(Water - Inhibitor, 0.0), sum = pure + InhibitorAsWater + capacity;
        V root = V.Sqrt(V.Max((sum * sum) - (4.0 * capacity * pure), 0.0)) + 1e-300;
        V inhibited = Inhibitor > 1e-9 * Water, activity = 2.0 * pure / (sum + root);
        saturation = V.Select(inhibited, activity, saturation);
        following = V.Select(inhibited, (pure - (activity * capacity)) / root, following);
        free |= inhibited;
    }

    [MethodImpl(NoInlining)]
    private void Dissolve(in TablePatch<V> patch, V dissolved)
    {
        // What the water gives off goes to the gas, if there is any.
        Sloped<V> solubility = patch[LumpColumn.GasInWater];
        V trading = V.Select((Gas.Mass.Value > 0.0) & (dissolved < Light), FreeWater, 0.0),
            wet = Aqueous.Mass.Value > 0.0;
        Sloped<V> taken = new(0.0, trading * solubility.PerPascal, trading * solubility.PerKelvin);
        (Gas.Mass, Aqueous.Mass) = (
            Gas.Mass - taken,
            Aqueous.Mass + new Sloped<V>(dissolved, taken.PerPascal, taken.PerKelvin));
        Aqueous.Foreign =
            V.Select(wet | (dissolved > 0.0), dissolved, solubility.Value)
            / V.Select(wet | (dissolved > 0.0), Aqueous.Mass.Value, 1.0 + solubility.Value);
    }

    [MethodImpl(AggressiveInlining)]
    private static Sloped<V> PerDryMass(in Sloped<V> fraction)
    {
        V value = Lanes.Clamp<V>(fraction.Value, 0.0, MostVapour),
            perDry = 1.0 / (1.0 - value),
            slope = V.Select(value < MostVapour, perDry * perDry, 0.0);
        return new(value * perDry, slope * fraction.PerPascal, slope * fraction.PerKelvin);
    }

    [MethodImpl(AggressiveInlining)]
    private static V PerWetMass(V ratio) => ratio / (1.0 + ratio);

    /// <summary>
    /// Adds a phase's part of a total, whose derivatives include the change of its mass and of its composition.
    /// </summary>
    [MethodImpl(NoInlining)]
    private readonly void Add(
        ref Sloped<V> total, in LumpPhase<V> phase, in PhaseDescription<V> described, in Specific<V> specific)
    {
        Sloped<V> own = new Sloped<V>(
            phase.Solute.Value - described.Solute, phase.Solute.PerPascal,
            phase.Solute.PerKelvin
        ).MultiplyAdd(specific.PerSolute, specific.Own);
        if (HasMiddle)
        {
            own = new Sloped<V>(phase.Middle.Value - described.Middle, phase.Middle.PerPascal, phase.Middle.PerKelvin)
                .MultiplyAdd(specific.PerMiddle, own);
        }

        total += phase.Mass * own;
    }

    [MethodImpl(NoInlining)]
    private void AddAqueous(in LumpProperties<V> properties) =>
        (Volume, Enthalpy) = (
            Volume + (Aqueous.Mass * properties.WaterVolume),
            Enthalpy + (Aqueous.Mass * properties.WaterEnthalpy));

    /// <summary>A lump's term in the Rachford-Rice equation.</summary>
    private struct Lump
    {
        /// <summary>Its fraction of gas and oil together, z, and one over x + β (y − x).</summary>
        public V Overall, Inverse;

        /// <summary>Its fractions at the ends of the tie line, y and x.</summary>
        public Sloped<V> InGas, InOil;

        /// <summary>
        /// Takes the gas's share. Returns the ratio of its fraction in either phase to that at the phase's end of the
        /// tie line.
        /// </summary>
        [MethodImpl(AggressiveInlining)]
        public V Divide(V share)
        {
            Inverse = 1.0 / V.MultiplyAdd(share, InGas.Value, (1.0 - share) * InOil.Value);
            return Overall * Inverse;
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void AddTo(ref V miss, ref V steepness, ref V perPascal, ref V perKelvin)
        {
            V x = InOil.Value, y = InGas.Value, gap = y - x;
            V weight = Overall * Inverse, squared = weight * Inverse;
            (miss, steepness) = (V.MultiplyAdd(weight, gap, miss), V.MultiplyAdd(squared * gap, gap, steepness));
            perPascal = V.MultiplyAdd(squared, (x * InGas.PerPascal) - (y * InOil.PerPascal), perPascal);
            perKelvin = V.MultiplyAdd(squared, (x * InGas.PerKelvin) - (y * InOil.PerKelvin), perKelvin);
        }

        /// <summary>Its fraction in the gas or the oil with its derivatives, given those of the gas's share.</summary>
        [MethodImpl(AggressiveInlining)]
        public readonly Sloped<V> WithSlopes(V value, bool ofGas, V share, V sharePerPascal, V sharePerKelvin)
        {
            Sloped<V> end = ofGas ? InGas : InOil;
            V gap = InGas.Value - InOil.Value,
                weight = Overall * Inverse,
                fraction = weight * end.Value,
                dilution = fraction * Inverse;
            V perPascal = V.MultiplyAdd(sharePerPascal, gap, Lanes.Blend(InOil.PerPascal, InGas.PerPascal, share));
            V perKelvin = V.MultiplyAdd(sharePerKelvin, gap, Lanes.Blend(InOil.PerKelvin, InGas.PerKelvin, share));
            return new(
                value,
                (weight * end.PerPascal) - (dilution * perPascal),
                (weight * end.PerKelvin) - (dilution * perKelvin));
        }
    }
}
