using Kbf.Research.Metrics;
using Kbf.Research.Numerics;

namespace Kbf.Research.Experiments;

/// <summary>Running means of several curves over trials, and the co-moments between them that paired intervals need.</summary>
internal sealed class CurveAccumulator
{
    // What a mean of exactly zero is shown as, so that it stays finite.
    private const double LeastPower = 1e-30;

    private readonly string[] names;
    private readonly double[][] xs;
    private readonly RunningMean[][] means;
    private readonly Dictionary<(int First, int Second), double[]> coMoments = [];
    private int trials;

    public CurveAccumulator(string[] names, double[][] xs)
    {
        (this.names, this.xs) = (names, xs);
        means = Array.ConvertAll(xs, x => new RunningMean[x.Length]);
        for (var a = 0; a < names.Length; a++)
        {
            for (var b = a + 1; b < names.Length; b++)
            {
                if (xs[a].AsSpan().SequenceEqual(xs[b]))
                    coMoments[(a, b)] = new double[xs[a].Length];
            }
        }
    }

    /// <summary>Adds one trial's values by curve and point, with NaN where there is none.</summary>
    public void Add(double[][] values)
    {
        Require.That(values.Select(curve => curve.Length).SequenceEqual(xs.Select(x => x.Length)),
            "Every trial must have the same length.");
        trials++;
        foreach (var ((a, b), moment) in coMoments)
        {
            for (var i = 0; i < moment.Length; i++)
                moment[i] += (values[a][i] - means[a][i].Mean) * (values[b][i] - means[b][i].Mean) * (trials - 1) / trials;
        }
        for (var curve = 0; curve < values.Length; curve++)
        {
            for (var i = 0; i < values[curve].Length; i++)
            {
                if (!double.IsNaN(values[curve][i]))
                    means[curve][i].Add(values[curve][i]);
            }
        }
    }

    public Curves ToCurves(string xLabel, string yLabel, MetricScale scale) => new(xLabel, yLabel, names.Select((name, curve) =>
    {
        var points = Enumerable.Range(0, xs[curve].Length).Where(i => means[curve][i].Count > 0).ToArray();
        return new Curve(name, points.Select(i => xs[curve][i]), points.Select(i => Report(means[curve][i], scale)));
    }), Correlation);

    public static Measurement Report(RunningMean mean, MetricScale scale)
    {
        var linear = Measurement.Around(mean.Mean, mean.SquaredError, mean.Count);
        if (scale != MetricScale.Decibels)
            return scale == MetricScale.Root ? linear.Map(square => Math.Sqrt(Math.Max(square, 0))) : linear;

        // To first order, because the linear interval can reach below zero.
        double power = Math.Max(mean.Mean, LeastPower), slope = 10 / Math.Log(10) / power;
        return Measurement.Around(10 * Math.Log10(power), slope * slope * mean.SquaredError, mean.Count);
    }

    // Zero where it is unknown: a curve from elsewhere, or a point that some trial lacks.
    private double Correlation(string first, string second, double x)
    {
        int a = Array.IndexOf(names, first), b = Array.IndexOf(names, second);
        if (a == b || !coMoments.TryGetValue((Math.Min(a, b), Math.Max(a, b)), out var moment)
            || Array.IndexOf(xs[a], x) is not (>= 0 and var i))
            return first == second ? 1 : 0;
        var correlation = moment[i] / (trials - 1) / trials / Math.Sqrt(means[a][i].SquaredError * means[b][i].SquaredError);
        return double.IsFinite(correlation) ? correlation : 0;
    }
}
