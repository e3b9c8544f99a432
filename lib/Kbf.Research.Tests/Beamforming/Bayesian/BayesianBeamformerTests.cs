using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Beamforming;

public sealed class BayesianBeamformerTests
{
    private static readonly LamSingerScene Short = LamSinger.Scene with { SnapshotCount = 60 };

    [Fact]
    public void It_gives_the_known_answer()
    {
        var result = new BayesianBeamformer().Run(new(new(Known("bayes.npy")), new(NarrowbandArray.Line(7))));
        Close.To(Known("bayes.output.npy").Enumerate(), result.Output, 1e-9);
        Close.To(Known("bayes.posterior.npy"), result.Posterior.ToComplex(), 1e-8);

        static Matrix<Complex> Known(string name) => Npy.Read(Repository.KnownAnswer(name)).ToMatrix();
    }

    [Theory]
    [InlineData(7, SignalStatistics.Estimated, false)]
    [InlineData(2, SignalStatistics.Estimated, false)]
    [InlineData(12, SignalStatistics.Estimated, true)]
    [InlineData(7, SignalStatistics.Known, false)]
    public void Every_value_equals_the_literal_twins(int sensors, SignalStatistics statistics, bool held)
    {
        var memory = new Complex(0.6, -0.3);
        double[] prior = [1, 0, 2, 3, 1, 5];
        var data = (Short with { SensorCount = sensors, Memory = memory }).Draw(seed: sensors);
        var fast = new BayesianBeamformer { Memory = memory, Loading = 3, Prior = prior, Statistics = statistics, HoldsLoading = held };
        var twin = LiteralBayes.Steps(data, memory, 3, prior, statistics == SignalStatistics.Known ? data.Truth : null, held);
        foreach (var (expected, actual) in twin.Zip(fast.Trace(data).All()))
            SameStep.As(expected, actual, 1e-7);
    }

    [Fact]
    public void The_known_Kalman_estimator_is_the_Kalman_filter_on_whole_snapshots()
    {
        var (memory, direction) = (new Complex(0.2, 0.7), Direction.FromSine(-0.3));
        var data = (Short with { Memory = memory, SignalSine = -0.3 }).Draw(seed: 1);
        var trace = new KalmanEstimator { Memory = memory, Toward = direction, Statistics = SignalStatistics.Known }.Trace(data);
        var twin = LiteralBayes.VectorKalman(data, memory, direction).ToArray();
        Close.To(twin.Select(step => step.Estimate), trace.All().Select(step => step.Output));
        Close.To(twin.Select(step => step.PriorCovariance), trace.All().Select(step => step.PriorCovariance));
    }

    [Fact]
    public void The_estimating_Kalman_estimator_is_the_twin_with_one_candidate()
    {
        var data = (Short with { CandidateSines = [0.123] }).Draw(seed: 1);
        Close.To(LiteralBayes.Steps(data, 0.5, 10, [1]).Select(step => step.Output), new KalmanEstimator().Run(data).Output, 1e-8);
    }

    [Theory]
    [InlineData(1e-120)]
    [InlineData(0.37)]
    [InlineData(1e120)]
    public void Scale_does_not_matter_with_a_noise_power_told_or_estimated(double factor)
    {
        var data = Short.Draw(seed: 2);
        var scaled = new Dataset(data.Snapshots.Scaled(factor), data.Setup);
        var told = scaled.With(scaled.Setup with { NoisePower = 0.1 * factor * factor });
        Close.To(new BayesianBeamformer().Run(data).Weights, new BayesianBeamformer().Run(told).Weights, 1e-8);
        var estimating = new BayesianBeamformer { EstimatesNoisePower = true };
        Close.To(estimating.Run(data).Weights, estimating.Run(scaled).Weights, 1e-8);
        Assert.Contains("estimate-noise", Assert.Single(new BayesianBeamformer().Run(data).Notes), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(-40, 20_000)]
    [InlineData(20, 20_000)]
    [InlineData(80, 1_000_000)]
    public void The_inverse_stays_true_and_the_posterior_normalised(double snrDb, int steps)
    {
        const int Chunk = 10_000;
        var scene = LamSinger.Scene with { SignalPower = 0.1 * Math.Pow(10, snrDb / 10), SnapshotCount = Chunk };
        var filter = new BayesianBeamformer().Start(scene.Draw(seed: 1).Setup);
        var sum = 10 * Matrix<Complex>.Build.DenseIdentity(7);
        BayesianStep last = null;
        for (var chunk = 1; chunk <= steps / Chunk; chunk++)
        {
            var snapshots = scene.Draw(seed: 1, chunk).Snapshots;
            sum += Chunk * snapshots.Covariance();
            for (var k = 0; k < Chunk - 1; k++)
                filter.Step(snapshots.Rows(k, 1));
            last = filter.Record(snapshots.At(Chunk));
            Assert.Equal(1, last.Posterior.Sum(), 1e-12);
            Assert.Equal(last.InverseCovariance, last.InverseCovariance.ConjugateTranspose());
            Assert.True(Hermitian.Eigen(last.InverseCovariance).Values[0] > 0);
        }
        Close.To((sum / steps).Inverse(), last.InverseCovariance, 1e-5);
    }

    [Fact]
    public void A_prior_is_normalised_with_a_note_and_zero_stays_zero()
    {
        var data = Short.Draw(seed: 1);
        var raw = new BayesianBeamformer { Loading = 10, Prior = [2, 2, 2, 2, 0, 2] }.Run(data);
        var normalised = new BayesianBeamformer { Loading = 10, Prior = [0.2, 0.2, 0.2, 0.2, 0, 0.2] }.Run(data);
        Close.To(normalised.Posterior, raw.Posterior);
        Assert.Contains("did not sum to 1", Assert.Single(raw.Notes), StringComparison.Ordinal);
        Assert.Empty(normalised.Notes);
        Assert.Equal(0, raw.Posterior.Column(4).Maximum());
    }

    [Fact]
    public void Degenerate_data_gives_finite_distortionless_beams()
    {
        var silent = new Dataset(new(Matrix<Complex>.Build.Dense(20, 7)), Short.Draw(seed: 1).Setup);
        var rankOne = (Short with { NoisePower = 0, InterfererPower = 0, SignalSine = 0.1 }).Draw(seed: 1);
        var single = (Short with { SnapshotCount = 1 }).Draw(seed: 1);
        var farAboveTheLoading = new Dataset(Short.Draw(seed: 1).Snapshots.Scaled(1e12), silent.Setup);
        foreach (var data in new[] { silent, rankOne, single, farAboveTheLoading })
        {
            var last = new BayesianBeamformer().Trace(data).At(data.Snapshots.Count);
            var responses = last.Candidates.Select((direction, i) => data.Setup.Array.Response(last.CandidateWeights.Column(i), direction));
            Close.To(Enumerable.Repeat(Complex.One, 6), responses, 1e-9);
            Assert.Equal(1, last.Posterior.Sum(), 1e-12);
        }
        Assert.Equal(0, new BayesianBeamformer().Run(silent).Output.L2Norm());
        Assert.Equal(4, new BayesianBeamformer().Run(rankOne).Posterior.Row(59).MaximumIndex());
    }

    [Fact]
    public void What_cannot_work_is_refused_with_its_cause()
    {
        var data = Short.Draw(seed: 1);
        var known = new BayesianBeamformer { Statistics = SignalStatistics.Known };
        var circle = new Setup(NarrowbandArray.InWavelengths(ArrayGeometry.Circle(7, 0.5)));
        BadInput.Says("6 candidates", () => new BayesianBeamformer { Prior = [1, 1] }.Run(data));
        BadInput.Says("above 0", () => new BayesianBeamformer { Prior = [0, 0] });
        BadInput.Says("prior probability", () => new BayesianBeamformer { Prior = [-1, 2] });
        BadInput.Says("memory", () => new BayesianBeamformer { Memory = 1 });
        BadInput.Says("Loading", () => new BayesianBeamformer { Loading = 0 });
        BadInput.Says("number of candidates", () => new BayesianBeamformer { Candidates = [] }.Run(data));
        BadInput.Says("simulated scene", () => known.Run(new(data.Snapshots, data.Setup)));
        BadInput.Says("singular", () => known.Run((Short with { NoisePower = 0 }).Draw(seed: 1)));
        BadInput.Says("--toward", () => new BayesianBeamformer().Run(data.With(circle)));
        BadInput.Says("one direction", () => new KalmanEstimator().Run(data));
    }
}
