namespace Kbf.Research.Metrics;

/// <summary>A number to measure on a running filter, and when: by default after every step. Time is in snapshots, counted from 1.</summary>
public sealed partial record Metric
{
    private Metric(string name, Func<Moment, double?> measure, MetricScale scale) => (Name, Measure, Scale) = (name, measure, scale);

    /// <summary>The name with its unit, as on an axis.</summary>
    public string Name { get; private init; }

    /// <summary>How the mean over trials is reported.</summary>
    public MetricScale Scale { get; private init; }

    internal Func<Moment, double?> Measure { get; }

    internal bool NeedsRecord { get; private init; }

    internal Sampling When { get; private init; } = new Sampling.EveryStep(Accumulate: false);

    /// <summary>Your own metric. Return null where there is no value: that trial is then left out of that point.</summary>
    public static Metric Of(string name, Func<Moment, double?> measure, MetricScale scale = MetricScale.Linear) =>
        new(name, measure, scale);

    /// <summary>A metric read from the step record. An algorithm with another type of record has no value.</summary>
    public static Metric OfStep<TStep>(string name, Func<TStep, double> measure, MetricScale scale = MetricScale.Linear) =>
        new(name, moment => moment.Record is TStep step ? measure(step) : null, scale) { NeedsRecord = true };

    /// <summary>A curve over something other than time, such as a beam pattern, measured after the last step.</summary>
    public static Metric Profile(
        string name, string xLabel, IEnumerable<double> xs,
        Func<Moment, IEnumerable<double>> measure, MetricScale scale = MetricScale.Linear) =>
        new(name, _ => null, scale) { When = new Sampling.Profile(xLabel, [.. xs], measure) };

    /// <summary>This metric only at some snapshots, each time from the last step completed by then.</summary>
    public Metric At(params int[] snapshots) => Sampled(new Sampling.Points([.. snapshots.Distinct().Order()]));

    /// <summary>This metric only after the last step.</summary>
    public Metric AtEnd() => Sampled(new Sampling.Points([]));

    /// <summary>One value per trial: the mean over the steps that end within these spans of snapshots, or over all steps.</summary>
    public Metric AveragedOver(params (int First, int Last)[] spans) => Sampled(new Sampling.Mean([.. spans]));

    /// <summary>The running sum of this metric over the steps.</summary>
    public Metric Accumulated() => Sampled(new Sampling.EveryStep(Accumulate: true));

    /// <summary>This metric under another name.</summary>
    public Metric Named(string name) => this with { Name = name };

    /// <summary>This metric on another scale, under a name that says so.</summary>
    internal Metric Scaled(MetricScale scale, string name) => this with { Scale = scale, Name = name };

    /// <inheritdoc/>
    public override string ToString() => Name;

    private Metric Sampled(Sampling when)
    {
        Require.That(When is not Sampling.Profile, $"'{Name}' is a profile after the last step, and has no course over time.");
        return this with { When = when };
    }
}
