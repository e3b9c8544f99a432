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
        ref double x = ref Reals(a), y = ref Reals(b[..a.Length]);
        Vector256<double> straight = default, crossed = default;
        nuint i = 0, end = 2 * (nuint)a.Length;
        for (; i + 4 <= end; i += 4)
        {
            Vector256<double> u = Vector256.LoadUnsafe(ref x, i), v = Vector256.LoadUnsafe(ref y, i);
            straight = Vector256.MultiplyAddEstimate(u, v, straight);
            crossed = Vector256.MultiplyAddEstimate(u, Swapped(v), crossed);
        }
        Vector128<double> real = straight.GetLower() + straight.GetUpper(), imaginary = crossed.GetLower() + crossed.GetUpper();
        if (i < end)
        {
            Vector128<double> u = Vector128.LoadUnsafe(ref x, i), v = Vector128.LoadUnsafe(ref y, i);
            real = Vector128.MultiplyAddEstimate(u, v, real);
            imaginary = Vector128.MultiplyAddEstimate(u, Swapped(v), imaginary);
        }
        return new(real[0] + real[1], imaginary[0] - imaginary[1]);
    }

    /// <summary>‖a‖².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredNorm(ReadOnlySpan<Complex> a)
    {
        ref var x = ref Reals(a);
        Vector256<double> even = default, odd = default;
        nuint i = 0, end = 2 * (nuint)a.Length;
        for (; i + 8 <= end; i += 8)
        {
            Vector256<double> u = Vector256.LoadUnsafe(ref x, i), v = Vector256.LoadUnsafe(ref x, i + 4);
            even = Vector256.MultiplyAddEstimate(u, u, even);
            odd = Vector256.MultiplyAddEstimate(v, v, odd);
        }
        var both = even + odd;
        var sum = both.GetLower() + both.GetUpper();
        for (; i < end; i += 2)
            sum = Vector128.MultiplyAddEstimate(Vector128.LoadUnsafe(ref x, i), Vector128.LoadUnsafe(ref x, i), sum);
        return sum[0] + sum[1];
    }

    /// <summary>factor · z, without the tests for infinity that make the operator slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Times(this Complex z, double factor) => new(factor * z.Real, factor * z.Imaginary);

    /// <summary>|z|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredMagnitude(this Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    /// <summary>y ← y + factor · x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Complex> y, Complex factor, ReadOnlySpan<Complex> x)
    {
        ref double source = ref Reals(x[..y.Length]), target = ref Reals(y);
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
        {
            var v = Vector128.LoadUnsafe(ref source, i);
            var sum = Vector128.MultiplyAddEstimate(real.GetLower(), v, Vector128.LoadUnsafe(ref target, i));
            Vector128.MultiplyAddEstimate(imaginary.GetLower(), Swapped(v), sum).StoreUnsafe(ref target, i);
        }
    }

    /// <summary>y ← factor · x; the two may be the same span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<Complex> y, double factor, ReadOnlySpan<Complex> x)
    {
        ref double source = ref Reals(x[..y.Length]), target = ref Reals(y);
        nuint i = 0, end = 2 * (nuint)y.Length;
        for (; i + 4 <= end; i += 4)
            (factor * Vector256.LoadUnsafe(ref source, i)).StoreUnsafe(ref target, i);
        if (i < end)
            (factor * Vector128.LoadUnsafe(ref source, i)).StoreUnsafe(ref target, i);
    }

    /// <summary>y ← A x, for A with as many rows as y and as many columns as x.</summary>
    public static void Multiply(Span<Complex> y, ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> x) =>
        new MatrixProduct(y, 1, a, x, y.Length, x.Length, 1, adjointB: false).Run(add: false);

    /// <summary>C ← AB, for A of rows × depth and B of depth × columns.</summary>
    public static void Multiply(Span<Complex> c, ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, int rows, int depth, int columns) =>
        new MatrixProduct(c, 1, a, b, rows, depth, columns, adjointB: false).Run(add: false);

    /// <summary>C ← C + factor · AB, for A of rows × depth and B of depth × columns.</summary>
    public static void AddProduct(
        Span<Complex> c, double factor, ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, int rows, int depth, int columns) =>
        new MatrixProduct(c, factor, a, b, rows, depth, columns, adjointB: false).Run(add: true);

    /// <summary>y ← Aᴴx, for A with as many rows as x and as many columns as y. For a Hermitian A, the plain product is faster.</summary>
    public static void MultiplyAdjoint(Span<Complex> y, ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> x)
    {
        for (var j = 0; j < y.Length; j++)
            y[j] = Dot(a.Slice(j * x.Length, x.Length), x);
    }

    /// <summary>xᴴA x for a Hermitian A.</summary>
    public static double QuadraticForm(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> x)
    {
        const int MostOnStack = 32;
        if (x.Length <= MostOnStack)
        {
            Span<Complex> product = stackalloc Complex[MostOnStack];
            Multiply(product[..x.Length], a, x);
            return Dot(x, product).Real;
        }
        var sum = 0.0;
        for (var j = 0; j < x.Length; j++)
            sum += (Dot(x, a.Slice(j * x.Length, x.Length)) * x[j]).Real;
        return sum;
    }

    /// <summary>A ← A + factor · x yᴴ.</summary>
    public static void AddOuterProduct(Span<Complex> a, double factor, ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y) =>
        new MatrixProduct(a, factor, x, y, x.Length, 1, y.Length, adjointB: true).Run(add: true);

    /// <summary>What <see cref="AddOuterProducts"/> adds to its first column, to the last bit.</summary>
    public static void AddFirstColumn(Span<Complex> y, double factor, ReadOnlySpan<Complex> vectors) =>
        AddSquareColumns(y, factor, vectors, y.Length, columns: 1, lowerOnly: false);

    /// <summary>A ← A + factor · Σ xxᴴ over consecutive vectors of length n. An A that is exactly Hermitian stays so.</summary>
    public static void AddOuterProducts(Span<Complex> a, double factor, ReadOnlySpan<Complex> vectors, int n)
    {
        // Otherwise the mirror costs more than the half that it saves.
        var lowerOnly = n > 16 && vectors.Length > 4 * n;
        AddSquareColumns(a, factor, vectors, n, n, lowerOnly);
        if (lowerOnly)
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

    /// <summary>The first of the values' real and imaginary parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Reals(ReadOnlySpan<Complex> values) => ref Unsafe.As<Complex, double>(ref MemoryMarshal.GetReference(values));

    /// <summary>Two complex numbers, each with its parts exchanged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Swapped(Vector256<double> pairs) => Vector256.IsHardwareAccelerated
        ? Vector256.Shuffle(pairs, Vector256.Create(1L, 0, 3, 2))
        : Vector256.Create(Swapped(pairs.GetLower()), Swapped(pairs.GetUpper()));

    // Every column reads all the vectors, so they are taken a cacheful at a time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSquareColumns(Span<Complex> a, double factor, ReadOnlySpan<Complex> vectors, int n, int columns, bool lowerOnly)
    {
        for (var most = 64 * n; !vectors.IsEmpty; vectors = vectors[most..])
        {
            most = Math.Min(most, vectors.Length);
            new MatrixProduct(a, factor, vectors, vectors, n, most / n, n, adjointB: true, columns).Run(add: true, lowerOnly);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Swapped(Vector128<double> pair) => Vector128.Shuffle(pair, Vector128.Create(1L, 0));
}
