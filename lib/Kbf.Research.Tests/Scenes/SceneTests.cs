using Kbf.Research.Arrays;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Scenes;

public class SceneTests
{
    private static readonly Scene Scene = new()
    {
        Array = NarrowbandArray.Line(5),
        Sources =
        [
            new(Direction.FromBroadside(-10), 2) { Memory = new(0.3, 0.4) },
            new(Direction.FromBroadside(35), 3) { Scattering = AngularDensity.Laplacian(Angle.FromDegrees(8)) },
        ],
        SnapshotCount = 100,
    };

    [Fact]
    public void The_data_has_the_covariance_that_the_truth_states_faults_included()
    {
        var data = (Scene with
        {
            SnapshotCount = 100_000,
            Faults =
            [
                SensorFault.Dead(2), SensorFault.Noisy(3, 4), SensorFault.Silent(5),
                SensorFault.CalibrationErrors(0.1, Angle.FromDegrees(20)),
            ],
        }).Draw(seed: 1);
        var truth = data.Truth.SignalCovarianceAt(1) + data.Truth.InterferenceCovarianceAt(1);

        // An element's standard error is about 1/√100000 = 0.003 of the largest.
        Close.To(truth, data.Snapshots.Covariance(), 0.015);
        Assert.Equal((Complex.One, Complex.Zero, Complex.Zero), (truth[1, 1], truth[1, 0], truth[4, 4]));
    }

    [Fact]
    public void Bursts_change_only_their_own_snapshots()
    {
        var clean = Scene.Draw(seed: 1).Snapshots;
        var hit = (Scene with { Impulses = ImpulsiveNoise.Fixed(1000, (4, 6), (100, 120)) }).Draw(seed: 1);
        Assert.Equal([4, 5, 6, 100], hit.Truth.Impulses);
        Assert.Equal(hit.Truth.Impulses, Enumerable.Range(1, 100).Where(t => !clean.At(t).Equals(hit.Snapshots.At(t))));
    }

    [Fact]
    public void A_moving_source_is_steered_at_each_snapshot()
    {
        var path = Trajectory.Through((11, Direction.FromBroadside(10)), (31, Direction.FromBroadside(-10)));
        var data = (Scene with { Sources = [new(path, 1)], NoisePower = 0 }).Draw(seed: 1);
        foreach (var (t, degrees) in new[] { (1, 10.0), (16, 5), (31, -10), (100, -10) })
            Close.To(Scene.Array.Steering(Direction.FromBroadside(degrees)) * data.Truth.DesiredSignal[t - 1], data.Snapshots.At(t));
        Assert.Equal(0, Trajectory.Through((1, Direction.FromAzimuth(350)), (3, Direction.FromAzimuth(10))).At(2).Degrees, 9);
    }

    [Fact]
    public void A_source_with_memory_is_the_same_however_its_snapshots_are_batched()
    {
        // Elevations that differ by next to nothing put every snapshot in a batch of its own.
        Dataset Draw(Trajectory path) => (Scene with { Sources = [Scene.Sources[0] with { Path = path }], SnapshotCount = 300 }).Draw(1);
        var batched = Draw(Trajectory.Fixed(Direction.FromAzimuth(70)));
        var single = Draw(Trajectory.Of(t => Direction.FromAzimuth(70, 1e-12 * t)));
        Assert.Equal(batched.Truth.DesiredSignal, single.Truth.DesiredSignal);
        Close.To(batched.Snapshots.ToMatrix(), single.Snapshots.ToMatrix());
    }

    [Fact]
    public void A_changed_copy_draws_from_its_own_settings()
    {
        Assert.Equal(100, Scene.Draw(seed: 1).Snapshots.Count);
        Assert.Equal(7, (Scene with { SnapshotCount = 7 }).Draw(seed: 1).Snapshots.Count);
    }

    [Fact]
    public void A_fault_on_a_missing_channel_is_refused() => BadInput.Says(
        "from 1 to 5", () => (Scene with { Faults = [SensorFault.Dead(6)] }).Draw(seed: 1));
}
