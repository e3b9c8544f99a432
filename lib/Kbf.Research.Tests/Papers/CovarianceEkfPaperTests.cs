using Kbf.Research.Arrays;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Papers;

/// <summary>The expected figures are from an independent NumPy implementation.</summary>
public class CovarianceEkfPaperTests
{
    // The velocity tracker's settings were chosen on seed 1.
    private const int Seed = 3;

    private static readonly CovarianceEkfScene Moving = CovarianceEkfPaper.Scene;
    private static readonly CovarianceEkfScene Still = Moving with { FromDeg = 0, ToDeg = 0, BlockCount = 30 };
    private static readonly CovarianceEkf White = CovarianceEkfPaper.Tracker(CovarianceWeighting.White);
    private static readonly CovarianceEkf Full = CovarianceEkfPaper.Tracker(CovarianceWeighting.Full);

    [Fact]
    public void Figure_2_has_the_expected_errors_and_the_velocity_tracker_reaches_its_target()
    {
        var errors = Rmse(Moving, 30, [.. CovarianceEkfPaper.Algorithms, CovarianceEkf.Velocity]);
        Assert.All(new[] { 0.243, 0.199, 0.181, 0.151, 0.176 }.Zip(errors), pair => Near(pair.First, pair.Second));
        Assert.InRange(errors[^1].High, 0, 0.09);
    }

    [Fact]
    public void Without_memory_the_full_matrix_attains_the_bound_and_the_column_only_its_own()
    {
        var scene = Still with { FromDeg = 5, ToDeg = 5 };
        var bound = CramerRao.Uncorrelated(scene.ToScene() with { SnapshotCount = 500 })[0].Degrees;
        var forgetful = Full with { AngleDrift = Angle.FromDegrees(5) };
        var errors = Rmse(scene, 60, forgetful, forgetful with { Name = "column", Weighting = CovarianceWeighting.Column });
        Assert.Equal(0.175, bound, 0.001);
        Near(bound, errors[0]);
        Near(0.219, errors[1]);
    }

    [Fact]
    public void The_full_filters_own_deviation_is_honest_when_its_model_is_true()
    {
        var settings = Full with { AngleDrift = Angle.FromDegrees(0), PowerDrift = 0 };
        var score = Metric.OfStep<CovarianceEkfStep>("z²", step =>
            Math.Pow(step.Directions[0].Degrees / step.DirectionDeviationsDeg[0], 2));
        var scene = Still with { BlockCount = 20, SnrDb = 0, BlockLength = 200 };
        Near(1, MonteCarlo.Run(scene, [settings], score.AtEnd(), 300, Seed).All[0].Last);
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(10, true)]
    [InlineData(30, false)]
    public void One_modelled_source_settles_between_two_that_are_close(double apart, bool between)
    {
        var scene = CovarianceEkfPaper.Pair with { FromDeg = -apart / 2, ToDeg = -apart / 2, SecondFromDeg = apart / 2 };
        var offset = Metric.Of("offset", moment => Math.Abs(moment.Filter.Directions[0].Degrees)).AveragedOver(scene.After(10));
        Assert.Equal(between, MonteCarlo.Run(scene, [White], offset, 5, Seed).All[0].Last.Value < apart / 4);
    }

    [Fact]
    public void It_converges_from_near_or_from_root_music_but_not_from_afar()
    {
        Assert.InRange(Rmse(Still with { GuessErrorDeg = 9 }, 10, White)[0].Value, 0, 0.25);
        Assert.InRange(Rmse(Still with { GuessErrorDeg = null }, 10, White)[0].Value, 0, 0.25);
        Assert.InRange(Rmse(Still with { GuessErrorDeg = 20 }, 10, White)[0].Value, 10, 90);
    }

    [Fact]
    public void Only_the_full_matrix_survives_a_dead_reference_sensor()
    {
        Assert.All(Rmse(Moving with { DeadSensor = 4 }, 4, White, Full), error => Assert.InRange(error.Value, 0, 0.25));
        var errors = Rmse(Moving with { DeadSensor = 1 }, 4, White, Full);
        Assert.InRange(errors[0].Value, 2, 90);
        Assert.InRange(errors[1].Value, 0, 0.35);
    }

    [Fact]
    public void The_printed_gain_diverges_on_close_sources_and_the_repair_does_not()
    {
        var errors = Rmse(Still with { SecondFromDeg = 6 }, 10, CovarianceEkfPaper.Tracker(CovarianceWeighting.Printed), White);
        Assert.InRange(errors[0].Value, 6, 90);
        Assert.InRange(errors[1].Value, 0, 1);
    }

    [Fact]
    public void Coupled_filters_do_as_well_as_a_joint_one_on_separate_sources()
    {
        var scene = Moving with { SecondFromDeg = 30, SecondToDeg = 40, BlockCount = 50 };
        var errors = Rmse(scene, 10, new CovarianceEkf(), CovarianceEkf.Coupled);
        Assert.InRange(errors[1].Value / errors[0].Value, 0.9, 1.1);
    }

    [Fact]
    public void Crossing_sources_keep_their_identities_only_with_a_rate()
    {
        var kept = Metric.Of("kept", moment => moment.Filter.Directions is [{ Degrees: < -9 }, { Degrees: > 9 }] ? 1 : 0).AtEnd();
        var shares = MonteCarlo.Run(CovarianceEkfPaper.Crossing, [CovarianceEkf.Velocity, White], kept, 60, Seed);
        Assert.InRange(shares.All[0].Last.Value, 0.95, 1);
        Assert.InRange(shares.All[1].Last.Value, 0, 0.5);
    }

    [Fact]
    public void The_velocity_tracker_follows_a_turn_that_loses_a_plain_rate_state()
    {
        var there = Direction.FromBroadside(10);
        var path = Trajectory.Through((1, there), (25_000, Direction.FromBroadside(0)), (50_000, there));
        var scene = Moving.ToScene() with { Sources = [new(path, 0.5)] };
        IAlgorithm[] trackers = [CovarianceEkf.Velocity, CovarianceEkf.Velocity with { Name = "plain", TurnThreshold = null }];
        var errors = MonteCarlo.Run(scene, trackers, Metric.DirectionRmse.AveragedOver((25_000, 32_500)), 5, Seed);
        Assert.InRange(errors.All[0].Last.Value / errors.All[1].Last.Value, 0, 0.6);
    }

    [Fact]
    public void The_velocity_tracker_holds_a_source_through_pauses_and_swings_of_30_dB()
    {
        double[] powers = [1000, 1000, 0, 0, 1, 1000, 30, 0, 1000, 1, 1, 1000];
        Source other = new(Direction.FromBroadside(-30), 10);
        var blocks = powers.Select((power, i) => (Still.ToScene() with
        {
            Sources = [new(Direction.FromBroadside(10), power), other],
            SnapshotCount = 500,
        }).Draw(Seed, i + 1).Snapshots.ToMatrix());
        Direction[] guesses = [Direction.FromBroadside(12), Direction.FromBroadside(-28)];
        var setup = new Setup(NarrowbandArray.Line(7)) { NoisePower = 1, Toward = guesses };
        var result = CovarianceEkf.Velocity.Run(new(new(blocks.Aggregate((a, b) => a.Stack(b))), setup));
        for (var row = 1; row < powers.Length; row++)
        {
            Assert.Equal(10, result.DirectionsDeg[row, 0], powers[row] > 0 ? 0.5 : 3);
            Assert.Equal(-30, result.DirectionsDeg[row, 1], 0.5);
            Assert.Equal(powers[row], result.Powers[row, 0], 0.2 * powers[row] + 0.2);
        }
    }

    private static Measurement[] Rmse(CovarianceEkfScene scene, int trials, params IAlgorithm[] algorithms) =>
        [.. MonteCarlo.Run(scene, algorithms, Metric.DirectionRmse.AveragedOver(scene.After(10)), trials, Seed)
            .All.Select(curve => curve.Last)];

    // The expected value has a Monte Carlo error too, so allow twice the half-width of ours.
    private static void Near(double expected, Measurement measured) => Assert.Equal(expected, measured.Value, measured.High - measured.Low);
}
