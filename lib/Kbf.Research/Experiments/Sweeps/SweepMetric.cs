using Kbf.Research.Metrics;

namespace Kbf.Research.Experiments;

/// <summary>A metric of a sweep: one number per trial, under a label that says when it is measured.</summary>
/// <param name="Label">The name in results.csv.</param>
/// <param name="Metric">What is measured.</param>
/// <param name="Timed">The metric with its time of measurement, for a scene of so many snapshots.</param>
internal sealed record SweepMetric(string Label, Metric Metric, Func<Metric, int, Metric> Timed)
{
    private static readonly (string Name, Metric Metric, bool IsFinal)[] Known =
    [
        ("sinr", Metric.Sinr, true),
        ("weight-norm", Metric.SquaredWeightNorm, true),
        ("mse", Metric.Mse, false),
        ("direction-rmse", Metric.DirectionRmse, false),
        ("resolved", Metric.Resolved, false),
    ];

    public static IEnumerable<string> Names => Known.Select(known => known.Name);

    public static SweepMetric Read(SpecValue entry)
    {
        var named = entry.IsText ? entry : entry.WithKeys("name", "at", "from", "to")["name"];
        var (name, metric, isFinal) = Array.Find(Known, known => known.Name == named.Text());
        if (name is null)
            throw named.Expected($"one of {string.Join(", ", Names)}");
        if (entry.IsText || entry.Members().Length == 1)
            return new(name, metric, (m, _) => isFinal ? m.AtEnd() : m.AveragedOver());
        if (entry.Optional("at") is { } at)
        {
            if (entry.Members().Length > 2)
                throw entry.Wrong("can have 'at', or 'from' and 'to', but not both");
            var snapshot = at.IsText && at.Text() == "end" ? null : Snapshot(at);
            return new($"{name} at {Word(snapshot)}", metric, (m, _) => snapshot is null ? m.AtEnd() : m.At(snapshot.Value));
        }
        var (first, last) = (Snapshot(entry.Optional("from")) ?? 1, Snapshot(entry.Optional("to")));
        return new($"{name} from {first} to {Word(last)}", metric, (m, count) => m.AveragedOver((first, last ?? count)));

        static int? Snapshot(SpecValue? value) => (int?)value?.Whole(1, int.MaxValue);

        static string Word(int? snapshot) => snapshot is null ? "end" : $"{snapshot}";
    }

    /// <summary>A trial's value before any root or logarithm, which must wait for the mean.</summary>
    public Metric PerTrial(int snapshotCount) => Timed(Metric.Scaled(MetricScale.Linear, Label), snapshotCount);
}
