using TwoFluid.Heat;
using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>
/// How the steady temperatures of coupled pipes answer a change of the heat that they get, at fixed flows.
/// </summary>
/// <remarks>
/// This is the energy balance of <see cref="SteadyMarch"/> made linear. A sweep of it costs a thousandth of a
/// solution of the flow, so it can afford the hundreds that a long counter-current exchanger needs.
/// </remarks>
internal sealed class ThermalResponse
{
    private const int MostSweeps = 2000;

    /// <summary>The sweeps end when one changes the warming by this part of it.</summary>
    private const double Tolerance = 1e-4;

    private readonly FlowSystem system;
    private readonly Dictionary<ThermalCoupling, GridResponse> grids = [];

    /// <summary>Takes the flows, and the heat that each cell gets now.</summary>
    public ThermalResponse(FlowSystem system)
    {
        this.system = system;
        system.GridStates.ForEach(grid => grids[grid.Heat] = new(grid));
    }

    /// <summary>
    /// Moves the temperatures that the jackets have read to those that the pipes will have, once they have
    /// answered the heat that they get now, and each other.
    /// </summary>
    public void Anticipate()
    {
        Contact[] contacts =
        [
            .. system.Jackets.SelectMany(jacket => jacket.SteadyContacts()).Select(each => new Contact(
                grids[each.Tube.Grid.Exchange], each.Tube.Slot,
                grids[each.Annulus.Grid.Exchange], each.Annulus.Slot, each.Conductance)),
        ];
        foreach (GridResponse grid in grids.Values)
        {
            grid.TakeHeat();
        }

        Branch[] flowing = [.. system.Grids.Concat<Branch>(system.Links).Where(branch => branch.Rate != 0)];
        ILookup<NetworkNode, int> inflows = Enumerable.Range(0, flowing.Length)
            .Where(b => flowing[b].Downstream.Node is Junction).ToLookup(b => flowing[b].Downstream.Node);
        int[][] feeders = [.. flowing.Select(branch => inflows[branch.Upstream.Node].ToArray())];
        GridResponse?[] responses =
            [.. flowing.Select(branch => branch is PipeBranch pipe ? grids[pipe.Pipe.Heat] : null)];
        GridResponse[] others = [.. grids.Values.Except(responses.OfType<GridResponse>())];

        // The extra energy that each branch delivers, W.
        double[] delivered = new double[flowing.Length];
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            for (int b = 0; b < flowing.Length; b++)
            {
                double energy = 0, rate = double.Epsilon;
                foreach (int feeder in feeders[b])
                {
                    (energy, rate) = (energy + delivered[feeder], rate + Math.Abs(flowing[feeder].Rate));
                }

                energy *= Math.Min(Math.Abs(flowing[b].Rate) / rate, 1);
                delivered[b] = responses[b]?.March(energy, contacts) ?? energy;
            }

            Array.ForEach(others, grid => grid.March(0, contacts));
            if (grids.Values.Max(grid => grid.Change) <= Tolerance * grids.Values.Max(grid => grid.Largest))
            {
                break;
            }
        }

        system.Jackets.ForEach(jacket => jacket.Shift(cell => grids[cell.Grid.Exchange].Warming[cell.Slot]));
    }

    /// <summary>A cell of a tube, one of its annulus, and the conductance between them, W/K.</summary>
    private readonly record struct Contact(
        GridResponse Tube, int TubeSlot, GridResponse Annulus, int AnnulusSlot, double Conductance);

    private sealed class GridResponse
    {
        private readonly PipeState s;
        private readonly FlowPath path;

        /// <summary>
        /// The heat that each cell gets, and then the rise of it; and that with its contacts', W.
        /// </summary>
        private readonly double[] heat, gain;

        /// <summary>
        /// Each cell's warming per watt that arrives and per watt of heat, and its conductance, W/K.
        /// </summary>
        private readonly double[] perArriving, perGain, conductance;

        public GridResponse(PipeState pipe)
        {
            (s, path) = (pipe, new(pipe.Cells, pipe.Inlet.Rates.Sum >= 0 ? 1 : -1));
            double[] Field() => new double[pipe.Cells + 2];
            (heat, gain, perArriving, perGain, conductance, Warming) =
                (Field(), Field(), Field(), Field(), Field(), Field());
            for (int i = 1; i <= s.Cells; i++)
            {
                heat[i] = Heat(i);
            }
        }

        /// <summary>Of each cell, K.</summary>
        public double[] Warming { get; }

        /// <summary>The largest warming, and its largest change in the last march, K.</summary>
        public double Largest { get; private set; }

        public double Change { get; private set; }

        public void TakeHeat()
        {
            for (int j = 0; j < s.Cells && s.FixedTemperature is null; j++)
            {
                int i = path.Cell(j);
                double now = Heat(i), perKelvin = ExitEnergy.Slopes(s, i, path.ExitFace(j)).PerKelvin;
                (heat[i], conductance[i]) = (now - heat[i], s.Grid.Volume[i] * s.Heat.SteadyConductance[i]);
                double before = perKelvin > 1e-9 * conductance[i]
                    ? 1 - FluxKernel<Numerics.LaneScalar>
                        .ShareOnTheWay(conductance[i] / perKelvin, Math.Abs(now) / perKelvin).Value
                    : 1;
                double capacity = perKelvin + (before * conductance[i]);
                (perArriving[i], perGain[i]) = capacity > 0 ? (1 / capacity, before / capacity) : (0, 0);
            }
        }

        /// <summary>
        /// Warms the cells along the flow. Returns the extra energy that leaves, given what enters.
        /// </summary>
        public double March(double arriving, Contact[] contacts)
        {
            if (s.FixedTemperature is not null)
            {
                return 0;
            }

            heat.CopyTo(gain, 0);
            foreach (Contact each in s.Heat.Surfaces?.Jackets.Count > 0 ? contacts : [])
            {
                if (each.Tube == this)
                {
                    gain[each.TubeSlot] += each.Conductance * each.Annulus.Warming[each.AnnulusSlot];
                }

                if (each.Annulus == this)
                {
                    gain[each.AnnulusSlot] += each.Conductance * each.Tube.Warming[each.TubeSlot];
                }
            }

            double largest = 0, change = 0;
            for (int j = 0; j < s.Cells; j++)
            {
                int i = path.Cell(j);
                double warming = (perArriving[i] * arriving) + (perGain[i] * gain[i]);
                arriving += gain[i] - (conductance[i] * warming);
                (largest, change) =
                    (Math.Max(largest, Math.Abs(warming)), Math.Max(change, Math.Abs(warming - Warming[i])));
                Warming[i] = warming;
            }

            (Largest, Change) = (largest, change);
            return arriving;
        }

        private double Heat(int i) =>
            s.Grid.Volume[i] * (s.Heat.SteadyGain[i] - (s.Heat.SteadyConductance[i] * s.Temperature[i]));
    }
}
