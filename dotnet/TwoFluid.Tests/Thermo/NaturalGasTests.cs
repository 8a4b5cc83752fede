using TwoFluid.Thermo;

namespace TwoFluid.Tests.Thermo;

public class NaturalGasTests
{
    [Fact]
    public void TheGasCorrelationsGiveTheirWorkedValues()
    {
        Assert.Equal(0.8215, NaturalGas.DranchukAbouKassem(2, 1.5).Z, 1e-4);
        Assert.Equal(0.01424e-3, NaturalGas.ViscosityLeeGonzalezEakin(0.016043, 75, 300), 1e-8);
    }
}
