using Kbf.Research.Beamforming;
using Kbf.Research.Experiments;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;
using Kbf.Research.Tracking;

namespace Kbf.Benchmarks;

/// <summary>Each paper's own method in its main experiment, data drawn included, against NumPy batched over the trials.</summary>
internal static class ExperimentBenchmarks
{
    private static readonly TrialOptions OneThread = new() { Threads = 1 };
    private static readonly double[] OutputVariances = [1e-4, 1e-2, 1, 1e2, 1e6];

    public static void Compare(bool timed)
    {
        if (timed)
            Table.Start("An experiment, on one thread", "experiment", "trials", "ours", "of which drawing", "NumPy", "NumPy / ours");
        CompareSpeech(timed);
        Compare("Hu and Lee, Fig. 9", "hu_lee", 100, HuLee.Scene with { SnrDb = 20 }, new MrnckfFoe(), Metric.Sinr.AtEnd(), timed);
        Compare("Lam and Singer, Fig. 4", "lam_singer", 50, LamSinger.Scene, new BayesianBeamformer(), Metric.Mse.AveragedOver(), timed);
        Compare("Liao, Fig. 4", "liao", 500, Liao.Scene, new RobustKfvnm(), Metric.DirectionRmse.AveragedOver((101, 1000)), timed);
        Compare("covariance tracker, Fig. 2", "covariance_ekf", 50, CovarianceEkfPaper.Scene,
            CovarianceEkfPaper.Tracker(CovarianceWeighting.White),
            Metric.DirectionRmse.AveragedOver(CovarianceEkfPaper.Scene.After(10)), timed);
    }

    /// <summary>Ten times the snapshots, ten times the trials, and all cores.</summary>
    public static void Growth()
    {
        Table.Start("Hu and Lee's Fig. 9 experiment as it grows", "snapshots", "trials", "threads", "time", "over the first row");
        (int Snapshots, int Trials, int Threads)[] sizes =
            [(500, 100, 1), (5000, 100, 1), (500, 1000, 1), (500, 1000, Environment.ProcessorCount)];
        var seconds = Clock.InTurns(3, [.. sizes.Select<(int Snapshots, int Trials, int Threads), Func<double>>(size => () =>
        {
            var scene = HuLee.Scene with { SnrDb = 20, SnapshotCount = size.Snapshots };
            var options = new TrialOptions { Threads = size.Threads };
            return Clock.Seconds(() => MonteCarlo.Run(scene, [new MrnckfFoe()], Metric.Sinr.AtEnd(), size.Trials, 1, options));
        })]);
        foreach (var ((snapshots, trials, threads), time) in sizes.Zip(seconds))
            Table.Row($"{snapshots}", $"{trials}", $"{threads}", Table.Time(time), Table.Times(time / seconds[0]));
        var gain = PeakArithmetic.GainOfAllCores();
        Console.WriteLine($"{Environment.NewLine}On bare multiply-adds, all cores do {Table.Times(gain)} the work of one.");
    }

    private static void Compare(string name, string function, int trials, IScene scene, IAlgorithm algorithm, Metric metric, bool timed)
    {
        var linear = metric.Scaled(MetricScale.Linear, metric.Name);
        Compare(name, new(function, Count(trials)), trials, timed,
            () => MonteCarlo.Run(scene, [algorithm], linear, trials, 1, OneThread).All[0].Last, random => scene.Draw(random));
    }

    private static void CompareSpeech(bool timed)
    {
        const int Trials = 3;
        Audio[] talkers = [.. new[] { "a", "b" }.Select(name => Wav.Read(Notebooks.Notebook.Data($"speech/talker-{name}.wav")))];
        var scene = new CherkasskyGannotScene(talkers[0], talkers[1]);
        Audio[] responses = [.. Enum.GetValues<CherkasskyGannotSource>()
            .Select(source => scene.Room.ImpulseResponse(scene.PositionOf(source), scene.PlacedMicrophones))];
        var (channels, longest) = (scene.Microphones.Count, responses.Max(response => response.FrameCount));
        var numPy = new NumPyWork(
            "cherkassky_gannot",
            Count(Trials),
            new(talkers.SelectMany(talker => talker.Channel(1)).ToArray(), talkers.Length, talkers[0].FrameCount),
            new(responses.SelectMany(r => Enumerable.Range(1, channels).SelectMany(r.WithLength(longest).Channel)).ToArray(),
                responses.Length, channels, longest),
            new(OutputVariances));
        Compare("Cherkassky and Gannot, Fig. 2", numPy, Trials, timed, () => MonteCarlo.Repeat(random =>
        {
            var trial = scene.Draw(random);
            return [OutputVariances.Average(variance => trial.ErrorDb(trial.Run(new Kfb { OutputVariance = variance }).Output))];
        }, Trials, 1, options: OneThread)[0], scene.Draw);
    }

    // The two draw different random numbers, so they can agree only within their intervals.
    private static void Compare(
        string name, NumPyWork numPy, int trials, bool timed, Func<Measurement> run, Func<SeededRandom, object> draw)
    {
        var (values, numPySeconds) = numPy.Run(1);
        Measurement ours = run(), theirs = Measurement.MeanOf(values.Select(value => value.Real));
        if (!(Math.Abs(ours.Value - theirs.Value) <= double.Hypot(ours.High - ours.Low, theirs.High - theirs.Low)))
            throw new InvalidOperationException($"{name}: NumPy's {theirs} disagrees with our {ours}.");
        if (!timed)
            return;
        var seconds = Clock.InTurns(numPySeconds < 5 ? 5 : 2, () => Clock.Seconds(() => run()),
            () => trials * Clock.Seconds(() => draw(new SeededRandom(1))), () => numPy.Run(numPySeconds < 1 ? 3 : 1).Seconds);
        Table.Row([name, $"{trials}", .. seconds.Select(Table.Time), Table.Times(seconds[2] / seconds[0])]);
    }

    private static NumericArray Count(int trials) => new(new double[] { trials });
}
