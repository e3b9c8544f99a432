using Kbf.Research.Filtering;
using static System.FormattableString;

namespace Kbf.Research.Metrics;

/// <summary>Tests whether whitened errors have unit variance: NIS for the innovations, NEES for the estimates.</summary>
internal sealed class ErrorSizeTest(int stepCount)
{
    public const string NisName = "Normalised innovation squared", NeesName = "Normalised estimation error squared";

    public const int MostPoints = 2000;

    private readonly int blockLength = Math.Max(1, (stepCount + MostPoints - 1) / MostPoints);
    private readonly List<Block> blocks = [];
    private double sumOfSquares;
    private int inBand;
    private bool isComplex;

    public int Count { get; private set; }

    private double Mean => blocks.Sum(block => block.Energy) / Count;

    private double Expected => blocks.Sum(block => block.Rank) / Count;

    private double Freedom => (isComplex ? 2 : 1) * Expected * Count;

    public void Add(int step, WhitenedError? error)
    {
        if (error is null)
            return;
        if (Count++ % blockLength == 0)
            blocks.Add(default);
        var (energy, last) = (error.Energy, blocks[^1]);
        blocks[^1] = new(step, last.Count + 1, last.Energy + energy, last.Rank + error.Rank);
        sumOfSquares += energy * energy;
        inBand += energy >= error.Quantile(0.025) && energy <= error.Quantile(0.975) ? 1 : 0;
        isComplex = error.IsComplex;
    }

    /// <summary>A right filter's innovations are independent, so their sum is χ² too.</summary>
    public Diagnostic OfInnovations() => Result(NisName, stepsPerSample: 1,
        "The innovations are as large as the filter expects",
        "The innovations are larger than the filter expects: it is overconfident. Raise R or Q, or look for outliers and a wrong model",
        "The innovations are smaller than the filter expects: it is too cautious. Lower R or Q");

    /// <summary>Even a right filter's errors are correlated over time, so a run holds fewer independent values than steps.</summary>
    public Diagnostic OfEstimates() => Result(NeesName, CorrelationTime(),
        "The errors are as large as P says",
        "The errors are larger than P says: the filter is overconfident. Raise Q or R, or look for a bias",
        "The errors are smaller than P says: the filter is better than it believes. Lower Q or R");

    private Diagnostic Result(string name, double stepsPerSample, string right, string tooLarge, string tooSmall)
    {
        var (mean, expected, freedom) = (Mean, Expected, Freedom / stepsPerSample);
        double low = expected * WhitenedError.MeanSquareQuantile(freedom, Diagnosing.Level / 2);
        double high = expected * WhitenedError.MeanSquareQuantile(freedom, 1 - Diagnosing.Level / 2);
        var passed = mean >= low && mean <= high;
        var reading =
            Invariant($"{(passed ? right : mean < low ? tooSmall : tooLarge)}. The mean is {mean:G4}, where {low:G4} to {high:G4} ")
            + Invariant($"is expected for {expected:G4} {(isComplex ? "complex" : "real")} {(expected == 1 ? "value" : "values")}; ")
            + Invariant($"{100.0 * inBand / Count:0}% of the steps lie in their 95% band.");
        return new(name, passed ? DiagnosticOutcome.Passed : DiagnosticOutcome.Flagged, reading)
        {
            Value = mean,
            Low = low,
            High = high,
            Course = Course(stepsPerSample),
        };
    }

    private DiagnosticPoint[] Course(double stepsPerSample)
    {
        var bands = blocks.Select(block => (block.Rank, block.Count)).Distinct().ToDictionary(size => size, size =>
        {
            var freedom = (isComplex ? 2 : 1) * size.Rank / Math.Min(stepsPerSample, size.Count);
            return (Low: WhitenedError.MeanSquareQuantile(freedom, 0.025), High: WhitenedError.MeanSquareQuantile(freedom, 0.975));
        });
        return [.. from block in blocks
                   let band = bands[(block.Rank, block.Count)]
                   let expected = block.Rank / block.Count
                   select new DiagnosticPoint(block.LastStep, block.Energy / block.Count, band.Low * expected, band.High * expected)];
    }

    /// <summary>The sum of the autocorrelation over all lags, cut off where it first turns negative.</summary>
    private double CorrelationTime()
    {
        var mean = Mean;
        double[] offsets = [.. blocks.Select(block => block.Energy / block.Count - mean)];
        var sum = Autocovariance(0);
        for (var lag = 1; lag < offsets.Length && Autocovariance(lag) is > 0 and var covariance; lag++)
            sum += 2 * covariance;
        var time = blockLength * sum / (sumOfSquares / Count - mean * mean);
        return time > 1 ? Math.Min(time, Count) : 1;

        double Autocovariance(int lag) =>
            Enumerable.Range(lag, offsets.Length - lag).Sum(i => offsets[i] * offsets[i - lag]) / offsets.Length;
    }

    private readonly record struct Block(int LastStep, int Count, double Energy, double Rank);
}
