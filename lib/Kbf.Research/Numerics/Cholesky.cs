namespace Kbf.Research.Numerics;

/// <summary>A = LLᴴ for a Hermitian positive definite A, in place and without allocating. Matrices are column-major.</summary>
internal static class Cholesky
{
    /// <summary>Replaces A, of which only the lower triangle is read, by L. False if A is not finite and positive definite.</summary>
    /// <param name="a">The matrix; spoilt on failure.</param>
    /// <param name="n">Its size.</param>
    /// <param name="tolerance">A pivot below this share of its diagonal element is rounding, and the matrix counts as singular.</param>
    public static bool TryFactor(Span<Complex> a, int n, double tolerance = 1e-15)
    {
        for (var j = 0; j < n; j++)
        {
            var column = a.Slice(j * n + j, n - j);
            var original = column[0].Real;
            for (var k = 0; k < j; k++)
                Blas.AddScaled(column, -Complex.Conjugate(a[k * n + j]), a.Slice(k * n + j, n - j));
            var pivot = column[0].Real;
            if (!(pivot > tolerance * Math.Abs(original) && double.IsFinite(pivot)))
                return false;
            var root = Math.Sqrt(pivot);
            Blas.Scale(column, 1 / root, column);
            column[0] = root;
            a.Slice(j * n, j).Clear();
        }
        return true;
    }

    /// <summary>x ← L⁻¹x, which whitens x, for an x that is zero before <paramref name="first"/>.</summary>
    public static void SolveLower(ReadOnlySpan<Complex> factor, Span<Complex> x, int first = 0)
    {
        var n = x.Length;
        for (var j = first; j < n; j++)
        {
            x[j] = x[j].Times(1 / factor[j * n + j].Real);
            Blas.AddScaled(x[(j + 1)..], -x[j], factor[(j * n + j + 1)..]);
        }
    }

    /// <summary>x ← L⁻ᴴx, from the element <paramref name="first"/> on.</summary>
    public static void SolveUpper(ReadOnlySpan<Complex> factor, Span<Complex> x, int first = 0)
    {
        var n = x.Length;
        for (var j = n - 1; j >= first; j--)
            x[j] = (x[j] - Blas.Dot(factor.Slice(j * n + j + 1, n - j - 1), x[(j + 1)..])).Times(1 / factor[j * n + j].Real);
    }

    /// <summary>x ← A⁻¹x.</summary>
    public static void Solve(ReadOnlySpan<Complex> factor, Span<Complex> x)
    {
        SolveLower(factor, x);
        SolveUpper(factor, x);
    }

    /// <summary>inverse ← A⁻¹, exactly Hermitian. The two spans must not overlap.</summary>
    public static void Invert(Span<Complex> inverse, ReadOnlySpan<Complex> factor, int n)
    {
        Blas.SetIdentity(inverse, n);
        for (var j = 0; j < n; j++)
        {
            // L⁻¹ is zero above its diagonal, and the mirror gives the rest of the column.
            SolveLower(factor, inverse.Slice(j * n, n), first: j);
            SolveUpper(factor, inverse.Slice(j * n, n), first: j);
        }
        Blas.MirrorLower(inverse, n);
    }
}
