using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Beamforming;

public class OptimumBeamformerTests
{
    private static readonly Scene Moving = new()
    {
        Array = NarrowbandArray.InWavelengths(ArrayGeometry.Circle(6, 0.5)),
        Sources = [new(Trajectory.Of(t => Direction.FromAzimuth(3 * t, 20)), 4), new(Direction.FromAzimuth(200), 100)],
        SnapshotCount = 20,
    };

    [Fact]
    public void It_is_MVDR_for_a_moving_point_source()
    {
        var data = Moving.Draw(seed: 1);
        var result = new OptimumBeamformer().Run(data);
        for (var t = 1; t <= 20; t++)
        {
            var steering = Moving.Array.Steering(Direction.FromAzimuth(3 * t, 20));
            var direction = data.Truth.InterferenceCovarianceAt(t).Solve(steering);
            var mvdr = direction / steering.ConjugateDotProduct(direction);
            Close.To(mvdr, result.Weights.Row(t - 1));
            Close.To(mvdr.ConjugateDotProduct(data.Snapshots.At(t)), result.Output[t - 1]);
        }
    }

    [Fact]
    public void It_reaches_the_largest_eigenvalue_with_scattering_and_gain_errors()
    {
        var data = (HuLee.Scene with { GainError = 0.2, SnapshotCount = 1 }).Draw(seed: 1);
        var (signal, rest) = (data.Truth.SignalCovarianceAt(1), data.Truth.InterferenceCovarianceAt(1));
        var weights = new OptimumBeamformer().Run(data).FinalWeights;
        Close.To(rest.Solve(signal).Evd().EigenValues.Real().Maximum(),
            Hermitian.QuadraticForm(signal, weights) / Hermitian.QuadraticForm(rest, weights));
    }

    [Fact]
    public void It_copes_with_a_silent_sensor_and_with_no_noise()
    {
        Assert.InRange(FinalWeights(Moving with { Faults = [SensorFault.Silent(2)] })[1].Magnitude, 0, 1e-3);
        var weights = FinalWeights(Moving with { NoisePower = 0 });
        Assert.InRange(Moving.Array.Response(weights, Direction.FromAzimuth(200)).Magnitude, 0, 1e-9);
        Close.To(1, Moving.Array.Response(weights, Direction.FromAzimuth(60, 20)));

        static Vector<Complex> FinalWeights(Scene scene) => new OptimumBeamformer().Run(scene.Draw(seed: 1)).FinalWeights;
    }

    [Fact]
    public void A_recording_is_refused()
    {
        var data = Moving.Draw(seed: 1);
        BadInput.Says("simulated", () => new OptimumBeamformer().Run(new(data.Snapshots, data.Setup)));
    }
}
