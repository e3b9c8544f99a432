using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using static System.FormattableString;

namespace Kbf.Research.Metrics;

/// <summary>
/// A portmanteau test on each element of the whitened innovation. Each lag's sum of products is divided by the sum of their
/// squares, so the test keeps its level when the innovation's size is wrong or changes, which is the business of NIS.
/// </summary>
internal sealed class WhitenessTest
{
    public const string Name = "Innovation whiteness";

    private const int Lags = 10, LeastSteps = 5 * Lags;

    private readonly Complex[]?[] earlier = new Complex[Lags][];
    private Complex[,] products = new Complex[Lags, 0];
    private double[,] squares = new double[Lags, 0];
    private double[] energies = [];
    private int stepCount, count;
    private bool isComplex;

    /// <summary>Takes every step in turn; null for one that has no innovation.</summary>
    public void Add(WhitenedError? error)
    {
        if (error is not null && count == 0)
        {
            var size = error.Values.Length;
            (products, squares, energies, isComplex) = (new Complex[Lags, size], new double[Lags, size], new double[size], error.IsComplex);
        }
        var now = error?.Values.Length == energies.Length ? error.Values : null;
        for (var i = 0; now is not null && i < now.Length; i++)
        {
            energies[i] += now[i].SquaredMagnitude();
            for (var lag = 0; lag < Lags; lag++)
            {
                var product = now[i] * Complex.Conjugate(earlier[(stepCount + Lags - 1 - lag) % Lags]?[i] ?? 0);
                products[lag, i] += product;
                squares[lag, i] += product.SquaredMagnitude();
            }
        }
        earlier[stepCount++ % Lags] = now;
        count += now is null ? 0 : 1;
    }

    public Diagnostic Result()
    {
        int[] live = [.. Enumerable.Range(0, energies.Length).Where(i => Enumerable.Range(0, Lags).All(lag => squares[lag, i] > 0))];
        if (count < LeastSteps || live is [])
            return Diagnosing.Skipped(Name, $"Needs at least {LeastSteps} steps with an innovation that is not zero.");

        var freedom = (isComplex ? 2 : 1) * live.Length;
        var lags = Enumerable.Range(0, Lags).ToArray();
        var statistic = lags.Average(lag => live.Average(i => products[lag, i].SquaredMagnitude() / squares[lag, i]));
        var limit = WhitenedError.MeanSquareQuantile(freedom * Lags, 1 - Diagnosing.Level);
        var band = Math.Sqrt(WhitenedError.MeanSquareQuantile(freedom, 0.95) / count);
        var course = Array.ConvertAll(lags, lag =>
            new DiagnosticPoint(lag + 1, Math.Sqrt(live.Average(i => (products[lag, i] / energies[i]).SquaredMagnitude())), 0, band));
        var worst = course.MaxBy(point => point.Value);
        var finding = statistic <= limit
            ? "The innovations are white: nothing in them could have been predicted"
            : "The innovations are correlated over time: the filter lags or chases noise. Change Q against R, or add what the model lacks";
        return new(Name, statistic <= limit ? DiagnosticOutcome.Passed : DiagnosticOutcome.Flagged,
            Invariant($"{finding}. Over {Lags} lags the statistic is {statistic:G3}, where up to {limit:G3} is expected; ")
            + Invariant($"the largest correlation is {worst.Value:G2}, at lag {worst.X}."))
        {
            Value = statistic,
            Low = 0,
            High = limit,
            Course = course,
        };
    }
}
