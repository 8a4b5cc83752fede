using TwoFluid.Geometry;

namespace TwoFluid.Heat;

/// <summary>
/// The wall around one cell, as a chain of resistances (K m/W) and heat capacities (J/(m K)) per metre of pipe.
/// </summary>
internal sealed class WallCell
{
    /// <summary>A resistance that stands for no heat path at all, K m/W.</summary>
    public const double Open = 1e200;

    private static readonly double WaxConductivity = Material.Named("wax").Conductivity;

    public WallCell(Wall wall, Mesh mesh, int cell)
    {
        Check(wall);
        (Wall, Diameter) = (wall, mesh.Diameter[cell]);
        Bore = Diameter + (2 * (mesh.Deposit?[cell] ?? 0));
        (Ambient, Heating, HeatFlux) = (
            wall.Ambient.In(mesh, cell, "ambient"),
            wall.Heating.In(mesh, cell, "heating"),
            wall.HeatFlux.In(mesh, cell, "flux"));
        Shells = RadialWall.Divide(wall.Layers, Bore);
        OwnShells = Shells.Length;
        OuterDiameter = Bore + (2 * wall.Layers.Sum(layer => layer.Thickness));
        Deposit = DepositInside(Diameter);
        Conduction = Shells.Sum(shell => shell.Inside + shell.Outside);
        Soil = wall.SoilResistance / (Math.PI * Bore);
        if (wall.Coefficient?.In(mesh, cell, "u").Start is double u)
        {
            Films = u == 0 ? Open : (1 / (u * Math.PI * Bore)) - Conduction;
            if (!(Films > 0))
            {
                throw new InputException(
                    $"u = {u:G6} W/m²K must be at least 0 and below the {1 / (Conduction * Math.PI * Bore):G6} W/m²K that the wall alone would pass."
                );
            }
        }
        else if (wall.OuterCoefficient is double h)
        {
            Outer = h > 0 ? 1 / (h * Math.PI * OuterDiameter) : Open;
        }
        else if (wall.Burial is not null || wall.Formation is not null)
        {
            Ground ground = GroundAround(wall, OuterDiameter);
            (Shells, Conduction) = ([.. Shells, .. ground.Shells], Conduction + ground.Resistance);
        }
        else if ((wall.Current ?? wall.Wind) is double speed)
        {
            Flow = new(
                wall.Current is null ? OuterFlow.Air(Ambient.Start) : OuterFlow.SeaWater(Ambient.Start),
                speed, OuterDiameter);
            Outer = Flow.Resistance(Power(0, 0));
        }
    }

    public Wall Wall { get; }

    /// <summary>
    /// The diameter of the flow, inside any deposit, m. The clean bore and the outer diameter follow.
    /// </summary>
    public double Diameter { get; }

    public double Bore { get; }

    public double OuterDiameter { get; }

    public CellValue Ambient { get; }

    public CellValue Heating { get; }

    public CellValue HeatFlux { get; }

    /// <summary>Those of the layers, and then those of any rock or soil.</summary>
    public Shell[] Shells { get; }

    /// <summary>The number that belong to the layers.</summary>
    public int OwnShells { get; }

    /// <summary>
    /// The resistances of the deposit, of all the layers and the ground, of the outer film, and of any further soil.
    /// </summary>
    public double Deposit { get; }

    public double Conduction { get; }

    public double Outer { get; }

    public double Soil { get; }

    /// <summary>What a given overall coefficient leaves for the two films to share.</summary>
    public double? Films { get; }

    /// <summary>The current or wind, if there is one.</summary>
    public OuterFlow? Flow { get; }

    /// <summary>
    /// The inner film's resistance, unless it follows the flow. A given overall coefficient counts from the heater, or
    /// the flow would decide where the heat goes.
    /// </summary>
    public double? Inner => InnerAt(Diameter);

    /// <summary>From the fluid to the surroundings, without what depends on the state.</summary>
    public double NominalResistance =>
        (Films ?? ((Inner ?? 0) + Outer)) is double films and < Open
            ? films + Deposit + Conduction + Soil
            : double.PositiveInfinity;

    /// <summary>
    /// The heat that the shells hold in steady conduction, per kelvin of the fluid above ambient, J/(m K).
    /// </summary>
    public double WarmCapacity
    {
        get
        {
            double passed = Deposit + (Inner ?? 0), sum = 0;
            foreach (Shell shell in Shells[..OwnShells])
            {
                sum += shell.Capacity * (1 - ((passed + shell.Inside) / NominalResistance));
                passed += shell.Inside + shell.Outside;
            }

            return sum;
        }
    }

    /// <summary>A lower bound on the temperature that the fluid could settle to at rest, K.</summary>
    public double Coldest => (Heating.Least + (Math.PI * Bore * HeatFlux.Least)) switch
    {
        0 => double.IsFinite(NominalResistance) ? Ambient.Least : double.PositiveInfinity,
        double power => Ambient.Least + (power * (NominalResistance - Deposit - (Films is null ? Inner ?? 0 : 0))),
    };

    /// <summary>Whether a wall is the same around a cell as around the one before it.</summary>
    public static bool Repeats(Wall wall, Mesh mesh, int cell)
    {
        bool Even(LineValue? value, string name) => value?.In(mesh, cell, name) == value?.In(mesh, cell - 1, name);
        return mesh.Diameter[cell] == mesh.Diameter[cell - 1]
            && mesh.Deposit?[cell] == mesh.Deposit?[cell - 1]
            && Even(wall.Ambient, "ambient")
            && Even(wall.Heating, "heating")
            && Even(wall.HeatFlux, "flux")
            && Even(wall.Coefficient, "u");
    }

    /// <summary>The resistance of a deposit that leaves a diameter (m) open.</summary>
    public double DepositInside(double diameter) => RadialWall.Resistance(diameter, Bore, WaxConductivity);

    /// <summary>The value of <see cref="Inner"/> inside such a deposit.</summary>
    public double? InnerAt(double diameter) => Films < Open && !(Heating.IsZero && HeatFlux.IsZero)
        ? 0
        : 1 / (Wall.InnerCoefficient * Math.PI * diameter);

    /// <summary>The mean power released over a time, W/m.</summary>
    public double Power(double start, double end) =>
        Heating.Mean(start, end) + (Math.PI * Bore * HeatFlux.Mean(start, end));

    /// <summary>Soil is a ring with the steady resistance that the buried pipe has to the surface.</summary>
    private static Ground GroundAround(Wall wall, double diameter)
    {
        Formation formation = wall.Formation
            ?? new(wall.SoilConductivity, wall.SoilConductivity / wall.SoilHeatCapacity, double.PositiveInfinity);
        if (wall.Burial is not double depth)
        {
            return Ground.Around(formation, diameter, double.PositiveInfinity);
        }

        return depth > diameter / 2
            ? Ground.Around(
                formation, diameter,
                diameter * Math.Exp(2 / (FilmCoefficients.Buried(1, diameter, depth) * diameter)))
            : throw new InputException(
                $"burial = {depth:G6} m is the depth of the pipe's centre, and must exceed its outer radius of {diameter / 2:G6} m."
            );
    }

    private static void Check(Wall wall)
    {
        if (wall.Formation is Formation rock && (!(rock is { Conductivity: > 0, Diffusivity: > 0, Time: >= 0 })
            || wall is not { Coefficient: null, OuterCoefficient: null, Current: null, Wind: null }))
        {
            throw new InputException(
                $"A formation needs a positive conductivity and diffusivity, and takes the place of an overall or outer coefficient, a current and a wind; got {rock}."
            );
        }

        bool IsSolid(int n) => wall.Layers.ElementAtOrDefault(n) is { Material.Viscosity: null };
        for (int n = 0; n < wall.Layers.Length; n++)
        {
            if (!IsSolid(n) && !(IsSolid(n - 1) && IsSolid(n + 1) && wall.Coefficient is null))
            {
                throw new InputException(
                    $"Layer {n + 1} of the wall is a fluid. Give it a solid layer on each side, such as a "
                    + "tubing and a casing, and give the wall no overall coefficient.");
            }
        }

        double?[] outside = [wall.OuterCoefficient, wall.Current, wall.Wind, wall.Burial];
        if (outside.Count(value => value is not null) > (wall.Coefficient is null ? 1 : 0))
        {
            throw new InputException(
                "A wall takes at most one of an overall coefficient, an outer coefficient, a current, a wind and a burial depth."
            );
        }

        if (
            !wall.Layers.All(layer => layer.IsValid)
            || !outside.Append(wall.SoilResistance).All(value => value is null or (>= 0 and < Open))
            || wall.InnerCoefficient is not (null or > 0)
            || !(wall.SoilConductivity > 0))
        {
            throw new InputException(
                $"A wall's thicknesses, conductivities and inner coefficient must be positive, and its other values not negative; got {wall}."
            );
        }
    }
}
