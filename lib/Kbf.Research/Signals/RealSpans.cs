using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace Kbf.Research.Signals;

/// <summary>Element-wise SIMD kernels on samples. The first input sets the length.</summary>
internal static class RealSpans
{
    /// <summary>Σ a · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Lanes> left = MemoryMarshal.Cast<double, Lanes>(a), right = MemoryMarshal.Cast<double, Lanes>(b);
        Lanes even = default, odd = default;
        var pair = 0;
        for (; pair + 1 < left.Length; pair += 2)
        {
            even += left[pair] * right[pair];
            odd += left[pair + 1] * right[pair + 1];
        }
        var sum = System.Numerics.Vector.Sum(even + odd);
        for (var i = pair * Lanes.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>y ← factor · y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> y, double factor)
    {
        var target = MemoryMarshal.Cast<double, Lanes>(y);
        foreach (ref var lanes in target)
            lanes *= factor;
        foreach (ref var value in y[(target.Length * Lanes.Count)..])
            value *= factor;
    }

    /// <summary>y ← a · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<double> y, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var target = MemoryMarshal.Cast<double, Lanes>(y[..a.Length]);
        ReadOnlySpan<Lanes> left = MemoryMarshal.Cast<double, Lanes>(a), right = MemoryMarshal.Cast<double, Lanes>(b);
        for (var i = 0; i < target.Length; i++)
            target[i] = left[i] * right[i];
        for (var i = target.Length * Lanes.Count; i < a.Length; i++)
            y[i] = a[i] * b[i];
    }

    /// <summary>y ← y + a · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(Span<double> y, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var target = MemoryMarshal.Cast<double, Lanes>(y[..a.Length]);
        ReadOnlySpan<Lanes> left = MemoryMarshal.Cast<double, Lanes>(a), right = MemoryMarshal.Cast<double, Lanes>(b);
        for (var i = 0; i < target.Length; i++)
            target[i] += left[i] * right[i];
        for (var i = target.Length * Lanes.Count; i < a.Length; i++)
            y[i] += a[i] * b[i];
    }

    /// <summary>y ← y + factor · x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        var target = MemoryMarshal.Cast<double, Lanes>(y[..x.Length]);
        var source = MemoryMarshal.Cast<double, Lanes>(x)[..target.Length];
        var factors = new Lanes(factor);
        for (var i = 0; i < target.Length; i++)
            target[i] = System.Numerics.Vector.MultiplyAddEstimate(factors, source[i], target[i]);
        for (var i = target.Length * Lanes.Count; i < x.Length; i++)
            y[i] += factor * x[i];
    }
}
