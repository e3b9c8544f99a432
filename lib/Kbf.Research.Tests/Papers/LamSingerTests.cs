using Kbf.Research.Beamforming;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Papers;

/// <summary>The expected figures come from an independent NumPy implementation, and have sampling errors of their own.</summary>
public sealed class LamSingerTests
{
    private static readonly Metric Mse = Metric.Mse.AveragedOver();

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.3, -0.8)]
    public void A_Gauss_Markov_source_is_stationary_from_its_first_snapshot(double real, double imaginary)
    {
        var b = new Complex(real, imaginary);
        var scene = LamSinger.Scene with { Memory = b, SignalPower = 2, SnapshotCount = 6 };
        var moments = MonteCarlo.Repeat(random =>
        {
            var s = scene.Draw(random).Truth.DesiredSignal;
            Complex[] products = [s[0] * Complex.Conjugate(s[0]), s[5] * Complex.Conjugate(s[5]), s[1] * Complex.Conjugate(s[0]),
                s[5] * Complex.Conjugate(s[2]), s[5] * s[5]];
            return products.SelectMany(product => new[] { product.Real, product.Imaginary });
        }, trials: 20_000, seed: 1);
        Complex[] expected = [2, 2, 2 * b, 2 * b * b * b, 0];
        Close.To(expected, moments.Chunk(2).Select(parts => new Complex(parts[0].Value, parts[1].Value)), 0.03);
    }

    [Fact]
    public void The_true_signal_is_the_one_at_the_central_sensor()
    {
        var data = (LamSinger.Scene with { NoisePower = 0, InterfererPower = 0 }).Draw(seed: 1);
        Close.To(data.Truth.DesiredSignal, data.Snapshots.ToMatrix().Column(3));
    }

    [Theory]
    [InlineData(SignalStatistics.Estimated, 0.127, 0.513, 0.047)]
    [InlineData(SignalStatistics.Known, 0.0143, 0.0156, 0.0143)]
    public void The_three_beamformers_have_the_expected_errors(
        SignalStatistics statistics, double bayesian, double mispointed, double pointed)
    {
        var curves = MonteCarlo.Run(LamSinger.Scene, LamSinger.AlgorithmsWith(statistics), Mse, trials: 200, seed: 1).All;
        Near(bayesian, curves[0].Last);
        Near(mispointed, curves[1].Last);
        Near(pointed, curves[2].Last);
    }

    [Fact]
    public void The_known_Kalman_estimator_makes_the_error_that_it_predicts()
    {
        var scene = LamSinger.Scene with { NoisePower = 10, CandidateSines = [0.09] };
        Metric[] metrics = [Metric.Mse.AveragedOver((20, 300)), Metric.OfStep<BayesianStep>("v", step => step.PosteriorCovariance).AtEnd()];
        var results =
            MonteCarlo.RunAll(scene, [new KalmanEstimator { Statistics = SignalStatistics.Known }], metrics, trials: 200, seed: 1);
        Near(results[1].All[0].Last.Value, results[0].All[0].Last);
    }

    [Fact]
    public void The_posterior_converges_at_the_expected_rate()
    {
        var scene = LamSinger.Scene with { SnapshotCount = 20 };
        var curve = MonteCarlo.Run(scene, [new BayesianBeamformer()], Metric.Posterior(5).At(5, 10, 20), trials: 200, seed: 1).All[0];
        Near(0.50, curve.At(5));
        Near(0.96, curve.At(10));
        Assert.Equal(1, curve.At(20).Value, 0.005);
    }

    [Fact]
    public void The_errors_over_the_sector_are_as_expected_and_the_bank_meets_its_target()
    {
        IAlgorithm[] algorithms =
            [new BayesianBeamformer(), new BayesianBeamformer { Name = "Held", Loading = 1, HoldsLoading = true }, new BayesianBank()];
        var sines = Enumerable.Range(-16, 33).Select(i => i / 100.0);
        var curves = MonteCarlo.Sweep("u", sines, u => LamSinger.Scene with { SignalSine = u }, algorithms, Mse, trials: 20, seed: 2).All;
        var (means, worst) = (curves.Select(c => c.Y.Average(y => y.Value)).ToArray(), curves.Select(c => c.Y.Max(y => y.Value)).ToArray());
        Close.To(0.234, means[0], 0.1);
        Close.To(0.513, worst[0], 0.1);
        Close.To(0.079, means[1], 0.1);
        Close.To(0.154, worst[1], 0.1);
        Near(0.057, curves[1].At(0.09));
        Assert.InRange(means[2], 0, 0.04);
        Assert.InRange(worst[2], 0, 0.04);
    }

    [Fact]
    public void The_bank_loses_to_a_held_loading_under_calibration_errors()
    {
        var scene = LamSinger.Scene.ToScene() with { Faults = [SensorFault.CalibrationErrors(0.1, Research.Arrays.Angle.FromDegrees(6))] };
        IAlgorithm[] algorithms = [new BayesianBank(), new BayesianBeamformer { Loading = 1, HoldsLoading = true }];
        var curves = MonteCarlo.Run(scene, algorithms, Mse, trials: 50, seed: 2);
        Assert.True(curves.Difference("Filter bank", "Bayesian").Last.Low > 0, curves.ToString());
    }

    // Our 95% half-width, and the same for a reference of 50 trials.
    private static void Near(double expected, Measurement measured) =>
        Assert.Equal(expected, measured.Value, (measured.High - measured.Value) * Math.Sqrt(1 + measured.Trials / 50.0));
}
