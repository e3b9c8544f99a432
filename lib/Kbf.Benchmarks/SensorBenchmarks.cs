using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;
using Kbf.Research.Tracking;

namespace Kbf.Benchmarks;

/// <summary>How a step's cost grows with the number of sensors.</summary>
internal static class SensorBenchmarks
{
    private static readonly int[] Counts = [4, 8, 16, 32, 64, 128];

    private static readonly IAlgorithm[] Algorithms =
    [
        new Kfb(), new MrnckfFoe(), new BayesianBeamformer(),
        new BayesianBeamformer { Name = "Bayesian, known statistics", Statistics = SignalStatistics.Known }, new Past(), new RobustKfvnm(),
    ];

    public static void Growth()
    {
        Table.Start("One step against the number of sensors M", ["filter", .. Counts.Select(count => $"{count}"), "power of M, 32 to 128"]);
        foreach (var algorithm in Algorithms)
        {
            var seconds = Array.ConvertAll(Counts, count => StepBenchmarks.Untraced(algorithm, new Scene
            {
                Array = NarrowbandArray.Line(count),
                Sources = [new(Direction.FromBroadside(0), 10), new(Direction.FromBroadside(40), 100)],
                SnapshotCount = 500,
                Toward = algorithm is BayesianBeamformer ? [] : [Direction.FromBroadside(0)],
            }.Draw(seed: 1)));
            Table.Row([algorithm.Name, .. seconds.Select(Table.Time), $"{Math.Log2(seconds[^1] / seconds[^3]) / 2:0.0}"]);
        }
    }
}
