using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Filtering;

public class DefinedAlgorithmTests
{
    private static readonly Dataset Data = HuLee.Scene.Draw(seed: 1);
    private static readonly Matrix<Complex> Identity = CreateMatrix.DenseIdentity<Complex>(10);

    [Fact]
    public void A_beamformer_from_the_blocks_equals_the_library_s_in_a_run_and_in_an_experiment()
    {
        var library = new Kfb { Gamma = 1, ProcessVariance = 1e-4, InitialVariance = 1, ConstraintVariance = 1e-3 };
        RunResult expected = library.Run(Data), actual = Beamformer(1e-4).Run(Data);
        Close.To(expected.Weights, actual.Weights, 1e-7);
        Close.To(expected.Output, actual.Output, 1e-7);

        var curves =
            MonteCarlo.Run(HuLee.Scene with { SnapshotCount = 40 }, [library, Beamformer(1e-4)], Metric.Sinr.AtEnd(), trials: 4, seed: 1);
        Close.To(curves["KFB"].Last.Value, curves["Mine"].Last.Value, 1e-6);
    }

    [Fact]
    public void It_replays_forks_and_shows_the_fields_of_an_inner_record()
    {
        var trace = Beamformer(1e-4).Trace(Data, new() { Steps = [1] });
        Assert.True(trace.Compare(Beamformer(1e-4).Trace(Data), tolerance: 0).Agree);
        Assert.Equal(Beamformer(1e-4).Run(Data).Weights.Row(399), trace.ValueAt(400, "Weights").ToVector());
        var parting = trace.Compare(trace.Fork(300, Beamformer(1e-2)));
        Assert.Equal((300, "PriorCovariance"), (parting.Step, parting.Field));
        Assert.Contains(trace.Fields, field => field is { Name: "Gain", Equation: not null });

        var clash = StoredTrace.Of("Clash", [new { Inner = new { X = 1, Y = 2 }, X = 3 }]);
        Assert.Equal(["Inner.X", "Y", "X"], clash.Fields.Select(field => field.Name));
    }

    [Fact]
    public void A_record_of_the_state_s_type_is_the_next_state()
    {
        var turning = Algorithm.Define("Turning",
            _ => new { Directions = new[] { Direction.FromBroadside(0) }, Powers = new[] { 0.0 } },
            (_, last, x) =>
                new { Directions = new[] { last.Directions[0].Turned(Angle.FromDegrees(0.1)) }, Powers = new[] { x.L2Norm() } });
        var result = turning.Run(Data);
        Close.To([50, Data.Snapshots.At(500).L2Norm()], [result.DirectionsDeg[499, 0], result.Powers[499, 0]]);
        Close.To(30, turning.Trace(Data, new() { Steps = [1] }).At(300).Directions[0].Degrees);
    }

    [Fact]
    public void A_failure_names_the_step_keeps_the_trace_and_can_be_forked_past()
    {
        var failure = Assert.Throws<FilterFailedException>(() => Growing(10).Trace(Data));
        Assert.Equal(("Growing", 309, 308), (failure.Algorithm, failure.Step, failure.Trace.StepCount));
        Assert.Contains(failure.Message, failure.Trace.Content.Notes);
        Assert.Equal(500, ((Trace<object>)failure.Trace).Fork(309, Growing(0.5)).StepCount);

        static IAlgorithm<object> Growing(double factor) =>
            Algorithm.Define("Growing", _ => new { Output = 1.0 }, (_, last, _) => new { Output = factor * last.Output });
    }

    [Fact]
    public void The_usual_mistakes_are_named()
    {
        Refused("list of Direction", () => Algorithm.Define("A", _ => "", (_, _, _) => new { Directions = new[] { 10.0 } }));
        Refused("gives 3 weights, but the array has 10", () =>
            Algorithm.Define("A", _ => "", (_, _, x) => new { Weights = x.SubVector(0, 3) }));
        Refused("must be real numbers", () => Algorithm.Define("A", _ => "", (_, _, x) => new { Powers = x }));
        Refused("cannot change", () => Algorithm.Define("A", _ => 0.0, (_, sum, x) => new { Output = sum + x[0] }));
        Refused("changes its Weights in place", () => Algorithm.Define("A", _ => CreateVector.Dense<Complex>(10), (_, w, x) =>
        {
            x.CopyTo(w);
            return new { Weights = w };
        }));

        static void Refused(string part, Func<IAlgorithm<object>> define) =>
            BadInput.Says(part, () => define().Trace(Data));
    }

    private static IAlgorithm<object> Beamformer(double drift) => Algorithm.Define("Mine",
        _ => new KalmanFilter<Complex>(CreateVector.Dense<Complex>(10), Identity),
        (setup, kalman, x) =>
        {
            kalman.Predict(drift * Identity);
            var model = CreateMatrix.DenseOfColumnVectors(x, setup.Array.Steering(setup.Toward[0])).ConjugateTranspose();
            var update = kalman.Update(CreateVector.Dense<Complex>([0, 1]), model, CreateMatrix.DenseOfDiagonalArray<Complex>([1, 1e-3]));
            return new { Update = update, Weights = update.State };
        });
}
