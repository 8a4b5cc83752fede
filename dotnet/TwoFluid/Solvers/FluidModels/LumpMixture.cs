using TwoFluid.Numerics;
using TwoFluid.Thermo;
using static TwoFluid.Thermo.LumpTable;
using Flash = TwoFluid.Solvers.LumpFlash<TwoFluid.Numerics.LaneScalar>;

namespace TwoFluid.Solvers;

/// <summary>One lot of a lumped fluid, by the same <see cref="LumpFlash{V}"/> as a pipe's cells.</summary>
internal sealed class LumpMixture : MixtureModel
{
    private const int Gas = PerPhase.Gas, Oil = PerPhase.Oil, Aqueous = PerPhase.Water;

    /// <summary>Gas and oil whose tabulated densities are this close are one fluid under two names.</summary>
    private const double Alike = 0.05;

    private readonly LumpTable table;
    private readonly PatchCache<LaneScalar> patches;
    private readonly CarriedAmounts feed;
    private Flash flash;
    private LumpProperties<LaneScalar> properties;

    public LumpMixture(PropertyTable fluid)
    {
        table = fluid.Lumps!;
        (patches, flash) = (new(table.Nodes, table.EquilibriumColumns, 1), new(table.HasMiddle, table.HasWater));
        table.Source.Feed.CopyTo(feed);
    }

    public override PerPhase Feed(
        Boundary? boundary, double time, double pressure, double temperature, ref PhaseSet phases)
    {
        if (boundary is not MassFlow { SuppliesOwnMixture: true } flow)
        {
            return Offer(feed, pressure, temperature, ref phases);
        }

        PerPhase own = Offer(feed, StandardState.Pressure, StandardState.Temperature, ref phases);
        PerPhase masses = flow.Recombine(own, phases.Volume, time);
        CarriedAmounts recombined = phases.Contents.In(masses);
        recombined[CarriedAmounts.FirstTracer..].Clear();
        return Offer(recombined, pressure, temperature, ref phases);
    }

    /// <summary>
    /// Sets the phases of a mixture of the lumps, which a user may then ask for by name. Returns their mass fractions.
    /// </summary>
    /// <remarks>
    /// Whether a dense fluid counts as gas or as oil is the table's choice, which the user cannot know. So either name
    /// gives that fluid.
    /// </remarks>
    public PerPhase Offer(in CarriedAmounts amounts, double pressure, double temperature, ref PhaseSet phases)
    {
        PerPhase mass = Split(new(new(1, 0, 0), 0, amounts), pressure, temperature, ref phases).Mass;
        TablePatch<LaneScalar> patch = patches.At(1, pressure, temperature);
        if (
            mass[Gas] > 0 != mass[Oil] > 0
            && Math.Abs(
                (patch[LumpColumn.GasDensity].Value.Value / (temperature * patch[LumpColumn.OilDensity].Value.Value))
                    - 1) < Alike)
        {
            int lone = mass[Gas] > 0 ? Gas : Oil;
            phases.Contents[lone][..Places].CopyTo(phases.Contents[Oil - lone]);
            Describe(pressure, temperature, ref phases);
        }

        return mass;
    }

    public override void Describe(double pressure, double temperature, ref PhaseSet phases)
    {
        ref readonly PhaseContents x = ref phases.Contents;
        Flash.SetFractions(ref flash.Gas, x[Gas][Heavy], x[Gas][Middle], x[Gas][Water]);
        Flash.SetFractions(ref flash.Oil, x[Oil][Light], x[Oil][Middle], x[Oil][Water]);
        properties.Set(patches.At(1, pressure, temperature), temperature, flash);
        Inhibit(x[Aqueous], 1, pressure, temperature);
        CopyProperties(ref phases);
    }

    /// <remarks>A negative amount counts as none, and the rest are scaled to the stream's mass.</remarks>
    public override MixtureTotals Split(in FluidStream stream, double pressure, double temperature, ref PhaseSet phases)
    {
        CarriedAmounts amounts = stream.Carried;
        double light = Math.Max(amounts[Light], 0),
            middle = Math.Max(amounts[Middle], 0),
            heavy = Math.Max(amounts[Heavy], 0),
            water = Math.Max(amounts[Water], 0);
        double scale = Math.Max(stream.Mass.Sum, 0) / (light + middle + heavy + water + 1e-300);
        (flash.Light, flash.Middle, flash.Heavy, flash.Water) = (
            light * scale, middle * scale, heavy * scale, water * scale);
        (double inhibitor, double asWater) = Inhibitor.In(Tracers, amounts);
        (flash.Inhibitor, flash.InhibitorAsWater) = (inhibitor * scale, asWater * scale);
        TablePatch<LaneScalar> patch = patches.At(1, pressure, temperature);
        flash.Read(patch);
        flash.SplitFromScratch(patch);
        properties.Set(patch, temperature, flash);
        Inhibit(amounts, flash.MassOf(Aqueous).Value / scale, pressure, temperature);
        flash.Total(properties);
        CopyContents(ref phases.Contents);
        CopyProperties(ref phases);
        (Sloped<LaneScalar> v, Sloped<LaneScalar> h) = (flash.Volume, flash.Enthalpy);
        return new(
            new(flash.MassOf(Gas).Value, flash.MassOf(Oil).Value, flash.MassOf(Aqueous).Value),
            v.Value.Value, v.PerPascal.Value, v.PerKelvin.Value, h.Value.Value, h.PerPascal.Value, h.PerKelvin.Value);
    }

    /// <remarks>
    /// Each lump goes to this fluid's lumps of its own class. Without such lumps it stays in its phase, by going to
    /// the nearest lighter one if it is in the gas, and to the nearest heavier one if it is in the oil. Where either
    /// fluid's lumps have no classes, the phases become this fluid's own.
    /// </remarks>
    public override void Translate(PropertyTable from, double pressure, double temperature, ref PhaseSet phases)
    {
        if (from.Classes is not Volatility[] classes || table.Source.Classes is null)
        {
            Feed(null, 0, pressure, temperature, ref phases);
            Inhibit(phases.Contents[Aqueous], 1, pressure, temperature);
            CopyProperties(ref phases);
            return;
        }

        for (int k = Gas; k <= Oil; k++)
        {
            CarriedAmounts given = phases.Contents[k];
            Span<double> own = phases.Contents[k][..Places];
            own.Clear();
            own[Water] = table.HasWater ? given[Water] : 0;
            double dry = given[Light] + given[Middle] + given[Heavy];
            for (int lump = Light; lump <= Heavy; lump++)
            {
                // Phases that carry no lumps are all light gas and all heavy oil.
                double fraction = dry > 0 ? given[lump] / dry : lump == (k == Gas ? Light : Heavy) ? 1 : 0;
                Spread(fraction * (1 - own[Water]), classes[lump], k, own);
            }
        }

        (phases.Contents[Aqueous][Light], phases.Contents[Aqueous][Water]) = (0, 1);
        Describe(pressure, temperature, ref phases);
    }

    /// <remarks>
    /// Gas and oil that lie together are saturated. An oil alone holds as much gas as makes it fill the volume.
    /// </remarks>
    public override void Recover(PerPhase mass, double pressure, double temperature, ref PhaseSet phases)
    {
        PerPhase shares = Feed(null, 0, pressure, temperature, ref phases);
        if (mass[Gas] > 0 && mass[Oil] > 0 && !(shares[Gas] > 0 && shares[Oil] > 0))
        {
            (flash.Gas.Solute, flash.Gas.Middle, flash.Oil.Solute, flash.Oil.Middle) = (
                flash.Tie.GasSolute, flash.Tie.GasMiddle, flash.Tie.OilSolute, flash.Tie.OilMiddle);
            CopyContents(ref phases.Contents);
        }
        else if (mass[Oil] > 0 && !(mass[Gas] > 0))
        {
            ref CarriedAmounts oil = ref phases.Contents[Oil];
            double live = phases.Volume[Oil],
                light = oil[Light],
                both = light + oil[Heavy],
                wanted = (1 - (mass[Aqueous] * phases.Volume[Aqueous])) / mass[Oil];
            (oil[Light], oil[Heavy]) = (0, both);
            Describe(pressure, temperature, ref phases);
            double dead = phases.Volume[Oil],
                kept = live > dead ? light * Math.Clamp((wanted - dead) / (live - dead), 0, 1) : light;
            (oil[Light], oil[Heavy]) = (kept, both - kept);
        }

        Describe(pressure, temperature, ref phases);
    }

    /// <summary>
    /// Adds a mass of one class to a phase's lumps of that class, or of the nearest, in the feed's proportions.
    /// </summary>
    private void Spread(double mass, Volatility volatility, int phase, Span<double> lumps)
    {
        Volatility[] classes = table.Source.Classes!;
        Volatility nearest = classes[phase == Gas ? Light : Heavy];
        for (int lump = Light; lump <= Heavy; lump++)
        {
            bool between =
                phase == Gas
                    ? classes[lump] > nearest && classes[lump] <= volatility
                    : classes[lump] < nearest && classes[lump] >= volatility;
            nearest = between && feed[lump] > 0 ? classes[lump] : nearest;
        }

        double total = 0;
        for (int lump = Light; lump <= Heavy; lump++)
        {
            total += classes[lump] == nearest ? feed[lump] : 0;
        }

        for (int lump = Light; lump <= Heavy; lump++)
        {
            lumps[lump] += classes[lump] == nearest ? mass * feed[lump] / total : 0;
        }
    }

    private void Inhibit(in CarriedAmounts amounts, double aqueous, double pressure, double temperature)
    {
        if (table.HasWater)
        {
            Inhibitor.Mix(
                Tracers, amounts, aqueous, pressure, temperature, ref properties.WaterVolume,
                ref properties.WaterEnthalpy);
        }
    }

    private void CopyContents(ref PhaseContents contents)
    {
        for (int k = Gas; k <= Oil; k++)
        {
            Flash.Fractions(
                in k == Gas ? ref flash.Gas : ref flash.Oil,
                k == Gas,
                out LaneScalar light, out LaneScalar middle, out LaneScalar heavy, out LaneScalar water);
            (contents[k][Light], contents[k][Middle], contents[k][Heavy], contents[k][Water]) = (
                light.Value, middle.Value, heavy.Value, water.Value);
        }

        (contents[Aqueous][Light], contents[Aqueous][Water]) = (
            flash.Aqueous.Foreign.Value, 1 - flash.Aqueous.Foreign.Value);
    }

    /// <summary>Without water, the oil stands in for it.</summary>
    private void CopyProperties(ref PhaseSet phases)
    {
        ref readonly PhaseDescription<LaneScalar> oil = ref properties.Oil;
        phases.Set(Gas, properties.Gas.Volume.Own, properties.Gas.Enthalpy.Own);
        phases.Set(Oil, oil.Volume.Own, oil.Enthalpy.Own);
        phases.Set(
            Aqueous,
            table.HasWater ? properties.WaterVolume : oil.Volume.Own,
            table.HasWater ? properties.WaterEnthalpy : oil.Enthalpy.Own);
    }
}
