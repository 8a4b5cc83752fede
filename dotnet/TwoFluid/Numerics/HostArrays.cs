using System.Runtime.InteropServices;

namespace TwoFluid.Numerics;

/// <summary>Copies arrays of numbers to and from the memory of a host such as Python.</summary>
/// <remarks>Python.NET can lend an array's own buffer, but loses 32 bytes each time that it does.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class HostArrays
{
    /// <summary>The numbers at an address, as a new array.</summary>
    public static double[] ReadDoubles(long address, int count)
    {
        double[] values = new double[count];
        Marshal.Copy((nint)address, values, 0, count);
        return values;
    }

    /// <inheritdoc cref="ReadDoubles"/>
    public static int[] ReadIntegers(long address, int count)
    {
        int[] values = new int[count];
        Marshal.Copy((nint)address, values, 0, count);
        return values;
    }

    /// <summary>Copies an array to an address that has room for it.</summary>
    public static void WriteDoubles(double[] values, long address) =>
        Marshal.Copy(values, 0, (nint)address, values.Length);
}
