using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Doubles = System.Numerics.Vector<double>;
using Floats = System.Numerics.Vector<float>;
using Simd = System.Numerics.Vector;

namespace Kbf.Research.Files;

/// <summary>
/// SIMD loops for the common little-endian samples. A conversion does whole vectors only, and returns how many numbers that was.
/// </summary>
internal static class SampleKernels
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FromInt16(ReadOnlySpan<byte> bytes, Span<double> values, double scale)
    {
        var source = MemoryMarshal.Cast<byte, System.Numerics.Vector<short>>(bytes);
        var target = MemoryMarshal.Cast<double, Doubles>(values);
        for (var i = 0; i < source.Length; i++)
        {
            // Through single precision, which is exact here and which every processor converts to quickly.
            Simd.Widen(source[i], out var low, out var high);
            Simd.Widen(Simd.ConvertToSingle(low) * (float)scale, out target[4 * i], out target[4 * i + 1]);
            Simd.Widen(Simd.ConvertToSingle(high) * (float)scale, out target[4 * i + 2], out target[4 * i + 3]);
        }
        return source.Length * System.Numerics.Vector<short>.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FromInt24(ReadOnlySpan<byte> bytes, Span<double> values, double scale)
    {
        var target = MemoryMarshal.Cast<double, Vector128<double>>(values);
        var group = 0;
        for (; 12 * group + 16 <= bytes.Length; group++)
        {
            // Four samples go into the upper bytes of four integers; the shift brings them down with their signs.
            var spread = Vector128.Shuffle(
                Vector128.Create(bytes[(12 * group)..]), Vector128.Create((byte)0, 0, 1, 2, 3, 3, 4, 5, 6, 6, 7, 8, 9, 9, 10, 11));
            (target[2 * group], target[2 * group + 1]) = Vector128.Widen(Vector128.ConvertToSingle(spread.AsInt32() >> 8) * (float)scale);
        }
        return 4 * group;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FromInt32(ReadOnlySpan<byte> bytes, Span<double> values, double scale)
    {
        var source = MemoryMarshal.Cast<byte, System.Numerics.Vector<int>>(bytes);
        var target = MemoryMarshal.Cast<double, Doubles>(values);
        for (var i = 0; i < source.Length; i++)
        {
            Simd.Widen(source[i], out var low, out var high);
            (target[2 * i], target[2 * i + 1]) = (Simd.ConvertToDouble(low) * scale, Simd.ConvertToDouble(high) * scale);
        }
        return source.Length * System.Numerics.Vector<int>.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FromSingle(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        var source = MemoryMarshal.Cast<byte, Floats>(bytes);
        var target = MemoryMarshal.Cast<double, Doubles>(values);
        for (var i = 0; i < source.Length; i++)
            Simd.Widen(source[i], out target[2 * i], out target[2 * i + 1]);
        return source.Length * Floats.Count;
    }

    public static int FromDouble(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        MemoryMarshal.Cast<byte, double>(bytes).CopyTo(values);
        return values.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ToSingle(ReadOnlySpan<double> values, Span<float> singles)
    {
        var source = MemoryMarshal.Cast<double, Doubles>(values);
        var target = MemoryMarshal.Cast<float, Floats>(singles[..values.Length]);
        for (var i = 0; i < target.Length; i++)
            target[i] = Simd.Narrow(source[2 * i], source[2 * i + 1]);
        return target.Length * Floats.Count;
    }

    /// <summary>The index of the first value that is NaN or larger in size than the limit, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int IndexOfBeyond(ReadOnlySpan<double> values, double limit = double.MaxValue)
    {
        var vectors = MemoryMarshal.Cast<double, Doubles>(values);
        var (limits, within) = (new Doubles(limit), System.Numerics.Vector<long>.AllBitsSet);
        foreach (var vector in vectors)
            within &= Simd.LessThanOrEqual(Simd.Abs(vector), limits);
        for (var i = within == System.Numerics.Vector<long>.AllBitsSet ? vectors.Length * Doubles.Count : 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) <= limit))
                return i;
        }
        return -1;
    }
}
