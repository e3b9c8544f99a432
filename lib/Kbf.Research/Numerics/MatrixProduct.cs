using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector256;

namespace Kbf.Research.Numerics;

/// <summary>
/// The one kernel behind <see cref="Blas"/>'s products: C ← C + factor · AB or ABᴴ, column-major. Up to ten rows of a column of C
/// stay in registers through the whole sum, and AAᴴ comes out exactly Hermitian.
/// </summary>
internal readonly ref struct MatrixProduct
{
    private const int MostRows = 10;

    private readonly ref double c, a, b;
    private readonly nuint lead, depth, depthStride, columnStride;
    private readonly double factor, sign;
    private readonly int rows, columns;

    /// <summary>For A of <paramref name="rows"/> × <paramref name="depth"/>. A and B must not overlap C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MatrixProduct(
        Span<Complex> c, double factor, ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, int rows, int depth, int columns, bool adjointB,
        int? keptColumns = null)
    {
        // The slices are the only check of bounds.
        this.columns = Math.Min(keptColumns ?? columns, columns);
        this.c = ref Blas.Reals(c[..(rows * this.columns)]);
        this.a = ref Blas.Reals(a[..(rows * depth)]);
        this.b = ref Blas.Reals(b[..(depth * columns)]);
        (this.rows, this.factor, this.depth, lead) = (rows, factor, (nuint)depth, 2 * (nuint)rows);
        depthStride = adjointB ? 2 * (nuint)columns : 2;
        columnStride = adjointB ? 2 : 2 * (nuint)depth;
        sign = adjointB ? -1 : 1;
    }

    /// <summary>Adds the product to C or replaces C by it. <paramref name="lowerOnly"/> leaves out blocks above the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(bool add, bool lowerOnly = false)
    {
        var first = 0;
        for (; rows - first > MostRows; first += 8)
            Block<Four>(first, 8, lowerOnly ? first + 8 : columns, add);
        var height = rows - first;
        switch (height)
        {
            case 0: break;
            case 1: OneRow(add); break;
            case 2: Block<One>(first, height, columns, add); break;
            case <= 4: Block<Two>(first, height, columns, add); break;
            case <= 6: Block<Three>(first, height, columns, add); break;
            case <= 8: Block<Four>(first, height, columns, add); break;
            default: Block<Five>(first, height, columns, add); break;
        }
    }

    // A vector holds two rows. For an odd height the last vector overlaps the one before, and both store the same value.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Block<TVectors>(int firstRow, int height, int columnCount, bool add)
        where TVectors : struct, ICount
    {
        var last = 2 * (nuint)height - 4;
        ref double target = ref Unsafe.Add(ref c, 2 * firstRow), top = ref Unsafe.Add(ref a, 2 * firstRow), column = ref b;
        nuint lead = this.lead, depthStride = this.depthStride, end = depth * lead;
        for (; columnCount > 0; columnCount--)
        {
            Vector256<double> re0 = default, re1 = default, re2 = default, re3 = default, reLast = default;
            Vector256<double> im0 = default, im1 = default, im2 = default, im3 = default, imLast = default;
            for (nuint at = 0, k = 0; at < end; at += lead, k += depthStride)
            {
                Vector256<double> re = Create(Unsafe.Add(ref column, k)), im = Create(Unsafe.Add(ref column, k + 1));
                ref var source = ref Unsafe.Add(ref top, at);
                if (TVectors.Value > 1)
                    Accumulate(LoadUnsafe(ref source), re, im, ref re0, ref im0);
                if (TVectors.Value > 2)
                    Accumulate(LoadUnsafe(ref source, 4), re, im, ref re1, ref im1);
                if (TVectors.Value > 3)
                    Accumulate(LoadUnsafe(ref source, 8), re, im, ref re2, ref im2);
                if (TVectors.Value > 4)
                    Accumulate(LoadUnsafe(ref source, 12), re, im, ref re3, ref im3);
                Accumulate(LoadUnsafe(ref source, last), re, im, ref reLast, ref imLast);
            }

            Vector256<double> signs = Create(sign) * Create(-1.0, 1, -1, 1), factors = Create(factor);
            var tail = Combine(reLast, imLast, signs, factors, ref Unsafe.Add(ref target, last), add);
            if (TVectors.Value > 1)
                Combine(re0, im0, signs, factors, ref target, add).StoreUnsafe(ref target);
            if (TVectors.Value > 2)
                Combine(re1, im1, signs, factors, ref Unsafe.Add(ref target, 4), add).StoreUnsafe(ref target, 4);
            if (TVectors.Value > 3)
                Combine(re2, im2, signs, factors, ref Unsafe.Add(ref target, 8), add).StoreUnsafe(ref target, 8);
            if (TVectors.Value > 4)
                Combine(re3, im3, signs, factors, ref Unsafe.Add(ref target, 12), add).StoreUnsafe(ref target, 12);
            tail.StoreUnsafe(ref target, last);
            target = ref Unsafe.Add(ref target, lead);
            column = ref Unsafe.Add(ref column, columnStride);
        }
    }

    private void OneRow(bool add)
    {
        for (nuint j = 0; j < (nuint)columns; j++)
        {
            Complex sum = default;
            for (nuint k = 0, at = j * columnStride; k < depth; k++, at += depthStride)
                sum += At(ref a, 2 * k) * new Complex(Unsafe.Add(ref b, at), sign * Unsafe.Add(ref b, at + 1));
            At(ref c, 2 * j) = add ? At(ref c, 2 * j) + sum.Times(factor) : sum.Times(factor);
        }

        static ref Complex At(ref double values, nuint index) => ref Unsafe.As<double, Complex>(ref Unsafe.Add(ref values, index));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        Vector256<double> rows, Vector256<double> re, Vector256<double> im, ref Vector256<double> byRe, ref Vector256<double> byIm)
    {
        byRe = MultiplyAddEstimate(rows, re, byRe);
        byIm = MultiplyAddEstimate(rows, im, byIm);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Combine(
        Vector256<double> byRe, Vector256<double> byIm, Vector256<double> signs, Vector256<double> factors, ref double old, bool add)
    {
        var sum = MultiplyAddEstimate(Blas.Swapped(byIm), signs, byRe);
        return add ? MultiplyAddEstimate(sum, factors, LoadUnsafe(ref old)) : sum * factors;
    }
}
