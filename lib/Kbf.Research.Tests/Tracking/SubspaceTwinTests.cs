using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Tracking;

public class SubspaceTwinTests
{
    public static TheoryData<int, int> Sizes => new() { { 2, 1 }, { 10, 2 }, { 7, 3 }, { 9, 5 } };

    [Theory]
    [MemberData(nameof(Sizes))]
    public void PAST_agrees_in_every_value(int sensors, int rank)
    {
        Compare(new Past(), new LiteralPast(sensors, rank).Step, sensors, rank);
        Compare(new Opast(), new LiteralPast(sensors, rank, orthonormal: true).Step, sensors, rank);
        Assert.Contains(Compare(new RobustPast(), new LiteralPast(sensors, rank, new()).Step, sensors, rank), step => !step.Accepted);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void KFVNM_equals_the_stacked_regression_in_every_value(int sensors, int rank)
    {
        Compare(new Kfvnm(), LiteralKfvnm.ForSubspace(sensors, rank, null).Step, sensors, rank);
        var steps = Compare(new RobustKfvnm(), LiteralKfvnm.ForSubspace(sensors, rank, new()).Step, sensors, rank);
        Assert.Contains(steps, step => !step.Accepted && step.WindowLength > 10);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Velocity_filters_agree_in_every_value(int sensors, int rank)
    {
        Compare(new VelocityFilter(), new LiteralVelocityBank(sensors, rank, 0, 3e-6).Step, sensors, rank);
        Compare(new VelocityBank(),
            new LiteralVelocityBank(sensors, rank, 0.8, [.. new VelocityBank().ProcessVariances]).Step, sensors, rank);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_changing_complex_model_equals_the_stacked_regression_in_every_value(bool robust)
    {
        var random = new SeededRandom(1);
        Matrix<Complex> turn = 0.002 * random.Matrix(3, 3), start = random.Matrix(3, 1);
        Matrix<Complex> p = Positive(3), q = 0.01 * Positive(3), r = Positive(2);
        var observations = Enumerable.Range(0, 200).Select(_ => random.Matrix(2, 3)).ToArray();
        var model = new StateSpaceModel(t => Matrix<Complex>.Build.DenseIdentity(3) + Math.Cos(t) * turn, t => observations[t - 1])
        {
            InitialState = start.Column(0),
            InitialCovariance = p,
            ProcessNoise = q,
            MeasurementNoise = r,
        };
        var state = 10 * random.Matrix(3, 1);
        var rows = observations.Select((h, i) => (h * state + (i == 180 ? 50 : 0.3) * random.Matrix(2, 1)).Column(0)).ToArray();

        var trace = new GeneralKfvnm(model) { Gate = robust ? new() : null }.Trace(Matrix<Complex>.Build.DenseOfRowVectors(rows));
        var twin = new LiteralKfvnm(start, p, q, r, robust ? new() : null);
        for (var t = 1; t <= rows.Length; t++)
            AssertSame(twin.Step(model.Transition(t), model.Observation(t), rows[t - 1].ToColumnMatrix()), trace.At(t));
        Assert.Equal(!robust, trace.At(181).Accepted);
        Assert.Contains(trace.All(), step => step.WindowLength > 10);


        Matrix<Complex> Positive(int size) => Hermitian.Apply(random.Matrix(size, size), value => 0.1 + Math.Abs(value));
    }

    private static TStep[] Compare<TStep>(IAlgorithm<TStep> algorithm, Func<Vector<Complex>, TStep> twin, int sensors, int rank)
        where TStep : class
    {
        static Trajectory Path(int source) => Trajectory.Of(t => Direction.FromBroadside(22 * source - 45 + t / 99.0));
        var data = new Scene
        {
            Array = NarrowbandArray.Line(sensors),
            Sources = [.. Enumerable.Range(0, rank).Select(k => new Source(Path(k), 40))],
            NoisePower = 4,
            SnapshotCount = 200,
            Impulses = ImpulsiveNoise.Fixed(4000, (180, 182), (185, 185)),
        }.Draw(seed: 1);
        TStep[] steps = [.. algorithm.Trace(data).All()];
        for (var t = 1; t <= steps.Length; t++)
            AssertSame(twin(data.Snapshots.At(t) / 2), steps[t - 1]);
        return steps;
    }

    // The known answers and ESPRIT's own tests cover the directions.
    private static void AssertSame(object expected, object actual) => SameStep.As(expected, actual, 1e-8, nameof(PastStep.Directions));
}
