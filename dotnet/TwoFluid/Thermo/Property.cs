namespace TwoFluid.Thermo;

/// <summary>The columns of a <see cref="PropertyTable"/>, in SI.</summary>
/// <remarks>
/// A phase that is absent at a node still has finite, positive properties there, continued from
/// where it is present. The order lets a solver load only the leading columns that it needs.
/// </remarks>
internal enum Property
{
    /// <summary>Gas density times temperature, which interpolates exactly for an ideal gas.</summary>
    GasDensityTimesTemperature,
    OilDensity,

    /// <summary>
    /// Gas mass over gas plus oil mass. It continues beyond [0, 1] past the phase boundary and is
    /// limited after interpolation, so that the boundary falls between nodes where it should.
    /// </summary>
    GasFraction,
    GasEnthalpy,
    OilEnthalpy,
    GasViscosity,
    OilViscosity,
    GasOilTension,

    WaterDensity,

    /// <summary>Free water's share of all the mass; continues below 0 past the water dew point.</summary>
    WaterFraction,
    WaterEnthalpy,
    WaterViscosity,
    GasWaterTension,
    OilWaterTension,

    GasHeatCapacity,
    OilHeatCapacity,
    WaterHeatCapacity,
    GasConductivity,
    OilConductivity,
    WaterConductivity,
}
