using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Tracking;

public class CovarianceEkfTests
{
    private static readonly Scene Pair = new()
    {
        Array = NarrowbandArray.Line(6),
        Sources = [new(Direction.FromBroadside(-25), 6), new(Direction.FromBroadside(10), 3)],
        Toward = [Direction.FromBroadside(-23), Direction.FromBroadside(7)],
        NoisePower = 4,
        SnapshotCount = 1000,
    };

    private static readonly Scene Ring = Pair with
    {
        Array = NarrowbandArray.InWavelengths(ArrayGeometry.Circle(5, 0.45)),
        Sources = [new(Direction.FromAzimuth(20, 30), 6), new(Direction.FromAzimuth(130), 3)],
        Toward = [Direction.FromAzimuth(23, 30), Direction.FromAzimuth(127)],
    };

    public static TheoryData<CovarianceWeighting> Weightings => [.. Enum.GetValues<CovarianceWeighting>()];

    [Theory]
    [InlineData(CovarianceWeighting.White, "white")]
    [InlineData(CovarianceWeighting.Column, "column")]
    [InlineData(CovarianceWeighting.Full, "full")]
    public void The_known_answers_are_met(CovarianceWeighting weighting, string name)
    {
        var snapshots = new Snapshots(Npy.Read(Repository.KnownAnswer("covariance.npy")).ToMatrix());
        var setup = new Setup(NarrowbandArray.Line(snapshots.SensorCount)) { Toward = Pair.Toward, NoisePower = 4 };
        var result = new CovarianceEkf { BlockLength = 50, Weighting = weighting }.Run(new(snapshots, setup));
        Close.To(Npy.Read(Repository.KnownAnswer($"covariance-ekf.{name}.directions.npy")).ToRealMatrix(), result.DirectionsDeg, 1e-9);
        Close.To(Npy.Read(Repository.KnownAnswer($"covariance-ekf.{name}.powers.npy")).ToRealMatrix(), result.Powers, 1e-9);
    }

    [Theory, MemberData(nameof(Weightings))]
    public void Every_value_agrees_with_the_twin_whose_Jacobian_is_by_finite_differences(CovarianceWeighting weighting)
    {
        var variants = from scene in new[] { Pair, Ring }
                       from noise in Enum.GetValues<CovarianceNoise>()
                       from rate in new[] { false, true }
                       let settings = new CovarianceEkf { BlockLength = 200, Weighting = weighting, Noise = noise, TracksRate = rate }
                       select (scene.Draw(1), settings);
        foreach (var (data, settings) in variants)
        {
            var twin = new CovarianceEkfTwin(settings, data.Setup.Array, data.Setup.Toward);
            var trace = settings.Trace(data);
            for (var step = 1; step <= 5; step++)
                Agree(twin.Step(data.Snapshots.Between(200 * step - 199, 200 * step).Covariance() / 4), trace.At(step));
            Assert.Equal(trace.At(5).Directions.Select(d => d.Degrees), settings.Run(data).DirectionsDeg.Row(4));
        }
    }

    [Theory, MemberData(nameof(Weightings))]
    public void Coupled_filters_equal_two_filters_that_each_subtract_the_others_output(CovarianceWeighting weighting)
    {
        var settings = CovarianceEkf.Coupled with { BlockLength = 200, Weighting = weighting, TracksRate = true };
        var data = Pair.Draw(1);
        var twins = Pair.Toward.Select(guess => new CovarianceEkfTwin(settings, Pair.Array, [guess])).ToArray();
        foreach (var step in settings.Trace(data).All())
        {
            var outputs = Array.ConvertAll(twins, twin => twin.Signal());
            var expected = twins.Select((twin, k) => twin.Step(step.SampleCovariance, outputs[1 - k])).ToArray();
            Close.To(expected.Select(one => one.Directions[0].Degrees), step.Directions.Select(d => d.Degrees), 1e-7);
            Close.To(expected.Select(one => 4 * one.Powers[0]), step.Powers, 1e-7);
        }
    }

    [Theory]
    [InlineData(CovarianceNoise.Tracked, 4)]
    [InlineData(CovarianceNoise.Unbiased, 4)]
    [InlineData(CovarianceNoise.Printed, 4 * (6 - 2) / 6.0)]
    public void A_wrong_noise_power_is_put_right_except_as_printed(CovarianceNoise noise, double expected)
    {
        var data = (Pair with { SnapshotCount = 10_000 }).Draw(1);
        var trace = new CovarianceEkf { Noise = noise, Weighting = CovarianceWeighting.Full }
            .Trace(data.With(data.Setup with { NoisePower = 6 }));
        Assert.Equal(expected, trace.Between(6, 20).Average(step => step.NoisePower), 0.03 * expected);
    }

    [Fact]
    public void Told_nothing_it_starts_from_the_first_block_after_any_silence_and_says_so()
    {
        foreach (var (scene, finder) in new[] { (Pair, "Root-MUSIC"), (Ring, " MUSIC") })
        {
            var rows = (scene with { SnapshotCount = 6100 }).Draw(1).Snapshots.ToMatrix() * 1e-9;
            rows.ClearSubMatrix(0, 1000, 0, rows.ColumnCount);
            var trace = new CovarianceEkf().Trace(new(new(rows), new(scene.Array)));
            Assert.All(new[] { "MDL finds 2", finder, "No noise power", "last 100" }.Zip(trace.Setup.Notes), note =>
                Assert.Contains(note.First, note.Second));
            Assert.Equal(4, trace.Setup.Notes.Count);
            Assert.Equal([false, false, true], trace.Between(1, 3).Select(step => step.Accepted));
            Assert.Equal(trace.At(1).PriorState, trace.At(2).State);
            Assert.All(scene.Sources.Zip(trace.At(12).Directions), pair =>
                Assert.Equal(pair.First.Path.At(1).Degrees, pair.Second.Degrees, 2.0));
            Close.To([6e-18, 3e-18], trace.At(12).Powers, 0.1);
        }
    }

    [Fact]
    public void An_azimuth_is_followed_through_zero()
    {
        var path = Trajectory.Through((1, Direction.FromAzimuth(350)), (10_000, Direction.FromAzimuth(10)));
        var scene = Ring with { Sources = [new(path, 8)], Toward = [path.At(1)], SnapshotCount = 10_000 };
        var steps = (CovarianceEkf.Velocity with { BlockLength = 200 }).Trace(scene.Draw(1)).All();
        Assert.All(steps.Index(), step => Assert.InRange(step.Item.Directions[0].AngleTo(path.At(200 * step.Index + 100)).Degrees, 0, 2));
    }

    [Theory, MemberData(nameof(Weightings))]
    public void An_estimate_beyond_endfire_folds_back_and_a_guess_at_endfire_can_leave_it(CovarianceWeighting weighting)
    {
        var scene = Pair with { Array = NarrowbandArray.Line(6, 0.4), Toward = [Direction.FromBroadside(90)], SnapshotCount = 10_000 };
        var settings = new CovarianceEkf { BlockLength = 200, Weighting = weighting, AngleDrift = Angle.FromDegrees(3) };
        var atEndfire = settings.Trace((scene with { Sources = [new(Direction.FromBroadside(90), 8)] }).Draw(1)).All().ToArray();
        var beyond = atEndfire.Select(step => (step.State, Raw: step.PriorState + step.Gain * step.Innovation))
            .Where(step => step.Raw[1] > Math.PI / 2);
        Close.To(beyond.Select(step => Math.Asin(Math.Sin(step.Raw[1]))), beyond.Select(step => step.State[1]), 1e-7);
        var inside = scene with { Sources = [new(Direction.FromBroadside(75), 8)] };
        if (weighting != CovarianceWeighting.Printed)
            Assert.Equal(75, settings.Run(inside.Draw(1)).DirectionsDeg[49, 0], 3.0);
    }

    [Fact]
    public void Bad_input_gets_its_cause()
    {
        Refused("same direction", Pair with { Toward = [Pair.Toward[0], Pair.Toward[0]] });
        Refused("only 499", Pair with { SnapshotCount = 499 });
        Refused("only 499", Pair with { SnapshotCount = 499, Toward = [] });
        Refused("one for each source", Pair with { Toward = [Pair.Toward[0]] });
        Refused("at most 1 sources", Pair with { Array = NarrowbandArray.Line(2) });
        Refused("at most 5 sources", Pair with { Toward = [], PresumedSourceCount = 6 });
        Refused("channel 1, which is silent", Pair with { Faults = [SensorFault.Silent(1)] });
        Refused("not a line", Ring with { Toward = Pair.Toward });
        Refused("resolves 2 of 3", Pair with { Array = NarrowbandArray.Line(12), Toward = [], PresumedSourceCount = 3 });
        Refused("some power", Pair with { Sources = [], Toward = [], NoisePower = 0 });

        static void Refused(string cause, Scene scene) =>
            BadInput.Says(cause, () => new CovarianceEkf().Run(scene.Draw(1)));
    }

    [Fact]
    public void Strong_sources_get_a_warning_whose_cure_works()
    {
        var data = (Pair with { NoisePower = 1e-4, SnapshotCount = 10_000 }).Draw(1);
        Assert.Contains("follow-level=true", Assert.Single(new CovarianceEkf().Run(data).Notes));
        foreach (var settings in new[] { new CovarianceEkf { FollowsLevel = true }, CovarianceEkf.Velocity })
        {
            var result = settings.Run(data);
            Assert.Empty(result.Notes);
            Close.To([-25.0, 10], result.DirectionsDeg.Row(19), 0.02);
            Close.To([6.0, 3], result.Powers.Row(19), 0.1);
        }
    }

    [Fact]
    public void Iterations_reach_the_blocks_own_estimate_from_a_far_guess_and_the_record_still_adds_up()
    {
        var data = (Pair with { NoisePower = 1e-3, SnapshotCount = 500 }).Draw(1);
        var step = CovarianceEkf.Velocity.Trace(data).At(1);
        Assert.InRange(step.Iterations, 2, 19);
        Close.To(step.PriorState + step.Gain * step.Innovation, step.State);
        Assert.All(new RootMusic().Find(data).Directions.Index(), found =>
            Assert.Equal(found.Item.Degrees, step.Directions[found.Index].Degrees, step.DirectionDeviationsDeg[found.Index]));
    }

    [Theory, MemberData(nameof(Weightings))]
    public void A_step_allocates_nothing(CovarianceWeighting weighting)
    {
        var data = Pair.Draw(1);
        foreach (var noise in Enum.GetValues<CovarianceNoise>())
        {
            var filter = (CovarianceEkf.Velocity with { Weighting = weighting, Noise = noise }).Start(data.Setup);
            filter.Step(data.Snapshots.Rows(0, 500));
            filter.Step(data.Snapshots.Rows(250, 500));
            var before = GC.GetAllocatedBytesForCurrentThread();
            filter.Step(data.Snapshots.Rows(500, 500));
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    private static void Agree(CovarianceEkfStep expected, CovarianceEkfStep actual)
    {
        // The printed P is zero to rounding, so it is compared beside the prior.
        expected = expected with
        {
            Powers = 4 * expected.Powers,
            NoisePower = 4 * expected.NoisePower,
            PosteriorCovariance = expected.PosteriorCovariance + expected.PriorCovariance,
            DirectionDeviationsDeg = expected.DirectionDeviationsDeg.PointwisePower(2) + 1,
        };
        actual = actual with
        {
            PosteriorCovariance = actual.PosteriorCovariance + actual.PriorCovariance,
            DirectionDeviationsDeg = actual.DirectionDeviationsDeg.PointwisePower(2) + 1,
        };
        SameStep.As(expected, actual, 1e-6);
    }
}
