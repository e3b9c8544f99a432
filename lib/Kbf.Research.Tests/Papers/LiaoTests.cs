using Kbf.Research.Arrays;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Papers;

public class LiaoTests
{
    private static readonly Metric Overall = Metric.DirectionRmse.AveragedOver((101, 1000));

    [Fact]
    public void The_scene_follows_the_printed_path_and_bursts()
    {
        var data = Liao.Scene.Draw(seed: 1);
        var times = Enumerable.Range(1, 1000).ToArray();
        Close.To(times.Select(t => t < 400 ? 40 - 1e-2 * t : t <= 440 ? 36 - 0.25 * (t - 400) : 26 - 7.5e-3 * (t - 440)),
            times.Select(t => data.Truth.DirectionsAt(t)[1].Degrees));
        Assert.Equal([301, 302, 303, 424, 425, 726, 727], data.Truth.Impulses);
        Assert.Equal(data.Truth.Impulses, times.Where(t => data.Snapshots.At(t).L2Norm() > 50));
        Assert.InRange(data.Truth.Impulses.Average(t => Math.Pow(data.Snapshots.At(t).L2Norm(), 2) / 10), 650, 1400);
    }

    [Fact]
    public void Random_bursts_are_three_of_two_or_three_snapshots_anywhere()
    {
        var scene = Liao.Scene with { Bursts = BurstTiming.Random, SnapshotCount = 300 };
        var hits = Enumerable.Range(1, 400).Select(trial => scene.Draw(1, trial).Truth.Impulses).ToArray();
        Assert.Equal(9, hits.Max(trial => trial.Count));
        Assert.InRange(hits.Average(trial => trial.Count), 7.2, 7.7);
        Assert.InRange(hits.SelectMany(trial => trial).Average(), 140, 160);
    }

    [Fact]
    public void Errors_match_those_of_an_independent_implementation()
    {
        // RMSE in degrees from 500 runs in NumPy: slow motion, fast motion, after a burst, and all snapshots past 100.
        (IAlgorithm Algorithm, double[] Expected)[] table =
        [
            (new Past(), [0.308, 4.96, 2.58, 1.80]),
            (new Opast(), [0.305, 4.90, 2.55, 1.75]),
            (new Kfvnm(), [0.182, 6.49, 9.30, 3.13]),
            (new RobustPast(), [0.301, 4.43, 0.326, 1.40]),
            (new RobustKfvnm(), [0.193, 3.56, 0.198, 0.950]),
            (new RobustPast { Name = "Tuned PAST", Forgetting = 0.9 }, [0.176, 1.26, 0.187, 0.371]),
            (new RobustKfvnm
            {
                Name = "Tuned KFVNM",
                InitialVariance = 1e-3,
                InitialProcessNoise = 3e-4,
                ProcessNoiseForgetting = 1,
                VariationWindow = 10,
            }, [0.175, 1.56, 0.186, 0.441]),
            (new VelocityFilter(), [0.279, 0.492, 0.297, 0.299]),
            (new VelocityBank { ProcessVariances = [1e-7, 3e-6, 1e-4], Blends = false }, [0.176, 0.532, 0.184, 0.227]),
        ];
        var rmse = Metric.DirectionRmse;
        Metric[] stretches =
        [
            rmse.AveragedOver((200, 300), (600, 725), (900, 1000)), rmse.AveragedOver((400, 460)),
            rmse.AveragedOver((301, 330), (726, 755)), Overall,
        ];
        var results = MonteCarlo.RunAll(Liao.Scene, table.Select(row => row.Algorithm), stretches, trials: 500, seed: 1);
        Assert.All(table, row => Assert.All(row.Expected, (expected, stretch) =>
        {
            // Both sides have this standard error. 3.5 of their difference's leaves a 2% chance of a false alarm over the 36 cells.
            var measured = results[stretch][row.Algorithm.Name].Last;
            var standardError = (measured.High - measured.Low) / (2 * 1.96);
            Assert.Equal(expected, measured.Value, 3.5 * Math.Sqrt(2) * standardError);
        }));
    }

    [Fact]
    public void Impulses_corrupt_the_window_length_in_the_plain_form_only()
    {
        var length = Metric.OfStep<KfvnmStep>("L", step => step.WindowLength).At(400);
        var lengths = MonteCarlo.Run(Liao.Scene, [new Kfvnm(), new RobustKfvnm()], length, trials: 50, seed: 1);
        Assert.True(lengths["KFVNM"].Last.High < 15 && lengths["Robust KFVNM"].Last.Low > 45, lengths.ToString());
    }

    [Fact]
    public void Q_collapses_in_a_long_quiet_stretch_and_a_floor_prevents_it()
    {
        var path = Trajectory.Through((5000, Direction.FromBroadside(36)), (5040, Direction.FromBroadside(26)));
        var scene = new Scene { Sources = [new(Direction.FromBroadside(10), 10), new(path, 10)], SnapshotCount = 5200 };
        Metric[] metrics = [Metric.OfStep<KfvnmStep>("Q", step => step.ProcessNoise.Trace().Real).At(5000), Metric.DirectionRmse.AtEnd()];
        var results = MonteCarlo.RunAll(scene,
            [new RobustKfvnm(), new RobustKfvnm { Name = "Floor", ProcessNoiseFloor = 1e-4 }], metrics, 10, 1);
        Assert.True(results[0]["Robust KFVNM"].Last.High < 1e-7, results[0].ToString());
        Assert.True(results[1]["Robust KFVNM"].Last.Low > 2 && results[1]["Floor"].Last.High < 0.4, results[1].ToString());
    }

    // Its settings were chosen on seed 1000.
    [Theory]
    [InlineData(1, BurstTiming.Fixed, true)]
    [InlineData(2, BurstTiming.Fixed, false)]
    [InlineData(3, BurstTiming.Random, true)]
    public void The_velocity_bank_stays_within_a_quarter_of_a_degree(int seed, BurstTiming bursts, bool isNoisePowerKnown)
    {
        var scene = (Liao.Scene with { Bursts = bursts }).ToScene() with { IsNoisePowerKnown = isNoisePowerKnown };
        var results = MonteCarlo.RunAll(scene, [new VelocityBank()],
            [Overall, Metric.Resolved.AveragedOver((101, 1000))], trials: 100, seed);
        Assert.InRange(results[0].All[0].Last.High, 0, 0.25);
        Assert.Equal(1, results[1].All[0].Last.Value);
    }
}
