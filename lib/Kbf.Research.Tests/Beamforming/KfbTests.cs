using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Beamforming;

public class KfbTests
{
    private static readonly Scene Line = new()
    {
        Array = NarrowbandArray.Line(6),
        Sources = [new(Direction.FromBroadside(0), 1), new(Direction.FromBroadside(30), 2), new(Direction.FromBroadside(-30), 0.5)],
        NoisePower = 0.05,
        SnapshotCount = 60,
        Toward = [Direction.FromBroadside(0)],
        Nulls = [Direction.FromBroadside(30)],
    };

    private static readonly Scene Circle = new()
    {
        Array = NarrowbandArray.InWavelengths(ArrayGeometry.Circle(7, 0.6)),
        Sources = [new(Direction.FromAzimuth(10), 1), new(Direction.FromAzimuth(200, 20), 3)],
        SnapshotCount = 40,
        Toward = [Direction.FromAzimuth(10), Direction.FromAzimuth(100)],
        Nulls = [Direction.FromAzimuth(200, 20), Direction.FromAzimuth(280)],
    };

    [Theory]
    [InlineData("kfb", false)]
    [InlineData("kfb", true)]
    [InlineData("apa", false)]
    [InlineData("apa", true)]
    [InlineData("soft", false)]
    [InlineData("soft", true)]
    public void Every_step_value_equals_the_twin(string which, bool circle)
    {
        ConstrainedKalman settings = which switch
        {
            "kfb" => new Kfb(),
            "apa" => new Apa { Epsilon = 3 },
            _ => new Kfb { Gamma = 1, ProcessVariance = 0.01, InitialVariance = 2, OutputVariance = 0.3, ConstraintVariance = 1e-3 },
        };
        var data = (circle ? Circle : Line).Draw(seed: 1);
        var steps = settings.Trace(data).All().ToArray();
        Assert.Equal(data.Snapshots.Count, steps.Length);
        foreach (var (want, got) in KfbTwin.Steps(settings, data).Zip(steps))
            SameStep.As(want, got, 1e-9);
    }

    [Fact]
    public void The_static_model_is_LCMP_with_a_loading_that_fades()
    {
        var data = Line.Draw(seed: 2);
        var weights = (Kfb.Static with { OutputVariance = 0.7, ConstraintVariance = 1e-12 }).Run(data).Weights;
        foreach (var frames in new[] { 1, 3, 20, 60 })
        {
            var part = new Dataset(data.Snapshots.Between(1, frames), data.Setup);
            Close.To(new Lcmp { Loading = 0.7 / (10 * frames) }.Run(part).FinalWeights, weights.Row(frames - 1), 1e-10);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e3)]
    public void The_static_model_keeps_its_constraints_when_P_along_them_is_only_rounding(double transferGain)
    {
        var data = (Line with { SnapshotCount = 300_000 }).Draw(seed: 1);
        var constraints = new LinearConstraints(Line.Array.SteeringMatrix([.. Line.Toward, .. Line.Nulls]) * transferGain, [1, 0]);
        var run = new FilterRun(Kfb.Static with { Constraints = constraints }, data);
        for (var step = 1; step <= run.StepCount; step++)
            run.Filter.Step(run.Block(step));
        var exact = new Lcmp { Constraints = constraints, Loading = 0.1 / run.StepCount }.Run(data).FinalWeights;
        Close.To(exact, run.Filter.Weights.ToArray(), 1e-6);
    }

    [Fact]
    public void LCMP_is_equation_3_at_any_scale()
    {
        var data = Circle.Draw(seed: 3);
        var h = Circle.Array.SteeringMatrix([.. Circle.Toward, .. Circle.Nulls]);
        var x = data.Snapshots.ToMatrix().Transpose();
        var inverse = (x * x.ConjugateTranspose()).Inverse();
        var expected = inverse * h * (h.ConjugateTranspose() * inverse * h).Inverse() * Vector<Complex>.Build.Dense([1, 1, 0, 0]);
        foreach (var scale in new[] { 1e-100, 1, 1e100 })
        {
            var result = new Lcmp().Run(new(data.Snapshots.Scaled(scale), data.Setup));
            Assert.Equal(1, result.Weights.RowCount);
            Close.To(expected, result.FinalWeights);
            Close.To(x.Transpose() * expected.Conjugate() * scale, result.Output);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Every_lane_of_every_width_equals_the_twin_and_allocates_nothing(int width)
    {
        // Eleven bins leave spare lanes at every width, and every third has no null.
        var bins = Enumerable.Range(1, 11).Select(bin => (Line with
        {
            Array = NarrowbandArray.Line(6, 0.05 * bin),
            Nulls = bin % 3 == 0 ? [] : Line.Nulls,
        }).Draw(seed: bin)).ToArray();
        var settings = new Kfb();
        var bank = new KfbBank(settings, [.. bins.Select(bin => LinearConstraints.For(bin.Setup, null))],
            KalmanBank.Create(bins.Length, 6, settings.StartingVariance, width));
        long allocated = 0;
        for (var frame = 0; frame < Line.SnapshotCount; frame++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var bin = 0; bin < bins.Length; bin++)
                bank.Snapshots.Set(bin, bins[bin].Snapshots.Rows(frame, 1));
            bank.Step(frame + 1);
            allocated += frame == 0 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Assert.Equal(0, allocated);

        Complex[] outputs = new Complex[bins.Length], weights = new Complex[6], covariance = new Complex[36];
        bank.Filters.Outputs.GetElement(0, outputs);
        for (var bin = 0; bin < bins.Length; bin++)
        {
            var last = KfbTwin.Steps(settings, bins[bin]).Last();
            bank.Filters.Weights.Get(bin, weights);
            bank.Filters.GetCovariance(bin, covariance);
            Close.To(last.Weights, weights, 1e-9);
            Close.To(last.PosteriorCovariance.ToColumnMajorArray(), covariance, 1e-9);
            Close.To(last.Output, outputs[bin], 1e-9);
        }
    }

    [Fact]
    public void A_null_that_coincides_with_the_talker_is_dropped_and_the_weights_stay_bounded()
    {
        // 8 cm and 60° apart, the two coincide at 0 Hz and near 4951 Hz.
        var microphones = ArrayGeometry.Line(5, 0.08);
        var dropped = new List<double>();
        foreach (var hz in new Stft().FrequenciesHz(16000))
        {
            var constraints = LinearConstraints
                .Toward(microphones.AtFrequency(hz), [Direction.FromBroadside(0)], [Direction.FromBroadside(-60)])
                .WithoutCoinciding();
            if (constraints.Count == 1)
                dropped.Add(hz);
            Assert.InRange(new Lcmp().Solve(Matrix<Complex>.Build.DenseIdentity(5), constraints).L2Norm(), 0, Math.Sqrt(1e3 / 5));
        }
        Assert.Contains(0, dropped);
        Assert.Contains(dropped, hz => hz > 4000);
        Assert.All(dropped, hz => Assert.True(hz < 30 || Math.Abs(hz - 4951) < 30));
    }

    [Fact]
    public void Impossible_setups_name_their_cause()
    {
        Refused("identical", new Kfb(), Line with { Nulls = Line.Toward });
        Refused("alias", new Lcmp(), Line with { Array = NarrowbandArray.Line(6, 2) });
        Refused("at most 6", new Apa(), Line with { Nulls = [.. Enumerable.Range(1, 6).Select(i => Direction.FromBroadside(10 * i))] });
        Refused("--toward", new Kfb(), Line with { Toward = [] });
        Refused("initial-variance", new Kfb { Gamma = 1 }, Line);
        Refused("rank 4", new Lcmp(), Line with { SnapshotCount = 4 });
        Refused("rank 3", new Lcmp(), Line with { NoisePower = 0 });

        static void Refused(string part, IAlgorithm algorithm, Scene scene) =>
            BadInput.Says(part, () => algorithm.Run(scene.Draw(seed: 1)));
    }

    [Fact]
    public void A_covariance_that_overflows_is_reported_with_the_trace_so_far()
    {
        var data = Line.Draw(seed: 1);
        var spiked = new Snapshots(data.Snapshots.ToMatrix().MapIndexed((row, _, z) => row == 4 ? z * 1e150 : z));
        var failure = Assert.Throws<FilterFailedException>(() => new Kfb { ProcessVariance = 1e200 }.Trace(new(spiked, data.Setup)));
        Assert.Contains("KFB failed at step 5", failure.Message);
        Assert.Equal(4, failure.Trace.StepCount);
    }
}
