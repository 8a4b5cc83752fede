namespace TwoFluid.Solvers;

/// <summary>Where a pipe meets a node. Rates here are positive into the pipe.</summary>
internal sealed class PipeEnd(PipeState pipe, bool atInlet)
{
    /// <summary>The mass that has entered since it was last cleared, kg.</summary>
    public PerPhase Passed;

    /// <summary>
    /// The temperature and the mass fractions here when the boundary was attached: the defaults for what enters.
    /// </summary>
    public (double Temperature, PerPhase Mixture) Found;

    private Node? node;

    public PipeState Pipe => pipe;

    /// <summary>1 at the inlet and −1 at the outlet: the sign of a velocity into the pipe.</summary>
    public int Inward { get; } = atInlet ? 1 : -1;

    public int Face { get; } = atInlet ? 1 : pipe.Cells + 1;

    public int Cell { get; } = atInlet ? 1 : pipe.Cells;

    public int Ghost => Cell - Inward;

    public PipeEnd Opposite => atInlet ? pipe.Outlet : pipe.Inlet;

    /// <summary>The side of the face that is in the pipe.</summary>
    public FaceSide Side => atInlet ? pipe.Ahead : pipe.Behind;

    /// <summary>The boundary that says what enters here, if one does.</summary>
    public Boundary? Boundary { get; set; }

    /// <summary>Works out what that boundary supplies.</summary>
    public EnteringState Supplied { get; } = new(pipe.Table);

    /// <summary>Whether what flows back here is what has left, as from a separator.</summary>
    public bool ReturnsOutflow => node is PressureNode { ReturnsOutflow: true };

    /// <summary>Of what was last supplied here, K; 0 if nothing was.</summary>
    public double SuppliedTemperature { get; private set; }

    public Node Node
    {
        get => node ?? throw new InvalidOperationException("The pipe's end has no node.");
        set
        {
            node = value;
            value.Ends.Add(this);
            pipe.Convects[Face] = value.SetsVelocity ? 1 : 0;
        }
    }

    /// <summary>The face's present mass rates, kg/s.</summary>
    public PerPhase Rates
    {
        get => pipe.RatesAt(Face) * Inward;
        set
        {
            for (int k = 0; k < pipe.Phases.Length; k++)
            {
                pipe.Phases[k].Flux[Face] = value[k] * Inward;
            }
        }
    }

    /// <summary>The densities in the cell next to the end.</summary>
    public PerPhase Density => new(pipe.Gas.Density[Cell], pipe.Oil.Density[Cell], pipe.Liquids[^1].Density[Cell]);

    /// <summary>The mass per volume of that cell.</summary>
    public PerPhase Mass => pipe.MassIn(Cell);

    /// <summary>The volume rates, m³/s, that the face's velocities give at that cell's holdup.</summary>
    public PerPhase VolumeRates =>
        new PerPhase(Swept(pipe.Gas), Swept(pipe.Oil), pipe.Water is null ? 0 : Swept(pipe.Water))
        * (Inward * pipe.Grid.Area[Cell]);

    /// <summary>The pressure in the plane of the end, Pa: its node's, or more where the outflow is choked.</summary>
    public double Pressure => pipe.Choking.Exit(this)?.Pressure ?? Node.Pressure;

    /// <summary>The pressure at the end that balances the weight and friction of the half cell.</summary>
    /// <remarks>Liquid cannot hang from the end by tension: below its vapour pressure it falls freely.</remarks>
    public double BalancedPressure => Math.Max(
        pipe.Pressure[Cell] + (Inward * pipe.Gradient[Face] * pipe.Grid.Length[Cell] / 2),
        Math.Min(Cavitation.Floor, pipe.Pressure[Cell]));

    /// <summary>
    /// Gives the ghost the state of the cell beside it, so that nothing but pressure has a gradient at the end.
    /// </summary>
    public void Mirror()
    {
        int from = Cell,
            to = Ghost;
        (pipe.Temperature[to], pipe.Holdup[to], pipe.Level[to], pipe.MixtureDensity[to]) = (
            pipe.Temperature[from], pipe.Holdup[from], pipe.Level[from], pipe.MixtureDensity[from]);
        foreach (PhaseField k in pipe.Phases)
        {
            (k.Mass[to], k.Fraction[to], k.Density[to], k.Viscosity[to], k.Tension[to]) = (
                k.Mass[from], k.Fraction[from], k.Density[from], k.Viscosity[from], k.Tension[from]);
            (k.SpecificVolume[to], k.Enthalpy[to], k.EnthalpyDt[to]) = (
                k.SpecificVolume[from], k.Enthalpy[from], k.EnthalpyDt[from]);
        }

        if (pipe.Water is not null)
        {
            (pipe.WaterLevel[to], pipe.OilWaterTension[to]) = (pipe.WaterLevel[from], pipe.OilWaterTension[from]);
        }
    }

    /// <summary>The state of what would enter here.</summary>
    public Equilibrium Entering(double pressure, double temperature, double time)
    {
        // A boundary that does not give the entering fluid's state uses that of the opposite boundary.
        Boundary? source = Boundary is { GivesState: false } && !ReturnsOutflow ? Opposite.Boundary : Boundary;
        temperature = pipe.FixedTemperature is null
            ? Supplied.Temperature(source, pressure, time, temperature)
            : temperature;
        Equilibrium state = pipe.Model.Enter(this, pressure, temperature, time);
        if (pipe.Fields.Tracers.Length == 0)
        {
            return state;
        }

        PhaseContents contents = state.Contents;
        Tracer.Enter(pipe.Fields.Tracers, Boundary, time, ref contents);
        return state with { Contents = contents };
    }

    /// <summary>Says in what state the entering fluid is.</summary>
    public void Supply(in Equilibrium state) => Supply(state.Enthalpy, state.Contents, state.Temperature);

    /// <summary>Gives the ghost the enthalpy and the contents of each phase that enters.</summary>
    public void Supply(PerPhase enthalpy, in PhaseContents contents, double temperature)
    {
        SuppliedTemperature = temperature;
        pipe.Fields.Put(Ghost, contents);
        for (int k = 0; k < pipe.Phases.Length; k++)
        {
            pipe.Phases[k].Enthalpy[Ghost] = enthalpy[k];
        }
    }

    public void SetFluxes() => Rates = Node.Rates(this);

    /// <summary>
    /// The rates through an open end: each phase leaves by its own velocity, and whatever moves inward is replaced by
    /// the node's mixture.
    /// </summary>
    /// <param name="mixture">Mass fractions of what enters.</param>
    /// <param name="state">Its state.</param>
    public PerPhase Exchange(PerPhase mixture, in Equilibrium state)
    {
        PerPhase volumes = VolumeRates, mass = Mass, rates = default;
        double entering = 0;
        for (int k = 0; k < pipe.Phases.Length; k++)
        {
            entering += Math.Max(volumes[k], 0);
            rates[k] = Math.Min(pipe.Phases[k].Velocity[Face] * Inward, 0) * mass[k] * pipe.Grid.Area[Cell];
        }

        Supply(state);
        return rates + (mixture * (entering / (mixture / state.Density).Sum));
    }

    /// <summary>Sets the face's velocities to those that its momentum balance gives at a volume rate (m³/s).</summary>
    public void MatchFlow(double volumeRate)
    {
        foreach (PhaseField k in pipe.Phases)
        {
            k.Velocity[Face] = pipe.VelocityAt(k, Face, Cell, Inward * volumeRate / pipe.Grid.Area[Cell]);
        }
    }

    private double Swept(PhaseField phase) => phase.Fraction[Cell] * phase.Velocity[Face];
}
