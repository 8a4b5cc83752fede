namespace TwoFluid.Closures;

/// <summary>The constants that were fitted to measurements, all dimensionless. `python -m validation.fit` refits them.</summary>
internal sealed class FittedConstants
{
    public double Atomisation { get; set; } = 0.86;
    public double Settling { get; set; } = 4.2;
    public double DropInertia { get; set; } = 2.5;
    public double GasSpreading { get; set; } = 0.28;
    public double LiquidSpreading { get; set; } = 0.011;
    public double SlopeSpreading { get; set; } = 0.3;
    public double WaveGrowth { get; set; } = 240;
    public double CrestWeber { get; set; } = 7.6;
    public double Sublayer { get; set; } = 92;
    public double WaveFriction { get; set; } = 1.3;
    public double BodyViscosity { get; set; } = 35;
    public double BodyFolding { get; set; } = 0.29;
    public double BodyPlunging { get; set; } = 0.69;
    public double SweepFlat { get; set; } = 5;
    public double SweepSteep { get; set; } = 1.6;
    public double SweepRate { get; set; } = 0.6;
    public double CapRise { get; set; } = 0.46;
    public double LevelDrift { get; set; } = 0.27;
    public double NoseDrift { get; set; } = 1;
    public double BubbleLeadFlat { get; set; } = 1;
    public double BubbleLeadSteep { get; set; } = 0.47;
    public double SlugOnset { get; set; } = 0.6;
}
