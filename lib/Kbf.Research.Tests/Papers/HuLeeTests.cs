using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Papers;

public class HuLeeTests
{
    private static readonly double[] Snrs = [-20, 0, 10, 20, 30];
    private static readonly IAlgorithm[] Reconstructions = [new CovarianceReconstruction(), new RecursiveReconstruction()];

    [Fact]
    public void The_signal_model_equals_a_fine_sum_over_angle()
    {
        var setup = HuLee.Scene.Draw(seed: 1).Setup;
        var model = new Mrsmi().SignalCovariance(setup);
        var sum = Enumerable.Range(-1000, 2001).Select(i =>
        {
            var steering = Vector<Complex>.Build.Dense(10, m =>
                Complex.FromPolarCoordinates(1, Math.PI * m * Math.Sin(0.03 * i * Math.PI / 180)));
            return Hermitian.Outer(steering, steering) * (0.01 * Math.Exp(-Math.Pow(0.01 * i, 2) / 2) / Math.Sqrt(2 * Math.PI));
        }).Aggregate((a, b) => a + b);

        Close.To(sum, model, 1e-9);
        Assert.Equal(8.298, Hermitian.Eigen(model).Values.Maximum(), 0.0005);
    }

    // The expected means come from an independent implementation, with other random numbers and as many trials, and are rounded to 0.1 dB.
    // So the difference has √2 times our standard error, and must stay within 3.5 such errors.
    [Theory]
    [InlineData("optimum", -11.0, 9.0, 19.0, 29.0, 39.0)]
    [InlineData("mrsmi", -13.1, 0.0, 2.1, 3.2, 5.0)]
    [InlineData("mrlsmi", -15.6, 4.0, 11.5, 16.6, 16.8)]
    [InlineData("rob", -16.8, 3.0, 12.0, 18.2, 20.6)]
    [InlineData("ckf", -13.2, 1.7, 6.4, 12.4, 15.4)]
    [InlineData("rlsvl", -13.2, 1.7, 9.7, 16.8, 19.6)]
    [InlineData("nccb", -13.0, 5.2, 11.6, 18.0, 20.7)]
    [InlineData("mrnckf-foe", -13.0, 6.0, 13.0, 18.7, 23.6)]
    [InlineData("mrnckf-soe", -13.1, 5.7, 12.1, 19.3, 23.7)]
    [InlineData("mrnckf-ukf", -13.3, -2.0, 2.6, 4.1, 13.5)]
    public void Output_SINR_meets_an_independent_implementation(string name, params double[] expected)
    {
        var algorithm = name == "optimum" ? new OptimumBeamformer() : AlgorithmCatalog.Find(name).Defaults;
        var trials = name == "optimum" ? 2 : 100;
        var curve = MonteCarlo.Sweep("SNR", Snrs, snr => HuLee.Scene with { SnrDb = snr }, [algorithm], Metric.Sinr, trials, seed: 1)
            .All[0];
        foreach (var (want, got) in expected.Zip(curve.Y))
        {
            var standardError = (got.High - got.Low) / 2 / 1.98;
            Assert.Equal(want, got.Value, 0.05 + 3.5 * Math.Sqrt(2) * standardError);
        }
    }

    [Fact]
    public void Exact_covariances_are_the_limit_of_many_snapshots()
    {
        var scene = HuLee.Scene with { SnrDb = 10, SnapshotCount = 50_000 };
        var sampled = MonteCarlo.Run(scene, [new Mrlsmi(), new Nccb()], Metric.Sinr.AtEnd(), trials: 2, seed: 1);
        Assert.Equal(sampled["MRLSMI"].Last.Value, new Mrlsmi().ExactSinrDb(scene), 0.1);
        Assert.Equal(sampled["NCCB"].Last.Value, new Nccb().ExactSinrDb(scene), 0.1);
    }

    [Fact]
    public void Aligning_the_root_brings_the_unscented_filter_up_to_the_extended_one()
    {
        IAlgorithm[] filters = [new MrnckfFoe(), new MrnckfUkf { Root = SigmaRoot.Aligned }];
        var sinr = MonteCarlo.Run(HuLee.Scene with { SnrDb = 20 }, filters, Metric.Sinr.AtEnd(), trials: 20, seed: 2);
        Assert.InRange(sinr.Difference("MRNCKF-U", "MRNCKF-FOE").Last.Low, -1, 10);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Both_reconstructions_pass_27_dB(long seed)
    {
        var sinr = MonteCarlo.Run(HuLee.Scene with { SnrDb = 20 }, Reconstructions, Metric.Sinr.AtEnd(), trials: 40, seed);
        Assert.All(sinr.All, curve => Assert.InRange(curve.Last.Low, 27, 29.05));
    }

    [Fact]
    public void With_gain_errors_reconstruction_loses_to_the_papers_filter_at_low_SNR()
    {
        var scene = HuLee.Scene with { SnrDb = 0, GainError = 0.1 };
        var sinr = MonteCarlo.Run(scene, [new MrnckfFoe(), .. Reconstructions], Metric.Sinr.AtEnd(), trials: 40, seed: 2);
        Assert.All(Reconstructions, method => Assert.True(sinr.Difference("MRNCKF-FOE", method.Name).Last.Low > 1));
    }

    [Fact]
    public void Reconstruction_works_on_a_circle_and_across_zero_azimuth()
    {
        var scene = new Scene
        {
            Array = NarrowbandArray.InWavelengths(ArrayGeometry.Circle(12, 0.9)),
            Sources =
            [
                new(Direction.FromAzimuth(356, 10), 10) { Scattering = AngularDensity.Gaussian(Angle.FromDegrees(3)) },
                new(Direction.FromAzimuth(120, 10), 1000),
            ],
            Toward = [Direction.FromAzimuth(1, 10)],
        };
        var sinr = MonteCarlo.Run(scene, [new OptimumBeamformer(), .. Reconstructions], Metric.Sinr.AtEnd(), trials: 5, seed: 2);
        Assert.All(Reconstructions, method => Assert.InRange(sinr.Difference("Optimum", method.Name).Last.Value, 0, 2));
    }

    [Fact]
    public void With_forgetting_the_recursion_follows_a_source_that_moves()
    {
        var path = Trajectory.Through((1, Direction.FromBroadside(-8)), (1000, Direction.FromBroadside(8)));
        var scene = HuLee.Scene.ToScene() with { SnapshotCount = 1000, Sources = [new(path, 10), new(Direction.FromBroadside(45), 1000)] };
        var trace = new RecursiveReconstruction { Forgetting = 0.97, SpreadDeg = 0 }.Trace(scene.Draw(seed: 2));
        Assert.All([200, 500, 1000], step => Assert.Equal(path.At(step).Degrees, trace.At(step).Directions[0].Degrees, 1.5));
    }
}
