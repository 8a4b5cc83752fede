using TwoFluid.Closures;
using TwoFluid.Heat;
using TwoFluid.Numerics;

namespace TwoFluid.Interphase;

/// <summary>
/// The film on one side of an interface: its Nusselt number over its length, times the area per volume of pipe, 1/m².
/// </summary>
/// <param name="Still">The part that is conduction, which is the same for heat and mass.</param>
/// <param name="Stirred">
/// The part that the flow adds, which goes with the cube root of the Prandtl or Schmidt number.
/// </param>
internal readonly record struct Side(double Still, double Stirred)
{
    public double Total => Still + Stirred;

    public static Side operator +(Side a, Side b) => new(a.Still + b.Still, a.Stirred + b.Stirred);

    public static Side operator *(Side a, double b) => new(a.Still * b, a.Stirred * b);

    /// <summary>
    /// The mass transfer coefficient times the area, 1/s, by Chilton and Colburn's Sh = Nu (Sc/Pr)^⅓.
    /// </summary>
    public double Mass(double diffusivity, double thermalDiffusivity) =>
        diffusivity * (Still + (Stirred * Math.Cbrt(thermalDiffusivity / diffusivity)));
}

/// <summary>What a phase's film depends on, besides the flow.</summary>
/// <param name="Prandtl">The phase's Prandtl number.</param>
/// <param name="Overturn">
/// By what part it is denser at the top of its film than at the bottom; 0 where it lies stably.
/// </param>
internal readonly record struct Convection(double Prandtl, double Overturn);

/// <summary>How gas and liquid touch each other and the wall in a flow pattern.</summary>
/// <param name="Area">Of the interface, m² per m³ of pipe.</param>
/// <param name="Wetted">The liquid's share of the wall.</param>
/// <param name="Gas">The gas's film.</param>
/// <param name="Liquid">The liquid's film.</param>
internal readonly record struct Contact(double Area, double Wetted, Side Gas, Side Liquid)
{
    /// <summary>
    /// A phase counts as filling at least this much of the pipe, so that it has a surface to form on.
    /// </summary>
    public const double Seed = 1e-4;

    /// <summary>Inside a drop or bubble that does not circulate: 2π²/3.</summary>
    private const double SphereNusselt = 6.58;

    public static Contact operator +(Contact a, Contact b) =>
        new(a.Area + b.Area, a.Wetted + b.Wetted, a.Gas + b.Gas, a.Liquid + b.Liquid);

    public static Contact operator *(Contact a, double b) => new(a.Area * b, a.Wetted * b, a.Gas * b, a.Liquid * b);

    /// <param name="regime">
    /// The pattern. Gas alone would gather liquid as a layer, and liquid alone would grow bubbles.
    /// </param>
    /// <param name="point">The flow, with its holdup within <see cref="Seed"/> of neither 0 nor 1.</param>
    /// <param name="inGas">The gas's film.</param>
    /// <param name="inLiquid">The liquid's.</param>
    /// <param name="closures">For the holdup of slugs.</param>
    public static Contact Of(
        Regime regime, in FlowPoint<LaneScalar> point, Convection inGas, Convection inLiquid, ClosureSet closures)
    {
        var flow = new Flow(point, inGas, inLiquid);
        double gas = 1 - point.Holdup.Value;
        switch (regime)
        {
            case Regime.Annular:
                return flow.Core(gas);
            case Regime.Mist:
                return flow.Drops();
            case Regime.Bubble or Regime.DispersedBubble or Regime.Liquid:
                return flow.Bubbles(gas);
            case Regime.Slug or Regime.Churn:
                // Long bubbles, each a core of gas in a film, alternate with frothy bodies (Ishii and Mishima 1980).
                const double CoreVoid = 0.8;
                double froth = Math.Min(
                        gas,
                        1 - SlugFlow.BodyHoldup(point, new FlowScales<LaneScalar>(point), closures).Value),
                    core = Math.Max(gas, CoreVoid);
                double cores = (gas - froth) / (core - froth + 1e-12);
                return (flow.Core(core) * cores) + (flow.Bubbles(froth) * (1 - cores));
            default:
                return flow.Layers();
        }
    }

    /// <summary>A phase that flows along the interface: laminar to Re 2300, and Gnielinski's from 4000.</summary>
    /// <remarks>
    /// Free convection over a level surface, Nu = 0.15 Ra^⅓ (Lloyd and Moran 1974), adds to that by cubes.
    /// </remarks>
    private static Side Duct(double diameter, double speed, double kinematic, Convection phase)
    {
        double reynolds = speed * diameter / kinematic,
            turbulent = Lanes.SmoothStep<LaneScalar>((reynolds - 2300) / 1700).Value;
        double nusselt =
            turbulent > 0
                ? FilmCoefficients.NusseltGnielinski<LaneScalar>(reynolds, phase.Prandtl, Math.Log(phase.Prandtl)).Value
                : 0;
        Side forced = new Side(FilmCoefficients.LaminarNusselt * (1 - turbulent), nusselt * turbulent) * (1 / diameter);
        double free = 0.15 * 0.15 * 0.15 * Constants.Gravity * phase.Overturn * phase.Prandtl / (kinematic * kinematic);
        return forced with
        {
            Stirred = Math.Max(Math.Cbrt((forced.Total * forced.Total * forced.Total) + free) - forced.Still, 0),
        };
    }

    /// <summary>Around a sphere, by Ranz and Marshall (1952).</summary>
    private static Side Around(double diameter, double slip, double kinematic, double prandtl) =>
        new Side(2, 0.6 * Math.Sqrt(slip * diameter / kinematic) * Math.Cbrt(prandtl)) * (1 / diameter);

    private readonly struct Flow(FlowPoint<LaneScalar> p, Convection inGas, Convection inLiquid)
    {
        private readonly double bore = p.Diameter.Value,
            holdup = p.Holdup.Value,
            tension = Math.Max(p.SurfaceTension.Value, Constants.LeastTension);
        private readonly double gasSpeed = Math.Abs(p.GasVelocity.Value),
            liquidSpeed = Math.Abs(p.LiquidVelocity.Value);
        private readonly double gasKinematic = p.GasViscosity.Value / p.GasDensity.Value,
            liquidKinematic = p.LiquidViscosity.Value / p.LiquidDensity.Value;
        private readonly double buoyancy =
            Constants.Gravity * Math.Max(p.LiquidDensity.Value - p.GasDensity.Value, 1e-6);

        public Contact Layers()
        {
            var shape = new AnnularLayer<LaneScalar>(holdup, p);
            double wetted = shape.Wetted.Value, width = shape.Interface.Value;
            return Ducts(4 * width / bore, wetted, bore * (1 - holdup) / (1 - wetted + width), bore * holdup / wetted);
        }

        public Contact Core(double gas) => Ducts(4 * Math.Sqrt(gas) / bore, 1, bore * Math.Sqrt(gas), bore * (1 - gas));

        /// <summary>
        /// Drops at a Weber number of 12 on the gas's speed, which fall through it with a drag coefficient of 0.44.
        /// </summary>
        public Contact Drops()
        {
            double size = Math.Min(12 * tension / ((p.GasDensity.Value * gasSpeed * gasSpeed) + 1e-30), Largest),
                area = 6 * holdup / size;
            double slip = Math.Sqrt(4 * buoyancy * size / (3 * 0.44 * p.GasDensity.Value));
            return new(
                area, holdup,
                Around(size, slip, gasKinematic, inGas.Prandtl) * area,
                new(SphereNusselt * area / size, 0));
        }

        /// <summary>
        /// Bubbles of Hinze's (1955) size in the pipe's turbulence, which rise at Harmathy's (1960) speed.
        /// </summary>
        public Contact Bubbles(double gas)
        {
            double speed = double.Lerp(gasSpeed, liquidSpeed, holdup) + 1e-9,
                density = p.LiquidDensity.Value;
            double dissipation =
                2 * 0.046 * Math.Pow(speed * bore / liquidKinematic, -0.2) * speed * speed * speed / bore;
            double size = Math.Min(0.725 * Math.Pow(tension / density, 0.6) * Math.Pow(dissipation, -0.4), Largest),
                area = 6 * gas / size;
            double rise = 1.53 * Math.Sqrt(Math.Sqrt(buoyancy * tension) / density);
            return new(
                area, 1, new(SphereNusselt * area / size, 0),
                Around(size, rise, liquidKinematic, inLiquid.Prandtl) * area);
        }

        /// <summary>Larger drops and bubbles than two capillary lengths lose their shape.</summary>
        private double Largest => Math.Min(2 * Math.Sqrt(tension / buoyancy), bore / 2);

        private Contact Ducts(double area, double wetted, double gasDiameter, double liquidDiameter) =>
            new(
                area, wetted,
                Duct(gasDiameter, gasSpeed, gasKinematic, inGas) * area,
                Duct(liquidDiameter, liquidSpeed, liquidKinematic, inLiquid) * area);
    }
}
