using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Kbf.Research.Numerics;

/// <summary>
/// Some real numbers for each of many filters, laid out for SIMD: the filters form groups of <see cref="Width"/>, and a group's
/// values of one number lie side by side. A complex number takes two places, real part first.
/// </summary>
internal sealed class LaneBuffer
{
    private const int CacheLine = 64;

    private readonly double[] storage;
    private readonly int start;

    public LaneBuffer(int filterCount, int length, int width)
    {
        (FilterCount, Length, Width) = (filterCount, length, width);
        Require.That((long)GroupCount * width * length < 1 << 28, $"{filterCount} filters of this many sensors need too much memory.");
        if (width == 1)
        {
            storage = new double[filterCount * length];
            return;
        }

        // Pinned, so that no vector ever straddles two cache lines.
        storage = GC.AllocateArray<double>(GroupCount * width * length + CacheLine / sizeof(double), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLine - 1)) / sizeof(double);
    }

    /// <summary>The lanes in this machine's widest vector of doubles.</summary>
    public static int WidestVector =>
        Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1;

    public int FilterCount { get; }

    /// <summary>The real numbers for each filter.</summary>
    public int Length { get; }

    public int Width { get; }

    public int GroupCount => (FilterCount + Width - 1) / Width;

    /// <summary>Everything, with the spare lanes of the last group.</summary>
    public Span<double> All => storage.AsSpan(start, GroupCount * Width * Length);

    public ref double this[int filter, int index] => ref storage[start + (filter / Width * Length + index) * Width + filter % Width];

    public Span<T> As<T>()
        where T : unmanaged, ILanes<T> => MemoryMarshal.Cast<double, T>(All);

    /// <summary>One vector of lanes, as <see cref="As"/> would index it.</summary>
    public ref T At<T>(int index)
        where T : unmanaged, ILanes<T> => ref Unsafe.As<double, T>(ref storage[start + index * (Unsafe.SizeOf<T>() / sizeof(double))]);

    /// <summary>Sets one filter's complex vector.</summary>
    public void Set(int filter, ReadOnlySpan<Complex> vector)
    {
        var target = All[(filter / Width * Length * Width + filter % Width)..];
        for (var i = 0; i < vector.Length; i++)
            (target[2 * i * Width], target[(2 * i + 1) * Width]) = (vector[i].Real, vector[i].Imaginary);
    }

    /// <summary>Reads one filter's complex vector.</summary>
    public void Get(int filter, Span<Complex> vector)
    {
        var source = All[(filter / Width * Length * Width + filter % Width)..];
        for (var i = 0; i < vector.Length; i++)
            vector[i] = new(source[2 * i * Width], source[(2 * i + 1) * Width]);
    }

    /// <summary>Sets one complex element of every filter's vector, such as one microphone's spectrum.</summary>
    public void SetElement(int element, ReadOnlySpan<Complex> perFilter)
    {
        var all = All;
        for (int first = 0, offset = 2 * element * Width; first < FilterCount; first += Width, offset += Length * Width)
        {
            var source = perFilter.Slice(first, Math.Min(Width, FilterCount - first));
            Span<double> real = all.Slice(offset, source.Length), imaginary = all.Slice(offset + Width, source.Length);
            for (var lane = 0; lane < source.Length; lane++)
                (real[lane], imaginary[lane]) = (source[lane].Real, source[lane].Imaginary);
        }
    }

    /// <summary>Reads one complex element of every filter's vector.</summary>
    public void GetElement(int element, Span<Complex> perFilter)
    {
        var all = All;
        for (int first = 0, offset = 2 * element * Width; first < FilterCount; first += Width, offset += Length * Width)
        {
            var target = perFilter.Slice(first, Math.Min(Width, FilterCount - first));
            for (var lane = 0; lane < target.Length; lane++)
                target[lane] = new(all[offset + lane], all[offset + Width + lane]);
        }
    }
}
