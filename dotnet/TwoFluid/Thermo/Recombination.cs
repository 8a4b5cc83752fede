using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>
/// Mixes a fluid's stock-tank phases in new proportions. They are in equilibrium, so they keep their compositions.
/// </summary>
public static class Recombination
{
    /// <summary>The mole fractions that have a gas-oil ratio, Sm3/Sm3, and the same water cut.</summary>
    /// <exception cref="InputException">The fluid lacks gas or oil at standard conditions.</exception>
    public static double[] WithGasOilRatio(CompositionalFluid fluid, double ratio)
    {
        FlashResult tank = fluid.Flash(StandardState.Pressure, StandardState.Temperature);
        if (tank.Gas is null || tank.Oil is null)
        {
            throw new InputException(
                $"gor cannot be set: the fluid has no {(tank.Gas is null ? "gas" : "oil")} at standard conditions. Change its composition instead."
            );
        }

        return Mix(tank, ratio * Volume(tank.Oil) / Volume(tank.Gas), 1, 1);
    }

    /// <summary>
    /// The mole fractions that have a water cut and the same gas-oil ratio. Water must be a component, if only with an
    /// amount of zero.
    /// </summary>
    /// <exception cref="InputException">
    /// The fluid has no oil at standard conditions, or no water among its components.
    /// </exception>
    public static double[] WithWaterCut(CompositionalFluid fluid, double cut)
    {
        FlashResult tank = fluid.Flash(StandardState.Pressure, StandardState.Temperature);
        int water = Array.FindIndex(fluid.Mixture.Species, species => species.Family == Family.Water);
        if (tank.Water is null && cut > 0 && water >= 0)
        {
            double[] wetted = fluid.Feed.ToArray();
            wetted[water] += 1;
            Flasher flasher = fluid.CreateFlasher();
            flasher.Flash(StandardState.Pressure, StandardState.Temperature, wetted);
            tank = new PhaseProperties(fluid.Mixture, fluid.Salinity).Describe(flasher);
        }

        if (tank.Water is null)
        {
            return cut == 0
                ? fluid.Feed.ToArray()
                : throw new InputException("water_cut cannot be set: water is not among the fluid's components.");
        }

        if (tank.Oil is null)
        {
            throw new InputException(
                "water_cut cannot be set: the fluid has no oil at standard conditions. Give water's mole fraction instead."
            );
        }

        return Mix(tank, 1 - cut, 1 - cut, cut * Volume(tank.Oil) / Volume(tank.Water));
    }

    /// <summary>
    /// The mole fractions with just the water that the gas and oil hold at a pressure (Pa) and temperature
    /// (K).
    /// </summary>
    /// <exception cref="InputException">
    /// Water is no component or the only one, the fluid has an inhibitor, or water boils there.
    /// </exception>
    public static double[] Saturated(CompositionalFluid fluid, double pressure, double temperature)
    {
        fluid.Range.Require(pressure, temperature);
        Species[] species = fluid.Mixture.Species;
        int water = Array.FindIndex(species, each => each.Family == Family.Water);
        double[] moles = fluid.Feed.ToArray();
        if (water < 0 || moles[water] == 1
            || species.Where((_, i) => moles[i] > 0).Any(each => each.Family > Family.Water))
        {
            throw new InputException(
                "saturated() needs gas or oil, water among the components, and no inhibitor. Saturate the "
                + "fluid first, and add the inhibitor then.");
        }

        moles = fluid.DryFeed();
        Flasher flasher = fluid.CreateFlasher();
        double FreeWater()
        {
            flasher.Flash(pressure, temperature, moles);
            return Dense.Sum(moles) * (flasher.Water?.Amount * flasher.Water?.X[water] ?? 0);
        }

        for (moles[water] = 1e-3; FreeWater() == 0; moles[water] *= 10)
        {
            if (moles[water] > 1e3)
            {
                throw new InputException(
                    $"Water boils at {pressure / 1e5:G6} bara and {temperature - Constants.ZeroCelsius:G6} "
                    + "°C, so no amount saturates the fluid. Give a higher pressure or a lower "
                    + "temperature.");
            }
        }

        // Free water dissolves some of the gas, so it is taken away in steps, each of which leaves a little.
        double free = FreeWater();
        for (int step = 0; step < 20 && free > 1e-7 * moles[water]; step++, free = FreeWater())
        {
            moles[water] -= 0.9 * free;
        }

        moles[water] = (moles[water] - free) * (1 - 1e-9);
        Dense.Normalise(moles);
        return moles;
    }

    private static double Volume(Phase phase) => phase.MassFraction / phase.Density;

    private static double[] Mix(FlashResult tank, double gas, double oil, double water)
    {
        double[] moles =
        [
            .. tank.Oil!.Composition!.Select(
                (_, i) => Moles(tank.Gas, gas, i) + Moles(tank.Oil, oil, i) + Moles(tank.Water, water, i)),
        ];
        Dense.Normalise(moles);

        // The flash replaces an absent component by a trace, which is set back to zero here.
        return [.. moles.Select(x => x < 1e-30 ? 0 : x)];

        static double Moles(Phase? phase, double scale, int i) =>
            phase is null ? 0 : scale * phase.MoleFraction!.Value * phase.Composition![i];
    }
}
