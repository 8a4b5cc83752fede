using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// One lot of a fluid at one pressure and temperature: its phases, what they carry, and their properties. SI.
/// </summary>
/// <remarks>
/// It starts as the fluid's feed, or as what its <see cref="Source"/> supplies, and stays at equilibrium as
/// <see cref="Set(double, double)"/> moves it. Once it has been given contents of its own, only <see cref="Take"/> and
/// <see cref="Flash"/> change its phases.
/// </remarks>
internal sealed class FluidState(PropertyTable table) : IStateful
{
    /// <summary>That of a flash's temperature, K.</summary>
    public const double Tolerance = 1e-11;

    private const int Gas = PerPhase.Gas;

    private MixtureModel model = MixtureModel.For(table);
    private PhaseSet phases, scratch;
    private GasExponent? exponent;
    private double time;

    /// <summary>Whether its phases are those of the feed, and whether they must be found again.</summary>
    private bool supplied = true, stale;

    public PropertyTable Table => table;

    /// <summary>Takes the table's place where components are tracked.</summary>
    public NodeComposition? Components
    {
        get;
        set => (field, model) = (value, value is null ? model : new FrozenMixture(table, value));
    }

    /// <summary>The run's tracers.</summary>
    public Tracer[] Tracers { get; set => model.Tracers = field = value; } = [];

    /// <summary>The boundary that supplies it, if one does.</summary>
    public Boundary? Source { get; set => (stale, field) = (stale || !ReferenceEquals(value, field), value); }

    /// <summary>Counts its changes, so that what follows from it need not be worked out again.</summary>
    public long Version { get; private set; }

    public double Pressure { get; private set; }

    public double Temperature { get; private set; }

    public ref readonly PhaseContents Contents => ref phases.Contents;

    /// <summary>Of each phase, m³/kg.</summary>
    public PerPhase Volume => phases.Volume;

    public PerPhase VolumeDt => phases.VolumeDt;

    public PerPhase Enthalpy => phases.Enthalpy;

    public PerPhase HeatCapacity => phases.EnthalpyDt;

    /// <summary>The phases' mass fractions when it was last at equilibrium.</summary>
    public PerPhase Share { get; private set; }

    /// <summary>
    /// Of the stream last flashed: its relative fall in volume per pascal, as it is compressed without loss of heat.
    /// </summary>
    public double Compressibility { get; private set; }

    /// <summary>Of that stream: the volume that it gains per joule.</summary>
    public double Expansion { get; private set; }

    /// <summary>The gas's k in p·v^k = constant along an isentrope.</summary>
    public double IsentropicExponent =>
        Components is null && table.Boiling is null
            ? (exponent ??= new(table)).At(Pressure, Temperature)
            : GasExponent.Of(phases, Pressure, Temperature);

    /// <summary>Stops its phases from exchanging mass, as in pipes whose model has no phase change.</summary>
    public void Freeze() =>
        model = Components is null ? new FrozenMixture(table) { Tracers = Tracers } : model;

    /// <summary>Takes what its source supplies at a time.</summary>
    public void At(double now)
    {
        Components?.At(now);
        (stale, time) = (stale || (now != time && (Tracers.Length > 0 || Source is { SuppliesOwnMixture: true })), now);
    }

    public void Set(double pressure, double temperature)
    {
        if (pressure == Pressure && temperature == Temperature && !stale && Components?.Stale != true)
        {
            return;
        }

        Moved(pressure, temperature);
        if (supplied || Components is not null)
        {
            Share = model.Feed(Source, time, pressure, temperature, ref phases);
        }
        else
        {
            model.Describe(pressure, temperature, ref phases);
        }

        if (supplied)
        {
            Tracer.Enter(Tracers, Source, time, ref phases.Contents);
            if (Array.Exists(Tracers, tracer => tracer is Inhibitor))
            {
                model.Describe(pressure, temperature, ref phases);
            }
        }
    }

    /// <summary>Takes phases with given contents, which need not be at equilibrium.</summary>
    /// <param name="contents">What they carry.</param>
    /// <param name="from">The table of the fluid that they come from.</param>
    /// <param name="pressure">Pa.</param>
    /// <param name="temperature">K.</param>
    public void Set(in PhaseContents contents, PropertyTable from, double pressure, double temperature)
    {
        (phases.Contents, supplied, stale) = (contents, false, true);
        if (from == table)
        {
            Set(pressure, temperature);
            return;
        }

        Moved(pressure, temperature);
        model.Translate(from, pressure, temperature, ref phases);
    }

    /// <summary>Takes a stream's contents, at equilibrium at a pressure and temperature.</summary>
    public MixtureTotals Take(in FluidStream stream, double pressure, double temperature)
    {
        Moved(pressure, temperature);
        MixtureTotals totals = model.Split(stream, pressure, temperature, ref phases);
        (supplied, Share) = (false, totals.Mass.Sum > 0 ? totals.Mass.Fractions() : Share);
        for (int n = 0, slot = CarriedAmounts.FirstTracer; n < Tracers.Length; n++, slot++)
        {
            double carrier = Tracers[n].Carriers.Dot(totals.Mass);
            Tracers[n].Put(ref phases.Contents, slot, carrier > 0 ? stream.Carried[slot] / carrier : 0);
        }

        return totals;
    }

    /// <summary>
    /// Brings its phases, in given volume fractions, to equilibrium. Returns the fractions that they then fill.
    /// </summary>
    /// <param name="fractions">Of each phase.</param>
    /// <param name="change">
    /// What had to give way. A fluid that boils may need another temperature, or another pressure.
    /// </param>
    /// <param name="movesPressure">Whether the pressure may be what gives way.</param>
    public PerPhase Equilibrate(PerPhase fractions, out string? change, bool movesPressure = false)
    {
        (supplied, Version, change) = (false, Version + 1, null);
        if (model is BoilingMixture boiling)
        {
            (BoilingProbe state, change) = boiling.Reconcile(
                fractions, Pressure, Temperature, movesPressure, ref phases);
            Moved(state.Pressure, state.Temperature);
            return (Share = boiling.Phases(state.Quality, 1 - state.Quality)).Times(Volume).Fractions();
        }

        return model is not FrozenMixture ? model.Equilibrate(fractions, Pressure, Temperature, ref phases) : fractions;
    }

    /// <summary>
    /// Lets the tracers grow for the time that their carriers stay, given the masses held and those that pass per
    /// second.
    /// </summary>
    public void Age(PerPhase held, PerPhase passing)
    {
        for (int n = 0, slot = CarriedAmounts.FirstTracer; n < Tracers.Length; n++, slot++)
        {
            (Tracer tracer, double rate) = (Tracers[n], Tracers[n].Carriers.Dot(passing));
            double value = Contents.In(tracer.Carriers)[slot] / tracer.Carriers.Sum;
            tracer.Put(
                ref phases.Contents, slot,
                rate > 0 ? tracer.After(tracer.Carriers.Dot(held) / rate, value, Pressure, Temperature) : value);
            Version++;
        }
    }

    /// <summary>
    /// This state as what enters a pipe, which also learns the phases' compositions where they are tracked.
    /// </summary>
    public Equilibrium Entering(PipeEnd? end = null)
    {
        Components?.Offer(this);
        if (end is not null)
        {
            Components?.Supply(end);
        }

        double? waterShare = Components is null ? Equilibrium.OnlyWater(table, Share) : Components.WaterShare;
        return new(Share, new PerPhase(1, 1, 1) / Volume, Enthalpy, Temperature, waterShare) { Contents = Contents };
    }

    /// <summary>Masses of its phases.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FluidStream Of(PerPhase mass) => new(mass, mass.Dot(phases.Enthalpy), phases.Contents.In(mass));

    /// <summary>
    /// Takes a stream's contents, at the temperature at which it has its enthalpy. Returns its phases there.
    /// </summary>
    /// <param name="stream">What is flashed.</param>
    /// <param name="pressure">Pa.</param>
    /// <param name="loss">The enthalpy that the stream loses per kelvin of its final temperature.</param>
    /// <param name="guess">The temperature to start from, K; by default the present one.</param>
    /// <param name="tolerance">Of the temperature, K.</param>
    public PerPhase Flash(
        in FluidStream stream, double pressure,
        double loss = 0,
        double? guess = null,
        double tolerance = Tolerance)
    {
        const double Stride = 40,
            LeastHeatCapacity = 100,
            LeastCompressibility = 1e-11;
        double low = 0.9 * table.Range.MinTemperature,
            high = 1.1 * table.Range.MaxTemperature,
            t = Math.Clamp(guess ?? Temperature, low, high);
        double? exact = model.TemperatureOf(stream, pressure, t, loss);
        t = exact ?? t;
        for (int iteration = 0; ; iteration++)
        {
            MixtureTotals at = Take(stream, pressure, t);
            double excess = at.Enthalpy + (loss * t) - stream.Enthalpy;
            double capacity = Math.Max(at.EnthalpyDt, LeastHeatCapacity * at.Mass.Sum) + loss,
                change = -excess / capacity;
            if (!(Math.Abs(change) > tolerance && high - low > Tolerance) || iteration == 100 || exact is not null)
            {
                Expansion = at.VolumeDt / capacity;
                double shrinking = -(at.VolumeDp + (Expansion * (at.Volume - at.EnthalpyDp))),
                    least = -0.1 * at.Mass.Dot(phases.VolumeDp);
                Compressibility =
                    (
                        Math.Max(
                            shrinking,
                            least >= 0 ? least : BalanceKernel<LaneScalar>.OilCompressibility * at.Volume) / at.Volume
                    ) + LeastCompressibility;
                return at.Mass;
            }

            (low, high) = excess > 0 ? (low, t) : (t, high);
            t += Math.Clamp(change, -Stride, Stride);
            t = t > low && t < high && (iteration < 12 || iteration % 2 == 0) ? t : (low + high) / 2;
        }
    }

    /// <summary>The volume that a stream adds to the one last flashed.</summary>
    public double Room(in FluidStream stream)
    {
        // The temperature of a fluid that boils says nothing of another stream's quality, so that keeps its own.
        MixtureTotals at =
            table.Boiling is not null && Share.Most < 1
                ? new(stream.Mass, stream.Mass.Dot(Volume), 0, 0, stream.Mass.Dot(Enthalpy), 0, 0)
                : Split(stream);
        return Math.Max(at.Volume + (Expansion * (stream.Enthalpy - at.Enthalpy)), 0.1 * at.Volume);
    }

    /// <summary>A stream at equilibrium at this pressure and temperature. This state is left as it is.</summary>
    public MixtureTotals Split(in FluidStream stream) => model.Split(stream, Pressure, Temperature, ref scratch);

    /// <summary>Gives contents to the masses in a cubic metre, where a checkpoint of version 1 had none.</summary>
    public void Recover(PerPhase mass)
    {
        if (supplied)
        {
            model.Recover(mass, Pressure, Temperature, ref phases);
            (supplied, Version) = (false, Version + 1);
        }
    }

    /// <summary>Adds to a node's results what the masses that it holds carry.</summary>
    public void Report(PerPhase held, OrderedDictionary<string, double> numbers)
    {
        CarriedAmounts carried = Contents.In(held);
        for (int lump = 0; model is LumpMixture && lump < LumpTable.Places; lump++)
        {
            numbers[LumpStart.Results[lump]] = carried[lump] / held.Sum;
        }

        if (table.Boiling?.Fluid.TracksLight == true)
        {
            numbers[BoilingModel.LightColumn] = carried[BoilingMixture.Light] / held.Sum;
        }

        for (int n = 0; n < Tracers.Length; n++)
        {
            numbers[Tracers[n].Name] =
                Contents.In(Tracers[n].Carriers)[CarriedAmounts.FirstTracer + n] / Tracers[n].Carriers.Sum;
        }
    }

    /// <summary>
    /// Takes up what <see cref="Report"/> gave of an earlier run, as far as an initial state of one cell has it.
    /// </summary>
    public void Resume(Initial initial)
    {
        Set(initial.Pressure[0], initial.Temperature[0]);
        PhaseContents before = Contents;
        if (model is LumpMixture && LumpStart.Read(initial, 0) is CarriedAmounts lumps)
        {
            Take(new(new(1, 0, 0), 0, lumps), Pressure, Temperature);
        }
        else if (
            model is BoilingMixture
            && initial.Phases.GetValueOrDefault(BoilingModel.LightColumn) is [double light, ..])
        {
            CarriedAmounts carried = default;
            carried[BoilingMixture.Light] = light;
            Take(new(new(1, 0, 0), 0, carried), Pressure, Temperature);
        }

        for (int n = 0, slot = CarriedAmounts.FirstTracer; n < Tracers.Length; n++, slot++)
        {
            double value = initial.Phases.GetValueOrDefault(Tracers[n].Name)?[0]
                ?? (before.In(Tracers[n].Carriers)[slot] / Tracers[n].Carriers.Sum);
            Tracers[n].Put(ref phases.Contents, slot, value);
        }
    }

    public void Visit(StateArchive state)
    {
        if (Components?.Visit(state.Within("components")) is (double p and > 0, double t) && state.Restoring)
        {
            ((FrozenMixture)model).Reread(p, t);
        }

        (supplied, time) = (state.Value("supplied", state.Restoring || supplied), state.Value("time", time));
        for (int k = 0; k < 3; k++)
        {
            state.Guesses($"contents{k}", phases.Contents[k]);
        }

        stale |= state.Restoring;
        Set(state.Value("pressure", Pressure), state.Value("temperature", Temperature));
        (Compressibility, Expansion) = (
            state.Value("compressibility", Compressibility),
            state.Value("expansion", Expansion));
    }

    private void Moved(double pressure, double temperature) =>
        (Pressure, Temperature, stale, Version) = (pressure, temperature, false, Version + 1);

    /// <summary>The isentropic exponent of a table's gas.</summary>
    /// <remarks>
    /// The table's slopes jump at its lines, and a choke's rate must not. So it is interpolated between the corners of
    /// the table's cell.
    /// </remarks>
    private sealed class GasExponent(PropertyTable table)
    {
        private readonly FrozenMixture probe = new(table);
        private StateRange rectangle = new(1, 0, 1, 0);
        private (double, double, double, double) corners;
        private PhaseSet phases;

        public static double Of(in PhaseSet phases, double pressure, double temperature) =>
            Math.Clamp(
                -phases.Volume[Gas]
                    / (
                        pressure
                        * (
                            phases.VolumeDp[Gas]
                            + (temperature * phases.VolumeDt[Gas] * phases.VolumeDt[Gas] / phases.EnthalpyDt[Gas]))),
                1.01, 10);

        public double At(double pressure, double temperature)
        {
            if (!rectangle.Contains(pressure, temperature))
            {
                double local = Local(pressure, temperature);
                if (!probe.Rectangle.Contains(pressure, temperature))
                {
                    return local;
                }

                (double p0, double p1, double t0, double t1) = rectangle = probe.Rectangle;
                corners = (Corner(p0, t0), Corner(p0, t1), Corner(p1, t0), Corner(p1, t1));
            }

            double warmth =
                (temperature - rectangle.MinTemperature) / (rectangle.MaxTemperature - rectangle.MinTemperature);
            double depth = (pressure - rectangle.MinPressure) / (rectangle.MaxPressure - rectangle.MinPressure);
            return double.Lerp(
                double.Lerp(corners.Item1, corners.Item2, warmth),
                double.Lerp(corners.Item3, corners.Item4, warmth),
                depth);
        }

        /// <summary>The mean of two cells that meet there.</summary>
        private double Corner(double pressure, double temperature)
        {
            const double Aside = 1e-9;
            return (
                    Local(pressure * (1 - Aside), temperature * (1 - Aside))
                    + Local(pressure * (1 + Aside), temperature * (1 + Aside))) / 2;
        }

        private double Local(double pressure, double temperature)
        {
            probe.Describe(pressure, temperature, ref phases);
            return Of(phases, pressure, temperature);
        }
    }
}
