using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;
using Kbf.Research.Tests.Beamforming;
using Kbf.Research.Tests.Tracking;
using Kbf.Research.Tracking;

namespace Kbf.Benchmarks;

/// <summary>The cost of one step: ours, the literal MathNet twin's and NumPy's, on the same data.</summary>
internal static class StepBenchmarks
{
    private const int Bins = 513, Frames = 100, Microphones = 6, TwinBins = 8, Rounds = 5;

    // In a bin: 48 to predict, 276 for each of three measurements, and 24 for the output.
    private const int MultiplyAdds = 900;

    private static readonly Dataset Capon = (HuLee.Scene with { SnrDb = 20 }).Draw(seed: 1);
    private static readonly Dataset Markov = LamSinger.Scene.Draw(seed: 1);
    private static readonly Dataset Subspace = Liao.Scene.Draw(seed: 1);

    private static readonly (IAlgorithm<object> Algorithm, Dataset Data, Func<IEnumerable<Complex>> Twin, string NumPy)[] Singles =
    [
        (new MrnckfFoe(), Capon, ExtendedTwin, "mrnckf_foe"),
        (new BayesianBeamformer(), Markov, () => [LiteralBayes.Steps(Markov, 0.5, 10, [1, 1, 1, 1, 1, 1]).Last().Output], "bayes"),
        (new Past(), Subspace, () => Rows(Subspace).Select(new LiteralPast(10, 2).Step).ToArray()[^1].Subspace.ToRowMajorArray(), "past"),
        (new RobustKfvnm(), Subspace,
            () => Rows(Subspace).Select(LiteralKfvnm.ForSubspace(10, 2, new()).Step).ToArray()[^1].Subspace.ToRowMajorArray(),
            "robust_kfvnm"),
    ];

    public static void Compare(bool timed)
    {
        if (timed)
            Table.Start("One step, on one thread", "work", "ours", "MathNet twin", "NumPy", "NumPy / ours");
        CompareBins(timed);
        foreach (var (algorithm, data, twin, function) in Singles)
        {
            var ours = Result(algorithm.Trace(data, new() { Steps = [] }).At(data.Snapshots.Count));
            var numPy = new NumPyWork(function, NumericArray.Of(data.Snapshots.ToMatrix()));
            Agreement.Require($"The twin of {algorithm.Name}", ours, [.. twin()]);
            Agreement.Require($"NumPy's {algorithm.Name}", ours, numPy.Run(1).Result);
            if (timed)
            {
                var count = data.Snapshots.Count;
                var seconds = Clock.InTurns(Rounds,
                    () => Untraced(algorithm, data), () => Clock.Seconds(twin) / count, () => numPy.Run(3).Seconds / count);
                Report(algorithm.Name, seconds[0], seconds[1], seconds[2]);
            }
        }
    }

    public static void Traced()
    {
        Table.Start("A step with everything traced and kept", "filter", "untraced", "traced", "traced / untraced", "opening a record");
        foreach (var (algorithm, data) in Singles.Select(single => (single.Algorithm, single.Data)).Prepend((new Kfb(), BinData(64, 500))))
        {
            var trace = algorithm.Trace(data);
            var seconds = Clock.InTurns(2 * Rounds,
                () => Untraced(algorithm, data), () => Clock.Seconds(() => algorithm.Trace(data)) / trace.StepCount);
            var opening = Clock.Seconds(() => trace.All().Last()) / trace.StepCount;
            Table.Row([algorithm.Name, .. seconds.Select(Table.Time), Table.Times(seconds[1] / seconds[0]), Table.Time(opening)]);
        }
    }

    /// <summary>Seconds per step, with the filter's start shared among the steps.</summary>
    public static double Untraced(IAlgorithm algorithm, Dataset data) => Clock.Seconds(() =>
    {
        var run = new FilterRun(algorithm, data);
        for (var step = 1; step <= run.StepCount; step++)
            run.Filter.Step(run.Block(step));
        return run;
    }) / data.Snapshots.Count;

    private static void CompareBins(bool timed)
    {
        Dataset[] bins = [.. Enumerable.Range(0, Bins).Select(bin => BinData(bin, Frames))];
        var constraints = Array.ConvertAll(bins, bin => LinearConstraints.For(bin.Setup, null));
        var frames = new NumericArray(
            (from frame in Enumerable.Range(1, Frames) from bin in bins from z in bin.Snapshots.At(frame) select z).ToArray(),
            Frames, Bins, Microphones);
        var vectors = new NumericArray(constraints.SelectMany(bin => bin.Vectors.ToRowMajorArray()).ToArray(), Bins, Microphones, 2);

        // One spectrum per microphone, as an STFT delivers them; moving them into lanes and back is part of our time.
        Complex[][][] spectra = [.. Enumerable.Range(0, Frames).Select(frame => Enumerable.Range(0, Microphones)
            .Select(m => Array.ConvertAll(bins, bin => bin.Snapshots.Rows(frame, 1)[m])).ToArray())];
        var bank = new KfbBank(new Kfb(), constraints);
        var outputs = new Complex[Bins];
        Complex[] Ours()
        {
            for (var frame = 0; frame < Frames; frame++)
            {
                for (var m = 0; m < Microphones; m++)
                    bank.Snapshots.SetElement(m, spectra[frame][m]);
                bank.Step(frame + 1);
                bank.Filters.Outputs.GetElement(0, outputs);
            }
            return outputs;
        }
        Complex[] Twin() => Array.ConvertAll(bins[..TwinBins], bin => KfbTwin.Steps(new Kfb(), bin).Last().Output);

        NumPyWork printed = new("kfb", frames, vectors), tuned = new("kfb_tuned", frames, vectors);
        Agreement.Require("The KFB's twin", Ours()[..TwinBins], Twin());
        Agreement.Require("NumPy's KFB", outputs, printed.Run(1).Result);
        Agreement.Require("NumPy's tuned KFB", outputs, tuned.Run(1).Result);
        if (!timed)
            return;
        var seconds = Clock.InTurns(Rounds,
            () => Clock.Seconds(Ours) / (Bins * Frames), () => Clock.Seconds(Twin) / (TwinBins * Frames),
            () => printed.Run(3).Seconds / (Bins * Frames), () => tuned.Run(3).Seconds / (Bins * Frames), PeakArithmetic.SecondsPerLane);
        Report("KFB per bin and frame; NumPy batched, as printed", seconds[0], seconds[1], seconds[2]);
        Report("the same; NumPy rearranged as ours is", seconds[0], seconds[1], seconds[3]);
        Table.Row($"its {MultiplyAdds} multiply-adds at the core's peak rate", Table.Time(MultiplyAdds * seconds[4]), "", "", "");
    }

    private static Dataset BinData(int bin, int frames) => new Scene
    {
        Array = ArrayGeometry.Line(Microphones, 0.05).AtFrequency(100 + 15 * bin),
        Sources = [new(Direction.FromBroadside(0), 1), new(Direction.FromBroadside(30), 1), new(Direction.FromBroadside(-30), 0.2)],
        NoisePower = 0.01,
        SnapshotCount = frames,
        Toward = [Direction.FromBroadside(0)],
        Nulls = [Direction.FromBroadside(30)],
    }.Draw(seed: bin);

    private static void Report(string work, double ours, double twin, double numPy) =>
        Table.Row(work, Table.Time(ours), Table.Time(twin), Table.Time(numPy), Table.Times(numPy / ours));

    private static IEnumerable<Vector<Complex>> Rows(Dataset data) => Enumerable.Range(1, data.Snapshots.Count).Select(data.Snapshots.At);

    private static Complex[] Result(object step) => step switch
    {
        MrnckfStep capon => [.. capon.Weights],
        BayesianStep bayes => [bayes.Output],
        PastStep past => past.Subspace.ToRowMajorArray(),
        _ => ((KfvnmStep)step).Subspace.ToRowMajorArray(),
    };

    private static Vector<Complex> ExtendedTwin()
    {
        var settings = new MrnckfFoe();
        var twin = new LiteralHuLee(settings.SignalCovariance(Capon.Setup), Capon.Setup.Array.Steering(Capon.Setup.Toward[0]));
        var (weights, covariance, power) = (twin.Matched, twin.Projector(twin.Matched), 0.0);
        foreach (var x in Rows(Capon))
        {
            var step = twin.Extended(settings, x, weights, covariance, power);
            (weights, covariance, power) = (step.Weights, Research.Numerics.Hermitian.Part(step.PosteriorCovariance), step.OutputPower);
        }
        return weights;
    }
}
