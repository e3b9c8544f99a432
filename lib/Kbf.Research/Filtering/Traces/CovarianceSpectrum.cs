using Kbf.Research.Numerics;
using static System.FormattableString;

namespace Kbf.Research.Filtering;

/// <summary>The eigenvalues of a filter's P, largest first; NaN if P is not finite.</summary>
internal sealed record CovarianceSpectrum(double[] Values)
{
    /// <summary>Past this condition number fewer than four digits of the smallest eigenvalue are right.</summary>
    public const double BadCondition = 1e12;

    private const double IndefiniteShare = 1e-9, AffordableWork = 3e8, FixedWork = 1000;

    /// <summary>The largest eigenvalue over the smallest; infinite unless that is above 0.</summary>
    public double Condition => Values[^1] > 0 ? Values[0] / Values[^1] : double.PositiveInfinity;

    /// <summary>Whether P is no covariance, even allowing for rounding.</summary>
    public bool IsBroken => !(Values[^1] >= -IndefiniteShare * Math.Abs(Values[0]));

    public string Reading => double.IsNaN(Values[0]) ? "P is not finite"
        : IsBroken ? Invariant($"P is indefinite: its eigenvalues run from {Values[^1]:G3} to {Values[0]:G3}")
        : Condition > 1e15 ? "P is singular to rounding"
        : Condition < 1e4 ? Invariant($"P has the condition number {Condition:0.#}")
        : Invariant($"P has the condition number {Condition:0.#e0}");

    /// <summary>P after the step's update, or where the record has none, before it.</summary>
    public static FieldValue? CovarianceOf(StepValues values) => values["PosteriorCovariance"] ?? values["PriorCovariance"];

    /// <summary>The spectrum of a square matrix, a vector of variances or one variance; null for anything else.</summary>
    public static CovarianceSpectrum? Of(FieldValue? covariance)
    {
        if (covariance is not { Rows: > 0 and var n } || (covariance.Columns != 1 && covariance.Columns != n))
            return null;
        if (Blas.IndexOfNonFinite(covariance.Values) >= 0)
            return new([.. Enumerable.Repeat(double.NaN, n)]);
        if (covariance.Columns == 1)
            return new([.. covariance.Values.Select(variance => variance.Real).OrderDescending()]);
        var solver = new EigenSolver(n);
        var values = solver.TryFindValues(covariance.Values) ? solver.Values.ToArray() : [.. Enumerable.Repeat(double.NaN, n)];
        Array.Reverse(values);
        return new(values);
    }

    /// <summary>Every how many steps P is examined, so that eigenvalues add no more than seconds to a long run.</summary>
    public static int Stride(TraceContent content)
    {
        var size = content.Read(content.Steps.TakeLast(1)).Select(values => CovarianceOf(values)?.Rows ?? 0).FirstOrDefault();
        return (int)Math.Max(1, Math.Ceiling((Math.Pow(size, 3) + FixedWork) * content.Steps.Count / AffordableWork));
    }
}
