using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Kbf.Research.Numerics;

/// <summary>
/// Allocation-free vector and matrix kernels for one filter's step. Matrices are column-major, as MathNet's are.
/// </summary>
internal static class Blas
{
    /// <summary>aᴴb.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Dot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        ref double x = ref First(a), y = ref First(b[..a.Length]);
        Vector256<double> straight = default, crossed = default;
        nuint i = 0, end = 2 * (nuint)a.Length;
        for (; i + 4 <= end; i += 4)
        {
            Vector256<double> u = Vector256.LoadUnsafe(ref x, i), v = Vector256.LoadUnsafe(ref y, i);
            straight = Vector256.MultiplyAddEstimate(u, v, straight);
            crossed = Vector256.MultiplyAddEstimate(u, Swapped(v), crossed);
        }
        Vector128<double> real = straight.GetLower() + straight.GetUpper(), imaginary = crossed.GetLower() + crossed.GetUpper();
        var sum = new Complex(real[0] + real[1], imaginary[0] - imaginary[1]);
        return i < end ? sum + Complex.Conjugate(a[^1]) * b[a.Length - 1] : sum;
    }

    /// <summary>‖a‖².</summary>
    public static double SquaredNorm(ReadOnlySpan<Complex> a) => Dot(a, a).Real;

    /// <summary>|z|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredMagnitude(this Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    /// <summary>y ← y + factor · x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Complex> y, Complex factor, ReadOnlySpan<Complex> x)
    {
        ref double source = ref First(x[..y.Length]), target = ref First(y);
        var real = Vector256.Create(factor.Real);
        var imaginary = Vector256.Create(factor.Imaginary) * Vector256.Create(-1.0, 1, -1, 1);
        nuint i = 0, end = 2 * (nuint)y.Length;
        for (; i + 4 <= end; i += 4)
        {
            var v = Vector256.LoadUnsafe(ref source, i);
            var sum = Vector256.MultiplyAddEstimate(real, v, Vector256.LoadUnsafe(ref target, i));
            Vector256.MultiplyAddEstimate(imaginary, Swapped(v), sum).StoreUnsafe(ref target, i);
        }
        if (i < end)
            y[^1] += factor * x[y.Length - 1];
    }

    /// <summary>y ← factor · x; the two may be the same span.</summary>
    public static void Scale(Span<Complex> y, double factor, ReadOnlySpan<Complex> x)
    {
        ref double source = ref First(x[..y.Length]), target = ref First(y);
        nuint i = 0, end = 2 * (nuint)y.Length;
        for (; i + 4 <= end; i += 4)
            (factor * Vector256.LoadUnsafe(ref source, i)).StoreUnsafe(ref target, i);
        if (i < end)
            y[^1] = factor * x[y.Length - 1];
    }

    /// <summary>y ← A x, for A with as many rows as y and as many columns as x.</summary>
    public static void Multiply(Span<Complex> y, ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> x)
    {
        y.Clear();
        for (var j = 0; j < x.Length; j++)
            AddScaled(y, x[j], a.Slice(j * y.Length, y.Length));
    }

    /// <summary>y ← Aᴴx, for A with as many rows as x and as many columns as y. The faster way to multiply by a Hermitian A.</summary>
    public static void MultiplyAdjoint(Span<Complex> y, ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> x)
    {
        for (var j = 0; j < y.Length; j++)
            y[j] = Dot(a.Slice(j * x.Length, x.Length), x);
    }

    /// <summary>xᴴA x for a Hermitian A.</summary>
    public static double QuadraticForm(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> x)
    {
        var sum = 0.0;
        for (var j = 0; j < x.Length; j++)
            sum += (Dot(x, a.Slice(j * x.Length, x.Length)) * x[j]).Real;
        return sum;
    }

    /// <summary>A ← A + factor · x yᴴ.</summary>
    public static void AddOuterProduct(Span<Complex> a, double factor, ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y)
    {
        for (var j = 0; j < y.Length; j++)
            AddScaled(a.Slice(j * x.Length, x.Length), factor * Complex.Conjugate(y[j]), x);
    }

    /// <summary>A ← A + factor · Σ xxᴴ over consecutive vectors of length n, for a Hermitian A, which stays exactly Hermitian.</summary>
    public static void AddOuterProducts(Span<Complex> a, double factor, ReadOnlySpan<Complex> vectors, int n)
    {
        for (; !vectors.IsEmpty; vectors = vectors[n..])
        {
            for (var j = 0; j < n; j++)
                AddScaled(a.Slice(j * n + j, n - j), factor * Complex.Conjugate(vectors[j]), vectors[j..n]);
        }
        MirrorLower(a, n);
    }

    /// <summary>Makes A exactly Hermitian from its lower triangle.</summary>
    public static void MirrorLower(Span<Complex> a, int n)
    {
        for (var j = 0; j < n; j++)
        {
            a[j * n + j] = a[j * n + j].Real;
            for (var i = j + 1; i < n; i++)
                a[i * n + j] = Complex.Conjugate(a[j * n + i]);
        }
    }

    /// <summary>A ← diagonal · I.</summary>
    public static void SetIdentity(Span<Complex> a, int n, double diagonal = 1)
    {
        a.Clear();
        AddToDiagonal(a, n, diagonal);
    }

    /// <summary>A ← A + amount · I.</summary>
    public static void AddToDiagonal(Span<Complex> a, int n, double amount)
    {
        for (var j = 0; j < n; j++)
            a[j * n + j] += amount;
    }

    /// <summary>The index of the first value that is NaN or infinite, or −1.</summary>
    public static int IndexOfNonFinite(ReadOnlySpan<Complex> values)
    {
        if (double.IsFinite(SquaredNorm(values)))
            return -1;
        for (var i = 0; i < values.Length; i++)
        {
            if (!Complex.IsFinite(values[i]))
                return i;
        }
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double First(ReadOnlySpan<Complex> values) => ref Unsafe.As<Complex, double>(ref MemoryMarshal.GetReference(values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Swapped(Vector256<double> pairs) => Vector256.Shuffle(pairs, Vector256.Create(1L, 0, 3, 2));
}
