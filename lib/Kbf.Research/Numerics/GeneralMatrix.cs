namespace Kbf.Research.Numerics;

/// <summary>Allocation-free work on small column-major complex matrices that have no symmetry.</summary>
internal static class GeneralMatrix
{
    private const double Rounding = 2.3e-16;

    // A pivot or a column this far below the matrix's size is what rounding leaves of zero.
    private const double Singular = 1e-14;

    private const int MostSweepsPerEigenvalue = 100, SweepsBeforeOddShift = 10;

    private static Complex OddShift => new(0.75, 0.4);

    /// <summary>B ← A⁻¹B for an n × n A, which is destroyed. False where A is singular or not finite.</summary>
    public static bool TrySolve(Span<Complex> a, Span<Complex> b, int n)
    {
        var least = Singular * Singular * Blas.SquaredNorm(a);
        for (var k = 0; k < n; k++)
        {
            var pivot = k;
            for (var i = k + 1; i < n; i++)
                pivot = a[k * n + i].SquaredMagnitude() > a[k * n + pivot].SquaredMagnitude() ? i : pivot;
            var size = a[k * n + pivot].SquaredMagnitude();
            if (!(size > least))
                return false;
            var reciprocal = Complex.Conjugate(a[k * n + pivot]).Times(1 / size);
            var column = a.Slice(k * n, n);
            (column[k], column[pivot]) = (column[pivot], column[k]);
            Eliminate(a[((k + 1) * n)..], column, k, pivot, reciprocal);
            Eliminate(b, column, k, pivot, reciprocal);
        }
        return true;
    }

    /// <summary>
    /// A ← A T with orthonormal columns, by Gram-Schmidt, and the same T applied to a companion of A's shape, which may be empty.
    /// False where the columns are dependent or not finite.
    /// </summary>
    public static bool TryOrthonormalise(Span<Complex> a, int rows, Span<Complex> companion = default)
    {
        for (var j = 0; j < a.Length; j += rows)
        {
            var column = a.Slice(j, rows);
            var before = Blas.SquaredNorm(column);
            for (var i = 0; i < j; i += rows)
            {
                var overlap = Blas.Dot(a.Slice(i, rows), column);
                Blas.AddScaled(column, -overlap, a.Slice(i, rows));
                if (!companion.IsEmpty)
                    Blas.AddScaled(companion.Slice(j, rows), -overlap, companion.Slice(i, rows));
            }
            var after = j == 0 ? before : Blas.SquaredNorm(column);
            if (!(after > Singular * Singular * before))
                return false;
            var scale = 1 / Math.Sqrt(after);
            Blas.Scale(column, scale, column);
            if (!companion.IsEmpty)
                Blas.Scale(companion.Slice(j, rows), scale, companion.Slice(j, rows));
        }
        return true;
    }

    /// <summary>The eigenvalues of A, which is destroyed, by shifted QR sweeps. False where A is not finite.</summary>
    public static bool TryEigenvalues(Span<Complex> a, Span<Complex> values)
    {
        var n = values.Length;
        var squaredNorm = Blas.SquaredNorm(a);
        if (!double.IsFinite(squaredNorm))
            return false;
        for (var j = 0; j < n - 2; j++)
        {
            for (var i = n - 2; i > j; i--)
                Rotate(a, n, i, a[j * n + i], a[j * n + i + 1]);
        }

        var negligible = Rounding * Rounding * squaredNorm;
        for (int last = n - 1, sweeps = 0; last >= 0;)
        {
            var first = last;
            while (first > 0 && a[(first - 1) * n + first].SquaredMagnitude() > negligible)
                first--;
            if (first == last)
                values[last] = a[last * n + last];
            else
                (values[last], values[last - 1]) = CornerEigenvalues(a, n, last);

            if (last - first < 2)
                (last, sweeps) = (first - 1, 0);
            else if (++sweeps > MostSweepsPerEigenvalue)
                return false;
            else // Wilkinson's shift stalls on a few matrices, such as a cyclic permutation.
                Sweep(a, n, first, last, values[last] + (sweeps % SweepsBeforeOddShift == 0 ? a[(last - 1) * n + last] * OddShift : 0));
        }
        return true;
    }

    // One Gauss-Jordan step on some columns.
    private static void Eliminate(Span<Complex> columns, ReadOnlySpan<Complex> pivotColumn, int k, int pivot, Complex reciprocal)
    {
        for (; !columns.IsEmpty; columns = columns[pivotColumn.Length..])
        {
            var value = columns[pivot] * reciprocal;
            columns[pivot] = columns[k];
            for (var i = 0; i < pivotColumn.Length; i++)
                columns[i] -= value * pivotColumn[i];
            columns[k] = value;
        }
    }

    // Those of the 2 × 2 block that ends at the given row, the one nearer to its last diagonal element first.
    private static (Complex Near, Complex Far) CornerEigenvalues(ReadOnlySpan<Complex> a, int n, int last)
    {
        Complex top = a[(last - 1) * n + last - 1], bottom = a[last * n + last];
        Complex mean = (top + bottom).Times(0.5), half = (bottom - top).Times(0.5);
        var root = Complex.Sqrt(half * half + a[(last - 1) * n + last] * a[last * n + last - 1]);
        return root.Real * half.Real + root.Imaginary * half.Imaginary >= 0 ? (mean + root, mean - root) : (mean - root, mean + root);
    }

    // An implicit QR step on a block of a Hessenberg matrix: the first rotation makes a bulge, and the others chase it out.
    private static void Sweep(Span<Complex> a, int n, int first, int last, Complex shift)
    {
        Rotate(a, n, first, a[first * n + first] - shift, a[first * n + first + 1]);
        for (var i = first + 1; i < last; i++)
            Rotate(a, n, i, a[(i - 1) * n + i], a[(i - 1) * n + i + 1]);
    }

    // A ← G A Gᴴ, with the rotation of rows i and i + 1 that takes (x, y) to (length, 0).
    private static void Rotate(Span<Complex> a, int n, int i, Complex x, Complex y)
    {
        if (y.SquaredMagnitude() == 0)
            return;
        var scale = 1 / Math.Sqrt(x.SquaredMagnitude() + y.SquaredMagnitude());
        Complex c = x * scale, s = y * scale, cBar = Complex.Conjugate(c), sBar = Complex.Conjugate(s);
        for (var k = i; k < a.Length; k += n)
            (a[k], a[k + 1]) = (cBar * a[k] + sBar * a[k + 1], c * a[k + 1] - s * a[k]);
        for (var k = i * n; k < (i + 1) * n; k++)
            (a[k], a[k + n]) = (c * a[k] + s * a[k + n], cBar * a[k + n] - sBar * a[k]);
    }
}
