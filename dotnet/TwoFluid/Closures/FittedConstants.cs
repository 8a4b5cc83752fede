namespace TwoFluid.Closures;

/// <summary>The constants that were fitted to measurements, all dimensionless. `python -m validation.fit` refits them.</summary>
internal sealed class FittedConstants
{
    public double Atomisation { get; set; } = 1;
    public double Settling { get; set; } = 5;
    public double DropInertia { get; set; } = 0.5;
    public double GasSpreading { get; set; } = 0.3;
    public double LiquidSpreading { get; set; } = 0.1;
    public double SlopeSpreading { get; set; } = 0.3;
    public double LayerFriction { get; set; } = 0;
    public double W0 { get; set; } = 0;
    public double W1 { get; set; } = 1;
    public double W2 { get; set; } = -1;
    public double W3 { get; set; } = 0;
    public double W4 { get; set; } = 0;
    public double W5 { get; set; } = 1;
    public double W6 { get; set; } = 0;
    public double BodyViscosity { get; set; } = 35;
    public double BodyFolding { get; set; } = 0.29;
    public double BodyPlunging { get; set; } = 0.69;
    public double SweepFlat { get; set; } = 5;
    public double SweepSteep { get; set; } = 2.5;
    public double SweepRate { get; set; } = 0.6;
    public double Rise { get; set; } = 0.35;
    public double RiseTilt { get; set; } = 0;
    public double LevelDrift { get; set; } = 0.2;
    public double NoseDrift { get; set; } = 1;
    public double BubbleLeadFlat { get; set; } = 0.3;
    public double BubbleLeadSteep { get; set; } = 0.7;
    public double SlugOnset { get; set; } = 0.5;
    public double SlugShare { get; set; } = 0.25;
}
