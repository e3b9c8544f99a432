namespace Kbf.Research.Metrics;

/// <summary>When a metric is measured during a run, and how its values become the points of a curve.</summary>
internal abstract record Sampling
{
    public sealed record EveryStep(bool Accumulate) : Sampling;

    /// <summary>At these snapshots; with none, at the end.</summary>
    public sealed record Points(int[] Snapshots) : Sampling;

    /// <summary>The mean over these spans of snapshots; with none, over the whole run.</summary>
    public sealed record Mean((int First, int Last)[] Spans) : Sampling;

    public sealed record Profile(string XLabel, double[] Xs, Func<Moment, IEnumerable<double>> Measure) : Sampling;
}
