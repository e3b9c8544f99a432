using Kbf.Research.Filtering;

namespace Kbf.Research.Metrics;

/// <summary>One metric's values during one run of one algorithm. NaN marks a point that has no value.</summary>
internal sealed class MetricProbe
{
    private readonly Metric metric;
    private readonly string algorithm;
    private readonly int block, stepCount;
    private double sum;
    private int count;

    public MetricProbe(Metric metric, string algorithm, int block, int snapshotCount)
    {
        (this.metric, this.algorithm, this.block, stepCount) = (metric, algorithm, block, snapshotCount / block);
        Xs = metric.When switch
        {
            Sampling.EveryStep => [.. Enumerable.Range(1, stepCount).Select(step => (double)step * block)],
            Sampling.Points { Snapshots: [_, ..] chosen } => Array.ConvertAll(chosen, t => (double)Within(t, block)),
            Sampling.Profile profile => profile.Xs,
            _ => [snapshotCount],
        };
        foreach (var (first, last) in (metric.When as Sampling.Mean)?.Spans ?? [])
            Within(last, Within(first, 1));
        Values = new double[Xs.Length];
        Array.Fill(Values, double.NaN);

        int Within(int snapshot, int least) =>
            Require.Between(snapshot, least, snapshotCount, $"A snapshot at which to measure '{metric}'");
    }

    public double[] Xs { get; }

    public double[] Values { get; }

    public bool NeedsRecord => metric.NeedsRecord;

    public bool IsDue(int step) => metric.When switch
    {
        Sampling.EveryStep => true,
        Sampling.Points => count < Xs.Length && (int)Xs[count] / block == step,
        Sampling.Mean mean => Covers(mean.Spans, step * block),
        _ => step == stepCount,
    };

    public void Measure(in Moment moment, int step)
    {
        if (metric.When is Sampling.Profile profile)
        {
            double[] values = [.. profile.Measure(moment).Select(value => Checked(value, step))];
            Require.That(values.Length == Xs.Length, $"'{metric}' gave {values.Length} values for {Xs.Length} points.");
            values.CopyTo(Values, 0);
            return;
        }

        var value = metric.Measure(moment) is { } measured ? Checked(measured, step) : double.NaN;
        switch (metric.When)
        {
            case Sampling.EveryStep every:
                Values[step - 1] = every.Accumulate ? sum += value : value;
                break;
            case Sampling.Points:
                while (IsDue(step))
                    Values[count++] = value;
                break;
            case Sampling.Mean when !double.IsNaN(value):
                Values[0] = (sum += value) / ++count;
                break;
        }
    }

    private static bool Covers((int First, int Last)[] spans, int snapshot)
    {
        foreach (var (first, last) in spans)
        {
            if (first <= snapshot && snapshot <= last)
                return true;
        }
        return spans.Length == 0;
    }

    private double Checked(double value, int step) =>
        double.IsFinite(value) ? value : throw FilterFailedException.NotFinite(algorithm, step, $"'{metric}'");
}
