using System.Collections.Concurrent;
using Kbf.Research.Numerics;
using MathNet.Numerics.Distributions;

namespace Kbf.Research.Filtering;

/// <summary>
/// An error divided by the root of the covariance that the filter gives it. If the filter is right, it has unit variance.
/// </summary>
/// <param name="Values">The whitened error.</param>
/// <param name="Rank">The covariance's rank, which is the mean of <see cref="Energy"/> for a filter that is right.</param>
/// <param name="IsComplex">Whether each value has two degrees of freedom.</param>
internal sealed record WhitenedError(Complex[] Values, int Rank, bool IsComplex)
{
    private const double Rounding = 1e-13;

    private static readonly ConcurrentDictionary<(int, double), double> Quantiles = new();

    /// <summary>eᴴS⁻¹e.</summary>
    public double Energy => Blas.SquaredNorm(Values);

    /// <summary>The real degrees of freedom: <see cref="Energy"/> / <see cref="Rank"/> is distributed as χ² over them.</summary>
    public int Freedom => IsComplex ? 2 * Rank : Rank;

    /// <summary>The step's innovation; null unless it has one with a covariance that fits.</summary>
    public static WhitenedError? OfInnovation(StepValues values) => Of(values["Innovation"], values["InnovationCovariance"]);

    /// <param name="error">A vector or one number.</param>
    /// <param name="covariance">A matrix, a vector of variances, or one variance for all.</param>
    public static WhitenedError? Of(FieldValue? error, FieldValue? covariance)
    {
        if (error is not { Columns: 1, Rows: > 0 and var n } || covariance is null || Blas.IndexOfNonFinite(covariance.Values) >= 0)
            return null;
        var whitened = error.Values.ToArray();
        var rank = covariance.Columns == 1 && (covariance.Rows == n || covariance.Shape is [])
            ? DivideByDeviations(whitened, covariance.Values)
            : covariance.Columns == n && covariance.Rows == n ? DivideByRoot(whitened, covariance)
            : 0;
        return rank == 0 ? null : new(whitened, rank, error.IsComplex);
    }

    /// <summary>A quantile of χ² over its degrees of freedom, which has the mean 1.</summary>
    public static double MeanSquareQuantile(double freedom, double probability)
    {
        // Wilson and Hilferty's cube is good to four digits here, and the exact inverse is slow.
        if (freedom > 1000)
            return Math.Pow(1 - 2 / (9 * freedom) + Normal.InvCDF(0, 1, probability) * Math.Sqrt(2 / (9 * freedom)), 3);
        return ChiSquared.InvCDF(freedom, probability) / freedom;
    }

    /// <summary>A quantile of <see cref="Energy"/> for a filter that is right.</summary>
    public double Quantile(double probability) =>
        Rank * Quantiles.GetOrAdd((Freedom, probability), key => MeanSquareQuantile(key.Item1, key.Item2));

    private static int DivideByDeviations(Complex[] error, Complex[] variances)
    {
        var rank = 0;
        for (var i = 0; i < error.Length; i++)
        {
            var variance = variances[i % variances.Length].Real;
            error[i] = variance > 0 ? error[i] / Math.Sqrt(variance) : 0;
            rank += variance > 0 ? 1 : 0;
        }
        return rank;
    }

    private static int DivideByRoot(Complex[] error, FieldValue covariance)
    {
        // Row-major values of a Hermitian matrix are its column-major ones, conjugated.
        var factor = Array.ConvertAll(covariance.Values, Complex.Conjugate);
        if (Cholesky.TryFactor(factor, error.Length, Rounding))
        {
            Cholesky.SolveLower(factor, error);
            return error.Length;
        }

        var (values, vectors) = Hermitian.Eigen(Matrix<Complex>.Build.DenseOfRowMajor(error.Length, error.Length, covariance.Values));
        var along = vectors.ConjugateTransposeThisAndMultiply(Vector<Complex>.Build.Dense(error)).ToArray();
        var rank = DivideByDeviations(along, [.. values.Select(value => (Complex)(value > Rounding * values[^1] ? value : 0))]);
        (vectors * Vector<Complex>.Build.Dense(along)).ToArray().CopyTo(error, 0);
        return rank;
    }
}
