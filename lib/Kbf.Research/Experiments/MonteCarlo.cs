using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Experiments;

/// <summary>
/// Seeded trials on all cores. Each trial has its own random stream and shows every algorithm the same data,
/// so results depend on the seed alone. Memory does not grow with the number of trials.
/// </summary>
public static class MonteCarlo
{
    /// <summary>One metric's curve for each algorithm.</summary>
    public static Curves Run(
        IScene scene, IEnumerable<IAlgorithm> algorithms, Metric metric, int trials, long seed, TrialOptions? options = null) =>
        RunAll(scene, algorithms, [metric], trials, seed, options)[0];

    /// <summary>Several metrics from one pass over the trials, in the order given.</summary>
    public static IReadOnlyList<Curves> RunAll(
        IScene scene, IEnumerable<IAlgorithm> algorithms, IEnumerable<Metric> metrics, int trials, long seed, TrialOptions? options = null)
    {
        IAlgorithm[] methods = [.. algorithms];
        Metric[] measures = [.. metrics];
        Require.That(methods.Length > 0 && measures.Length > 0, "An experiment needs an algorithm and a metric.");
        var names = Array.ConvertAll(methods, method => method.Name);
        Curves.RequireDistinct(names);
        options ??= new();

        var totals = new CurveAccumulator[measures.Length];
        TrialLoop.Run(trials, seed, options, random =>
        {
            var data = scene.Draw(random);
            return Array.ConvertAll(methods, method => Measure(method, data, measures, options.Cancellation));
        }, probes =>
        {
            for (var m = 0; m < totals.Length; m++)
            {
                totals[m] ??= new(names, Array.ConvertAll(probes, probe => probe[m].Xs));
                totals[m].Add(Array.ConvertAll(probes, probe => probe[m].Values));
            }
        });
        return [.. measures.Select((metric, m) =>
            totals[m].ToCurves((metric.When as Sampling.Profile)?.XLabel ?? "Snapshot", metric.Name, metric.Scale))];
    }

    /// <summary>A metric against a setting of the scene. A metric with a course over time gives its last value.</summary>
    public static Curves Sweep(
        string xLabel, IEnumerable<double> xs, Func<double, IScene> scene, IEnumerable<IAlgorithm> algorithms, Metric metric,
        int trials, long seed, TrialOptions? options = null)
    {
        IAlgorithm[] methods = [.. algorithms];
        return SweepBoth(xLabel, xs, scene, _ => methods, metric, trials, seed, options);
    }

    /// <summary>A metric against a setting of the scene, of the algorithms, or of both. The algorithms keep their names.</summary>
    public static Curves SweepBoth(
        string xLabel, IEnumerable<double> xs, Func<double, IScene> scene, Func<double, IEnumerable<IAlgorithm>> algorithms, Metric metric,
        int trials, long seed, TrialOptions? options = null)
    {
        double[] points = [.. xs];
        Require.That(points.Length > 0, "A sweep needs a value to sweep over.");
        Require.That(metric.When is not (Sampling.Profile or Sampling.Points { Snapshots.Length: > 1 }),
            $"A sweep needs one value per trial, but '{metric}' has several.");
        var single = metric.When is Sampling.EveryStep { Accumulate: false } ? metric.AtEnd() : metric;
        options ??= new();
        var results = points.Select((x, i) => Run(scene(x), algorithms(x), single, trials, seed,
            options with { Progress = options.Progress is { } whole ? new PartProgress(whole, i, points.Length) : null })).ToArray();

        var curves = results.SelectMany((result, i) => result.All.Select(curve => (X: points[i], Curve: curve)))
            .GroupBy(point => point.Curve.Name, (name, all) =>
            {
                var measured = all.Where(point => point.Curve.Y.Count > 0).ToArray();
                return new Curve(name, measured.Select(point => point.X), measured.Select(point => point.Curve.Last));
            });
        return new(xLabel, metric.Name, curves, (a, b, x) =>
            results.ElementAtOrDefault(Array.IndexOf(points, x)) is { } result
            && result.All.FirstOrDefault(c => c.Name == a) is { X: [.., var end] }
                ? result.Correlation(a, b, end)
                : 0);
    }

    /// <summary>The mean of each number that a trial of your own returns. Take all its randomness from the generator it is given.</summary>
    public static IReadOnlyList<Measurement> Repeat(
        Func<SeededRandom, IEnumerable<double>> trial, int trials, long seed,
        MetricScale scale = MetricScale.Linear, TrialOptions? options = null)
    {
        RunningMean[]? means = null;
        TrialLoop.Run(trials, seed, options ?? new(), random => trial(random).ToArray(), values =>
        {
            means ??= new RunningMean[values.Length];
            Require.That(values.Length == means.Length, "Every trial must return the same number of values.");
            for (var i = 0; i < values.Length; i++)
                means[i].Add(Require.Finite(values[i], "A trial's value"));
        });
        return Array.ConvertAll(means!, mean => CurveAccumulator.Report(mean, scale));
    }

    /// <summary>The mean of each set of curves that a trial of your own returns, with intervals and paired differences.</summary>
    public static IReadOnlyList<Curves> Average(
        Func<SeededRandom, IEnumerable<Curves>> trial, int trials, long seed, TrialOptions? options = null)
    {
        (Curves First, CurveAccumulator Total)[]? sets = null;
        TrialLoop.Run(trials, seed, options ?? new(), random => trial(random).ToArray(), results =>
        {
            sets ??= Array.ConvertAll(results, first =>
                (first, new CurveAccumulator(
                    [.. first.All.Select(curve => curve.Name)], [.. first.All.Select(curve => curve.X.ToArray())])));
            Require.That(results.Length == sets.Length, "Every trial must return the same curves.");
            foreach (var (result, set) in results.Zip(sets))
                set.Total.Add([.. result.All.Select(curve => curve.Y.Select(y => Require.Finite(y.Value, curve.Name)).ToArray())]);
        });
        return Array.ConvertAll(sets!, set => set.Total.ToCurves(set.First.XLabel, set.First.YLabel, MetricScale.Linear));
    }

    private static MetricProbe[] Measure(IAlgorithm algorithm, Dataset data, Metric[] metrics, CancellationToken cancellation)
    {
        var run = new FilterRun(algorithm, data);
        var (filter, block) = (run.Filter, run.Filter.BlockLength);
        var probes = Array.ConvertAll(metrics, metric => new MetricProbe(metric, algorithm.Name, block, data.Snapshots.Count));
        var recorder = filter as IFilter<object>;
        for (var step = 1; step <= run.StepCount; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var needsRecord = false;
            foreach (var probe in probes)
                needsRecord |= probe.NeedsRecord && probe.IsDue(step);
            var record = needsRecord ? recorder?.StepAndRecord(run.Block(step)) : null;
            if (record is null)
                filter.Step(run.Block(step));

            var moment = new Moment(filter, data, step * block) { Record = record };
            foreach (var probe in probes)
            {
                if (probe.IsDue(step))
                    probe.Measure(moment, step);
            }
        }
        return probes;
    }

    private sealed class PartProgress(IProgress<double> whole, int part, int parts) : IProgress<double>
    {
        public void Report(double value) => whole.Report((part + value) / parts);
    }
}
