using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TwoFluid.Numerics;

/// <summary>Room on the stack for a struct of lanes, such that none of its vectors straddles two cache lines.</summary>
/// <remarks>
/// The runtime aligns the stack to 16 bytes only. The struct must hold no reference, and this must be a local.
/// </remarks>
[StructLayout(LayoutKind.Sequential)]
internal struct Aligned<T>
    where T : struct
{
    private const int Line = 64;

    private T room;
    private readonly Slack slack;

    /// <summary>The struct.</summary>
    [UnscopedRef]
    public ref T Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.AddByteOffset(ref room, -Unsafe.ByteOffset(ref Unsafe.NullRef<T>(), ref room) & (Line - 1));
    }

    [InlineArray(Line)]
    private struct Slack
    {
        private byte first;
    }
}
