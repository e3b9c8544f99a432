using static System.FormattableString;

namespace Kbf.Research.Numerics;

/// <summary>A measured value with its 95% confidence interval.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Low">The interval's lower end; infinite where one trial cannot bound it.</param>
/// <param name="High">The interval's upper end.</param>
/// <param name="Trials">The trials behind it; 0 for a value that is computed, not drawn.</param>
public readonly record struct Measurement(double Value, double Low, double High, int Trials)
{
    /// <summary>Whether the value has no sampling error.</summary>
    public bool IsExact => Trials == 0;

    /// <summary>A value with no sampling error.</summary>
    public static Measurement Exact(double value) => new(value, value, value, 0);

    /// <summary>The mean of independent values, with Student's interval.</summary>
    public static Measurement MeanOf(IEnumerable<double> values)
    {
        var mean = default(RunningMean);
        foreach (var value in values)
            mean.Add(Require.Finite(value, "A value to average"));
        Require.That(mean.Count > 0, "There are no values to average.");
        return Around(mean.Mean, mean.SquaredError, mean.Count);
    }

    /// <summary>The value and its interval through a function that only rises or only falls.</summary>
    public Measurement Map(Func<double, double> monotonic)
    {
        double a = monotonic(Low), b = monotonic(High);
        return new(monotonic(Value), Math.Min(a, b), Math.Max(a, b), Trials);
    }

    /// <inheritdoc/>
    public override string ToString() => IsExact ? Invariant($"{Value:G4}") : Invariant($"{Value:G4} [{Low:G4}, {High:G4}]");

    internal static Measurement Around(double value, double squaredError, int trials)
    {
        var half = trials < 2 ? double.PositiveInfinity : StudentQuantile.Upper(trials - 1) * Math.Sqrt(Math.Max(squaredError, 0));
        return new(value, value - half, value + half, trials);
    }
}
