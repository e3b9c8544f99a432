using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Beamforming;

public class CaponNumericsTests
{
    private static readonly Dataset Data = (HuLee.Scene with { SnrDb = 10, SnapshotCount = 60 }).Draw(seed: 5);
    private static readonly Vector<Complex> Broadside = Vector<Complex>.Build.Dense(10, 1);

    public static TheoryData<string> Names { get; } =
    [
        "matched", "mrsmi", "mrlsmi", "rob", "nccb", "ckf", "rlsvl", "mrnckf-foe", "mrnckf-soe", "mrnckf-ukf",
        "reconstruction", "recursive-reconstruction",
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void Data_at_any_scale_gives_the_same_weights(string name)
    {
        foreach (var known in new[] { true, false })
        {
            var (small, large) = (RunScaled(3e-120, known), RunScaled(7e120, known));
            Close.To(small.FinalWeights, large.FinalWeights, 1e-5);
            Close.To(small.Output / 3e-120, large.Output / 7e120, 1e-5);
        }

        RunResult RunScaled(double factor, bool known) =>
            Find(name).Run(new(Data.Snapshots.Scaled(factor), Data.Setup with { NoisePower = known ? factor * factor : null }));
    }

    [Theory]
    [InlineData("mrnckf-foe", -40, 10, 1_000_000)]
    [InlineData("mrnckf-foe", 80, 10, 1_000_000)]
    [InlineData("mrnckf-soe", -40, 4, 1_000_000)]
    [InlineData("mrnckf-soe", 80, 4, 1_000_000)]
    [InlineData("mrnckf-ukf", -40, 4, 1_000_000)]
    [InlineData("mrnckf-ukf", 80, 4, 1_000_000)]
    [InlineData("ckf", 80, 6, 1_000_000)]
    [InlineData("rlsvl", 80, 6, 1_000_000)]
    [InlineData("recursive-reconstruction", 80, 10, 20_000)]
    public void P_stays_Hermitian_and_semi_definite(string name, double snrDb, int sensors, int steps)
    {
        // One block of data over and over: drawing a million snapshots would cost more than filtering them.
        var data = (HuLee.Scene with { SnrDb = snrDb, SensorCount = sensors, SnapshotCount = 20_000 }).Draw(seed: 2);
        var filter = (IFilter<object>)Find(name).Start(data.Setup);
        for (var step = 1; step <= steps; step++)
        {
            var snapshot = data.Snapshots.Rows(step % 20_000, 1);
            if (step > 20 && step % 10_000 != 0)
            {
                filter.Step(snapshot);
                continue;
            }
            var record = filter.StepAndRecord(snapshot);
            var field = record.GetType().GetProperty("PosteriorCovariance") ?? record.GetType().GetProperty("InverseCovariance");
            var covariance = (Matrix<Complex>)field.GetValue(record);
            var values = Hermitian.Eigen(covariance).Values;
            Assert.True(covariance.IsHermitian());
            Assert.InRange(values[0], -1e-9 * values[^1], values[^1]);
            Assert.True(double.IsNormal(Blas.SquaredNorm(filter.Weights)));
        }
    }

    [Theory]
    [InlineData("ckf")]
    [InlineData("mrnckf-foe")]
    [InlineData("mrnckf-soe")]
    [InlineData("mrnckf-ukf")]
    public void Digital_silence_leaves_a_Kalman_form_as_it_was(string name)
    {
        var rows = Data.Snapshots.ToMatrix();
        var silence = Matrix<Complex>.Build.Dense(500, 10);
        var padded = silence.Stack(rows.SubMatrix(0, 30, 0, 10)).Stack(silence).Stack(rows.SubMatrix(30, 30, 0, 10));
        Assert.Equal(Find(name).Run(Data).FinalWeights, Find(name).Run(With(padded)).FinalWeights);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Singular_data_gives_weights_or_its_rank(string name)
    {
        var rows = Data.Snapshots.ToMatrix();
        var unheard = Matrix<Complex>.Build.Dense(40, 10, (_, m) => m % 2 == 0 ? 1 : -1);
        (Matrix<Complex> Rows, int Rank)[] cases =
            [(0 * rows, 0), (unheard, 1), (rows.SubMatrix(0, 3, 0, 10), 3), (rows.MapIndexed((_, m, x) => m == 4 ? 0 : x), 9)];
        foreach (var (singular, rank) in cases)
        {
            if (name == "mrsmi")
                BadInput.Says($"rank {rank},", () => Find(name).Run(With(singular)));
            else
                Assert.InRange(Find(name).Run(With(singular)).FinalWeights.L2Norm(), 0.1, 10);
        }
    }

    [Theory]
    [InlineData("mrlsmi")]
    [InlineData("rob")]
    [InlineData("nccb")]
    [InlineData("mrnckf-foe")]
    public void All_zero_data_gives_the_matched_filter(string name) =>
        Close.To(new MatchedFilter().Run(Data).FinalWeights, Find(name).Run(With(Matrix<Complex>.Build.Dense(20, 10))).FinalWeights);

    [Theory]
    [InlineData("rlsvl")]
    [InlineData("recursive-reconstruction")]
    public void Forgetting_does_not_blow_up_on_a_silent_channel(string name)
    {
        var scene = HuLee.Scene.ToScene() with { SnapshotCount = 9000, Faults = [SensorFault.Silent(3)] };
        var algorithm = TextSettings.With(Find(name), ["forgetting=0.9"], name);
        Assert.InRange(algorithm.Run(scene.Draw(seed: 1)).FinalWeights.L2Norm(), 0.1, 10);
    }

    [Fact]
    public void A_rank_one_model_gives_the_textbook_beamformers()
    {
        var direction = Data.Snapshots.Covariance().Solve(Broadside);
        Close.To(Broadside / 10, new MatchedFilter { SpreadDeg = 0 }.Run(Data).FinalWeights);
        Close.To(direction / Broadside.ConjugateDotProduct(direction), new Mrsmi { SpreadDeg = 0 }.Run(Data).FinalWeights, 1e-9);
        Assert.InRange(new MrnckfFoe { SpreadDeg = 0 }.Run(Data).FinalWeights.ConjugateDotProduct(Broadside).Magnitude, 0.99, 1.01);
        Assert.InRange(new MrnckfUkf { SpreadDeg = 0 }.Run(Data).FinalWeights.ConjugateDotProduct(Broadside).Magnitude, 0.5, 1.5);
    }

    [Fact]
    public void The_exact_solution_keeps_its_limit_where_eigenvalues_cross()
    {
        var symmetric = HuLee.Scene with { SourceDeg = 0, InterfererDeg = 0, SpreadDeg = 0 };
        var data = symmetric.Draw(seed: 1);
        var covariance = data.Truth.SignalCovarianceAt(1) + data.Truth.InterferenceCovarianceAt(1);
        foreach (var gamma in new[] { 1e-6, 0.0074, 0.1, 0.4 })
        {
            var weights = new Nccb { NormMargin = gamma }.WeightsFor(covariance, data.Setup);
            Assert.InRange(Math.Pow(weights.L2Norm(), 2), 0.12, 1 / 8.297 + gamma);
        }
    }

    [Theory]
    [InlineData("rob", "negative-loading=8.3", "8.298")]
    [InlineData("nccb", "norm-margin=-0.001", "matched filter")]
    [InlineData("mrnckf-foe", "norm-margin=-0.001", "matched filter")]
    [InlineData("mrnckf-soe", "norm-margin=50 spread=60", "Set norm-margin below")]
    [InlineData("mrnckf-ukf", "forgetting=1", "under 1")]
    [InlineData("ckf", "constraint-softness=0", "1E-10")]
    [InlineData("rlsvl", "norm-limit=0.05", "at least 0.1")]
    [InlineData("mrlsmi", "loading=-1", "0 or more")]
    [InlineData("mrsmi", "shape=square", "laplacian")]
    [InlineData("reconstruction", "sector=5", "smaller search")]
    public void An_infeasible_setting_is_refused_with_its_cause(string name, string settings, string expected)
    {
        var error = Assert.Throws<InvalidInputException>(() => TextSettings.With(Find(name), settings.Split(' '), name).Run(Data));
        Assert.Contains(expected, error.Message);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_look_direction_must_be_given(string name) =>
        BadInput.Says("--toward", () => Find(name).Run(Data.With(Data.Setup with { Toward = [] })));

    [Theory]
    [InlineData("ckf")]
    [InlineData("mrnckf-foe")]
    [InlineData("mrnckf-ukf")]
    public void Data_that_overflows_in_units_of_the_noise_fails_loudly(string name) => Assert.Throws<FilterFailedException>(() =>
        Find(name).Run(new(Data.Snapshots.Scaled(1e100), Data.Setup with { NoisePower = 1e-200 })));

    [Fact]
    public void The_model_is_integrated_once_for_an_array_and_its_settings()
    {
        Assert.Same(new Mrsmi().Model(Data.Setup), new MrnckfFoe().Model(Data.Setup));
        Assert.NotSame(new Mrsmi().Model(Data.Setup), new Mrsmi { Shape = SpreadShape.Uniform }.Model(Data.Setup));
        var own = new Mrsmi { Density = AngularDensity.Of(_ => 5, Angle.FromDegrees(3 * Math.Sqrt(3))) };
        Close.To(new Mrsmi { Shape = SpreadShape.Uniform }.SignalCovariance(Data.Setup), own.SignalCovariance(Data.Setup));
    }

    private static IAlgorithm Find(string name) => AlgorithmCatalog.Find(name).Defaults;

    private static Dataset With(Matrix<Complex> rows) => new(new Snapshots(rows), Data.Setup);
}
