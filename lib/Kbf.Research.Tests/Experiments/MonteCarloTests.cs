using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using MathNet.Numerics.Statistics;

namespace Kbf.Research.Tests.Experiments;

public class MonteCarloTests
{
    private static readonly Scene Scene = new()
    {
        Array = NarrowbandArray.Line(4),
        Sources = [new(Direction.FromBroadside(0), 1), new(Direction.FromBroadside(40), 10)],
        SnapshotCount = 30,
        Toward = [Direction.FromBroadside(0)],
    };

    private static readonly IAlgorithm[] Pair = [Kfb.Static with { Name = "a" }, Kfb.Static with { Name = "b", OutputVariance = 30 }];

    private sealed class Progress(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }

    private sealed class TwoWeights : IAlgorithm, IFilter
    {
        public string Name => "Two weights";

        public ReadOnlySpan<Complex> Weights => new Complex[] { 1, 1 };

        public IFilter Start(Setup setup) => this;

        public void Step(ReadOnlySpan<Complex> snapshots)
        {
        }
    }

    private static double[] Errors(IAlgorithm algorithm, int trial)
    {
        var data = Scene.Draw(seed: 5, trial);
        return [.. (algorithm.Run(data).Output - data.Truth.DesiredSignal).Select(error => error.SquaredMagnitude())];
    }

    [Fact]
    public void Results_depend_on_the_seed_and_not_on_the_threads()
    {
        Measurement[] Run(int seed, int threads) =>
            [.. MonteCarlo.Run(Scene, Pair, Metric.Sinr, 37, seed, new() { Threads = threads }).All.SelectMany(curve => curve.Y)];
        Assert.Equal(Run(1, 1), Run(1, 2));
        Assert.Equal(Run(1, 1), Run(1, 7));
        Assert.NotEqual(Run(1, 1), Run(2, 1));
    }

    [Fact]
    public void Each_way_of_sampling_equals_a_loop_by_hand()
    {
        var errors = Enumerable.Range(1, 10).Select(trial => Errors(Pair[0], trial)).ToArray();
        var mse = Metric.Mse;
        var results = MonteCarlo.RunAll(Scene, Pair,
            [mse, mse.At(7, 20), mse.AveragedOver((3, 5), (9, 9)), mse.Accumulated(), mse.AtEnd()], 10, 5);
        Close.To(Enumerable.Range(0, 30).Select(t => errors.Average(e => e[t])), results[0]["a"].Y.Select(y => y.Value));
        Assert.Equal([results[0]["a"].At(7), results[0]["a"].At(20)], results[1]["a"].Y);
        Close.To(errors.Average(e => (e[2] + e[3] + e[4] + e[8]) / 4), results[2]["a"].Last.Value);
        Close.To(errors.Average(e => e.Sum()), results[3]["a"].Last.Value);
        Assert.Equal(results[0]["a"].Last, results[4]["a"].Last);

        // Student's t for 9 degrees of freedom, from tables.
        Close.To(2.262157 * errors.Select(e => e[29]).StandardDeviation() / Math.Sqrt(10),
            results[4]["a"].Last.High - results[4]["a"].Last.Value, 1e-6);
    }

    [Fact]
    public void A_difference_has_the_interval_of_the_paired_differences()
    {
        var expected = Measurement.MeanOf(Enumerable.Range(1, 12).Select(trial => Errors(Pair[0], trial)[^1] - Errors(Pair[1], trial)[^1]));
        var swept = MonteCarlo.Sweep("x", [3], _ => Scene, Pair, Metric.Mse, 12, 5);
        foreach (var curves in new[] { MonteCarlo.Run(Scene, Pair, Metric.Mse, 12, 5), swept })
        {
            var actual = curves.Difference("a", "b").Last;
            Close.To([expected.Value, expected.Low, expected.High], [actual.Value, actual.Low, actual.High], 1e-9);
        }
    }

    [Fact]
    public void Intervals_cover_the_truth_95_times_in_100()
    {
        var covered = Enumerable.Range(1, 2000).Count(seed =>
            MonteCarlo.Repeat(random => [3 + random.Gaussian()], 5, seed, options: new() { Threads = 1 })[0] is { Low: <= 3, High: >= 3 });
        Assert.InRange(covered / 2000.0, 0.95 - 0.02, 0.95 + 0.02);
    }

    [Fact]
    public void Sample_matrix_inversion_loses_what_Reed_Mallett_and_Brennan_predict()
    {
        // With a negligible signal the mean SINR is the optimum times (K − M + 2)/(K + 1).
        var scene = Scene with { Sources = [new(Direction.FromBroadside(0), 1e-6)], SnapshotCount = 8 };
        var sinr = MonteCarlo.Run(scene, [new Lcmp()], Metric.Sinr.AtEnd(), 2000, 1)["LCMP"].Last;
        Assert.Equal(10 * Math.Log10(4e-6 * 6 / 9), sinr.Value, sinr.High - sinr.Low);
    }

    [Fact]
    public void Progress_rises_to_one_and_cancellation_stops_the_run()
    {
        List<double> seen = [];
        MonteCarlo.Sweep("x", [1, 2], _ => Scene, Pair, Metric.Sinr, 5, 1, new() { Progress = new Progress(seen.Add) });
        Close.To(Enumerable.Range(1, 10).Select(i => i / 10.0), seen);

        using var stop = new CancellationTokenSource();
        var options = new TrialOptions { Cancellation = stop.Token, Progress = new Progress(_ => stop.Cancel()) };
        Assert.Throws<OperationCanceledException>(() => MonteCarlo.Run(Scene, Pair, Metric.Sinr, int.MaxValue, 1, options));
    }

    [Fact]
    public void Results_do_not_pile_up_behind_a_slow_trial()
    {
        int started = 0, collected = 0, mostWaiting = 0;
        var first = new SeededRandom(1, 1).Uniform();
        TrialLoop.Run(500, 1, new() { Threads = 2 }, random =>
        {
            Interlocked.Increment(ref started);
            if (random.Uniform() == first)
            {
                // The other thread runs as far ahead as it may, and then gets the chance to go too far.
                SpinWait.SpinUntil(() => Volatile.Read(ref started) >= 8, TimeSpan.FromMinutes(10));
                Thread.Sleep(100);
            }
            return 0;
        }, _ => mostWaiting = Math.Max(mostWaiting, Volatile.Read(ref started) - collected++));
        Assert.Equal((500, 8), (collected, mostWaiting));
    }

    [Fact]
    public void A_value_that_is_not_finite_names_algorithm_step_and_trial()
    {
        var broken = Metric.Of("mine", moment => moment.Snapshot == 4 ? double.NaN : 1);
        Assert.Contains("a failed at step 4 of trial 1",
            Assert.Throws<FilterFailedException>(() => MonteCarlo.Run(Scene, Pair, broken, 9, 1)).Message);
    }

    [Fact]
    public void The_SINR_of_too_few_weights_is_refused() =>
        BadInput.Says("2 weights, but the array has 4", () => MonteCarlo.Run(Scene, [new TwoWeights()], Metric.Sinr, 1, 1));

    [Fact]
    public void Two_algorithms_of_one_name_are_refused() =>
        BadInput.Says("'KFB'", () => MonteCarlo.Run(Scene, [new Kfb(), new Kfb()], Metric.Sinr, 2, 1));

    [Fact]
    public void Averaged_curves_equal_repeated_values()
    {
        var curves = MonteCarlo.Average(random => [new Curves("x", "y", [Curve.Of("c", [1, 2], x => x * random.Uniform())])], 9, 4)[0];
        Assert.Equal(MonteCarlo.Repeat(random => [random.Uniform(), 2 * random.Uniform()], 9, 4), curves["c"].Y);
        Assert.Equal(2, curves.ToDataFrame().Rows.Count);
    }

    [Theory]
    [InlineData("Trials", "Error", "Trials (x)", "Error")]
    [InlineData("Angle", "Angle", "Angle", "Angle (y)")]
    public void A_label_that_is_taken_gets_a_column_of_its_own(string xLabel, string yLabel, string xColumn, string yColumn)
    {
        var table = new Curves(xLabel, yLabel, [Curve.Exact("c", [2], [5])]).ToDataFrame();
        Assert.Equal((2.0, 5.0), ((double)table[xColumn][0], (double)table[yColumn][0]));
    }
}
