using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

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
        (FilterCount, Length, Width, GroupCount) = (filterCount, length, width, (filterCount + width - 1) / width);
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

    public int GroupCount { get; }

    /// <summary>Everything, with the spare lanes of the last group.</summary>
    public Span<double> All => storage.AsSpan(start, GroupCount * Width * Length);

    public ref double this[int filter, int index] => ref storage[start + Offset(filter) + index * Width];

    /// <summary>Where a filter's first number is in <see cref="All"/>. The width is a power of two.</summary>
    public int Offset(int filter) => (filter & -Width) * Length + (filter & (Width - 1));

    public Span<T> As<T>()
        where T : unmanaged, ILanes<T> => MemoryMarshal.Cast<double, T>(All);

    /// <summary>One vector of lanes, as <see cref="As"/> would index it.</summary>
    public ref T At<T>(int index)
        where T : unmanaged, ILanes<T> => ref Unsafe.As<double, T>(ref storage[start + index * (Unsafe.SizeOf<T>() / sizeof(double))]);

    /// <summary>Sets one filter's complex vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int filter, ReadOnlySpan<Complex> vector)
    {
        var target = All[Offset(filter)..];
        for (int i = 0, at = 0, width = Width; i < vector.Length; i++, at += 2 * width)
            (target[at], target[at + width]) = (vector[i].Real, vector[i].Imaginary);
    }

    /// <summary>Reads one filter's complex vector.</summary>
    public void Get(int filter, Span<Complex> vector)
    {
        var source = All[Offset(filter)..];
        for (var i = 0; i < vector.Length; i++)
            vector[i] = new(source[2 * i * Width], source[(2 * i + 1) * Width]);
    }

    /// <summary>Sets one complex element of every filter's vector, such as one microphone's spectrum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetElement(int element, ReadOnlySpan<Complex> perFilter)
    {
        ref double source = ref Blas.Reals(perFilter[..FilterCount]), target = ref FirstOf(element);
        nuint width = (nuint)Width, stride = (nuint)(Length * Width), paired = width == 1 ? 0 : (nuint)FilterCount & ~(nuint)1;
        for (nuint filter = 0, group = 0; filter < paired; filter += 2)
        {
            Vector128<double> a = Vector128.LoadUnsafe(ref source, 2 * filter), b = Vector128.LoadUnsafe(ref source, 2 * filter + 2);
            var lane = filter & (width - 1);
            Firsts(a, b).StoreUnsafe(ref target, group + lane);
            Seconds(a, b).StoreUnsafe(ref target, group + lane + width);
            group += lane + 2 == width ? stride : 0;
        }
        for (var filter = (int)paired; filter < FilterCount; filter++)
            (this[filter, 2 * element], this[filter, 2 * element + 1]) = (perFilter[filter].Real, perFilter[filter].Imaginary);
    }

    /// <summary>Reads one complex element of every filter's vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GetElement(int element, Span<Complex> perFilter)
    {
        ref double source = ref FirstOf(element), target = ref Blas.Reals(perFilter[..FilterCount]);
        nuint width = (nuint)Width, stride = (nuint)(Length * Width), paired = width == 1 ? 0 : (nuint)FilterCount & ~(nuint)1;
        for (nuint filter = 0, group = 0; filter < paired; filter += 2)
        {
            var lane = filter & (width - 1);
            var re = Vector128.LoadUnsafe(ref source, group + lane);
            var im = Vector128.LoadUnsafe(ref source, group + lane + width);
            Firsts(re, im).StoreUnsafe(ref target, 2 * filter);
            Seconds(re, im).StoreUnsafe(ref target, 2 * filter + 2);
            group += lane + 2 == width ? stride : 0;
        }
        for (var filter = (int)paired; filter < FilterCount; filter++)
            perFilter[filter] = new(this[filter, 2 * element], this[filter, 2 * element + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Firsts(Vector128<double> a, Vector128<double> b) =>
        Sse2.IsSupported ? Sse2.UnpackLow(a, b) : Vector128.Create(a[0], b[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Seconds(Vector128<double> a, Vector128<double> b) =>
        Sse2.IsSupported ? Sse2.UnpackHigh(a, b) : Vector128.Create(a[1], b[1]);

    // Checks that the element exists, as the loops above do not.
    private ref double FirstOf(int element) => ref All[..(Length * Width)].Slice(2 * element * Width, 2 * Width)[0];
}
