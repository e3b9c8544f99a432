using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Beamforming;

public sealed class BayesianBankTests
{
    private static readonly LamSingerScene Short = LamSinger.Scene with { SnapshotCount = 60 };

    [Fact]
    public void Each_filter_is_a_Kalman_filter_on_whole_snapshots_weighted_by_its_Gaussian_likelihood()
    {
        var b = new Complex(0.6, 0.3);
        var data = (Short with { Memory = b }).Draw(seed: 1);
        var (estimates, errors, logPosterior) = (new Complex[6], new double[6], Vector<double>.Build.Dense(6));
        foreach (var (k, step) in new BayesianBank { Memory = b }.Trace(data).All().Index())
        {
            for (var i = 0; i < 6; i++)
            {
                var a = data.Setup.Array.Steering(step.Candidates[i]);
                var predicted = k == 0 ? step.SignalPower : double.Lerp(step.SignalPower, errors[i], b.Magnitude * b.Magnitude);
                var covariance = predicted * Hermitian.Outer(a, a) + step.InterferenceCovariance;
                var innovation = step.Snapshot - b * estimates[i] * a;
                var gain = covariance.Solve(predicted * a);
                logPosterior[i] -= Hermitian.QuadraticForm(covariance.Inverse(), innovation) + Math.Log(covariance.Determinant().Real);
                estimates[i] = b * estimates[i] + gain.ConjugateDotProduct(innovation);
                errors[i] = (1 - gain.ConjugateDotProduct(a).Real) * predicted;
            }
            var posterior = (logPosterior - logPosterior.Maximum()).PointwiseExp().Normalize(1);
            Close.To(estimates, step.CandidateEstimates, 1e-7);
            Close.To(posterior, step.Posterior, 1e-6);
            Close.To(posterior.ToComplex().DotProduct(Vector<Complex>.Build.Dense(estimates)), step.Output, 1e-6);
        }
    }

    [Fact]
    public void The_fit_finds_the_scene_s_statistics_without_the_signal()
    {
        var data = (LamSinger.Scene with { SnapshotCount = 5000 }).Draw(seed: 1);
        var last = new BayesianBank().Trace(data).At(5000);
        Assert.Equal(1, last.SignalPower, 0.1);
        Assert.Equal(0.1, last.NoisePower, 0.02);

        // A source between two grid points is fitted with too little power, but what matters is the null.
        var (truth, steering) = (data.Truth.InterferenceCovarianceAt(1), data.Setup.Array.Steering(last.Candidates[4]));
        var least = 1 / Hermitian.QuadraticForm(truth.Inverse(), steering);
        Assert.InRange(Hermitian.QuadraticForm(truth, last.CandidateWeights.Column(4)), least, 1.1 * least);
        Assert.InRange(last.BeamNoisePowers[4], 0.1 / 7 * 0.8, 0.1 / 7 * 1.5);
    }

    [Theory]
    [InlineData(1e-120)]
    [InlineData(0.37)]
    [InlineData(1e120)]
    public void Scale_does_not_matter(double factor)
    {
        var data = Short.Draw(seed: 2);
        Close.To(new BayesianBank().Run(data).Weights, new BayesianBank().Run(new(data.Snapshots.Scaled(factor), data.Setup)).Weights,
            1e-7);
    }

    [Theory]
    [InlineData(-40, 20_000)]
    [InlineData(80, 1_000_000)]
    public void It_stays_accurate_over_a_long_run(double snrDb, int steps)
    {
        var power = 0.1 * Math.Pow(10, snrDb / 10);
        var scene = LamSinger.Scene with { SignalPower = power, SignalSine = 0.1, SnapshotCount = steps };
        Metric[] metrics = [Metric.Mse.AveragedOver((steps / 2, steps)), Metric.Of("Sum", m => m.Filter.Posterior.ToArray().Sum()).AtEnd()];
        var results = MonteCarlo.RunAll(scene, [new BayesianBank()], metrics, trials: 1, seed: 1);

        // A plain beam leaves the noise over the number of sensors.
        Assert.InRange(results[0].All[0].Last.Value, 0, snrDb < 0 ? 0.1 / 7 : 1e-6 * power);
        Assert.Equal(1, results[1].All[0].Last.Value, 1e-12);
    }

    [Fact]
    public void Silence_and_noiseless_data_work()
    {
        var data = (Short with { NoisePower = 0, InterfererPower = 0, SignalSine = 0.1 }).Draw(seed: 1);
        var late = new Dataset(new(Matrix<Complex>.Build.Dense(10, 7).Stack(data.Snapshots.ToMatrix())), data.Setup);
        var output = new BayesianBank().Run(late).Output;
        Assert.Equal(0, output.SubVector(0, 10).L2Norm());
        Close.To(data.Truth.DesiredSignal.Skip(30), output.Skip(40), 1e-3);
    }

    [Fact]
    public void It_works_on_a_circle()
    {
        var scene = new Scene
        {
            Array = NarrowbandArray.InWavelengths(ArrayGeometry.Circle(8, 0.6)).RelativeToCentre(),
            Sources = [new(Direction.FromAzimuth(2), 1) { Memory = 0.5 }, new(Direction.FromAzimuth(131), 100)],
            Toward = [.. Enumerable.Range(-2, 5).Select(i => Direction.FromAzimuth(5 * i))],
            NoisePower = 0.1,
        };
        var error = MonteCarlo.Run(scene, [new BayesianBank()], Metric.Mse.AveragedOver(), trials: 5, seed: 1).All[0].Last.Value;
        Assert.InRange(error, 0.1 / 8 * 0.9, 0.04);
    }
}
