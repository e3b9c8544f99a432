using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>A matrix L with LLᴴ = P, where P = UDUᴴ. Each exists for a singular P too.</summary>
public enum SigmaRoot
{
    /// <summary>U√D, with each eigenvector's first element real and positive.</summary>
    Eigen,

    /// <summary>U√D Uᴴ.</summary>
    Hermitian,

    /// <summary>The lower triangular root with a real diagonal.</summary>
    Cholesky,

    /// <summary>
    /// Not in the paper: U√D with each column d turned so that wᴴd is real. The constraints are real, so sigma points see
    /// only the real part of wᴴd; with any other root the filter misses part of the norm's slope.
    /// </summary>
    Aligned,
}

/// <summary>Finds a <see cref="SigmaRoot"/> of a positive semi-definite matrix without allocating.</summary>
internal sealed class CovarianceRoot(int size, SigmaRoot kind)
{
    // Relative to the largest eigenvalue: what is clipped to zero, and how negative one may be before P counts as broken.
    private const double Rounding = 1e-14, MostNegative = -1e-6;

    // Eigenvalues within this share of each other count as one repeated value.
    private const double Repeated = 1e-9;

    private readonly EigenSolver eigen = new(size);

    /// <summary>False if the matrix is not finite, or indefinite beyond rounding.</summary>
    public bool TryFind(Span<Complex> root, ReadOnlySpan<Complex> covariance, ReadOnlySpan<Complex> weights)
    {
        if (!eigen.TryDecompose(covariance) || eigen.Values[0] < MostNegative * eigen.Values[^1] - Rounding)
            return false;
        var values = eigen.Values;
        root.Clear();
        for (var j = 0; j < size; j++)
        {
            var deviation = values[j] > Rounding * values[^1] ? Math.Sqrt(values[j]) : 0;
            if (kind == SigmaRoot.Hermitian)
                Blas.AddOuterProduct(root, deviation, eigen.Vector(j), eigen.Vector(j));
            else
                Blas.Scale(root.Slice(j * size, size), deviation, eigen.Vector(j));
        }

        if (kind == SigmaRoot.Cholesky)
            Triangularise(root);

        // Rounding picks the basis of a repeated eigenvalue, and the first P has one. The filter's course depends on
        // that basis, so fix it: otherwise the same data at another scale gives other weights.
        for (int first = 0, end = 1; kind is SigmaRoot.Eigen or SigmaRoot.Aligned && end <= size; end++)
        {
            if (end < size && values[end] - values[end - 1] <= Repeated * values[end])
                continue;
            Triangularise(root[(first * size)..(end * size)]);
            first = end;
        }
        for (var j = 0; kind == SigmaRoot.Aligned && j < size; j++)
        {
            var column = root.Slice(j * size, size);
            var overlap = Blas.Dot(weights, column);
            if (overlap.SquaredMagnitude() > 1e-20 * Blas.SquaredNorm(weights) * Blas.SquaredNorm(column))
                MakeReal(column, overlap);
        }
        return true;
    }

    private static void MakeReal(Span<Complex> column, Complex part)
    {
        var turn = Complex.Conjugate(part) / Math.Sqrt(part.SquaredMagnitude());
        foreach (ref var value in column)
            value *= turn;
    }

    // Mixes the columns by plane rotations, which leave LLᴴ as it is, until each starts lower than the last, with a positive value.
    private void Triangularise(Span<Complex> columns)
    {
        var negligible = 1e-24 * Blas.SquaredNorm(columns);
        for (var row = 0; row < size && !columns.IsEmpty; row++)
        {
            var pivot = columns[..size];
            for (var start = size; start < columns.Length; start += size)
                Eliminate(pivot, columns.Slice(start, size), row, negligible);
            if (pivot[row].SquaredMagnitude() <= negligible)
                continue;
            MakeReal(pivot, pivot[row]);
            columns = columns[size..];
        }
    }

    private static void Eliminate(Span<Complex> pivot, Span<Complex> other, int row, double negligible)
    {
        if (other[row].SquaredMagnitude() <= negligible)
            return;
        var radius = Math.Sqrt(pivot[row].SquaredMagnitude() + other[row].SquaredMagnitude());
        Complex cosine = pivot[row] / radius, sine = other[row] / radius;
        for (var i = row; i < pivot.Length; i++)
            (pivot[i], other[i]) =
                (Complex.Conjugate(cosine) * pivot[i] + Complex.Conjugate(sine) * other[i], cosine * other[i] - sine * pivot[i]);
    }
}
