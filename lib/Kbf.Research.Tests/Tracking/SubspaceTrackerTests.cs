using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Tracking;

public class SubspaceTrackerTests
{
    private static readonly Scene Still = new() { Sources = [new(Direction.FromBroadside(-20), 10), new(Direction.FromBroadside(25), 10)] };

    public static TheoryData<string> Robust => ["robust-past", "robust-kfvnm", "velocity-filter", "velocity-bank"];

    public static TheoryData<string> All => [.. Robust, "past", "opast", "kfvnm"];

    [Theory]
    [MemberData(nameof(All))]
    public void A_long_run_stays_on_the_sources_and_allocates_nothing(string name)
    {
        var data = (Still with { SnapshotCount = 100_000 }).Draw(seed: 1);
        var filter = (ISubspaceFilter)Find(name).Start(data.Setup);
        filter.Step(data.Snapshots.Rows(0, 1));
        _ = filter.Directions;
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var row = 1; row < data.Snapshots.Count; row++)
            filter.Step(data.Snapshots.Rows(row, 1));
        var found = filter.Directions;
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        AssertNear([-20, 25], found.ToArray().Select(direction => direction.Degrees));

        var basis = filter.Subspace.ToMatrix(10);
        Close.To(Matrix<Complex>.Build.DenseIdentity(2), basis.ConjugateTranspose() * basis, name == "opast" ? 1e-10 : 0.1);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Sources_are_found_again_after_a_long_digital_silence(string name)
    {
        var later = Still with
        {
            Sources = [new(Direction.FromBroadside(-40), 10), new(Direction.FromBroadside(5), 10)],
            SnapshotCount = 2000,
        };
        Complex[] values = [.. Still.Draw(seed: 1).Snapshots.Values, .. new Complex[800_000], .. later.Draw(seed: 2).Snapshots.Values];
        AssertNear([-40, 5], Last(name, new(new Snapshots(values, 10), Still.Draw(seed: 1).Setup)));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Data_without_noise_gives_the_directions_even_at_too_high_a_rank(string name)
    {
        var clean = Still with { NoisePower = 0, SnapshotCount = 5000 };
        AssertNear([-20, 25], Last(name, clean.Draw(seed: 1)), 0.01);

        var data = (clean with { PresumedSourceCount = 3 }).Draw(seed: 1);
        var basis = Subspace(name, data).QR().Q;
        var waves = Still.Array.SteeringMatrix(data.Truth.DirectionsAt(1));
        Close.To(waves, basis * basis.ConjugateTranspose() * waves, 0.01);
    }

    [Theory]
    [MemberData(nameof(Robust))]
    public void The_gate_reopens_after_a_lasting_jump_in_the_noise(string name)
    {
        var loud = new Scene
        {
            Sources = [new(Direction.FromBroadside(-15), 1e4), new(Direction.FromBroadside(30), 1e4)],
            NoisePower = 1000,
            SnapshotCount = 1000,
        };
        var quiet = Still.Draw(seed: 1);
        var data = new Dataset(new Snapshots([.. quiet.Snapshots.Values, .. loud.Draw(seed: 2).Snapshots.Values], 10), quiet.Setup);
        var accepted = ((IAlgorithm<object>)Find(name)).Trace(data).ToDataFrame("Accepted")["Accepted"].Cast<object>()
            .Select(value => Convert.ToBoolean(value, System.Globalization.CultureInfo.InvariantCulture)).ToArray();
        Assert.DoesNotContain(true, accepted[500..505]);
        Assert.DoesNotContain(false, accepted[600..]);
        AssertNear([-15, 30], Last(name, data), 2);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void The_result_does_not_depend_on_the_gain_of_the_data(string name)
    {
        var data = (Still with { IsNoisePowerKnown = false }).Draw(seed: 1);
        foreach (var gain in new[] { 1e-30, 32768 })
            Close.To(Last(name, data), Last(name, new(data.Snapshots.Scaled(gain), data.Setup)), 1e-8);
    }

    [Theory]
    [InlineData(10, 0.0)]
    [InlineData(10, 0.1)]
    [InlineData(25, 0.02)]
    [InlineData(-5, 0.02)]
    [InlineData(45, 0.05, false)]
    public void The_estimated_noise_power_survives_impulses_and_motion(double snrDb, double share, bool moving = true)
    {
        var scene = (Liao.Scene with { SnrDb = snrDb }).ToScene();
        if (!moving)
            scene = scene with { Sources = [.. scene.Sources.Select(source => new Source(source.Path.At(1), source.Power))] };
        var setup = new RobustKfvnm().Prepare(
            (scene with { IsNoisePowerKnown = false, Impulses = ImpulsiveNoise.Independent(1000, share) }).Draw(seed: 1));
        Assert.InRange(setup.NoisePower.Value, 0.85, 1.2);
        Assert.Contains("No noise power was given", Assert.Single(setup.Notes));
    }

    [Fact]
    public void Untold_sources_are_counted_past_impulses()
    {
        var data = (Still with { Impulses = ImpulsiveNoise.Fixed(1000, (20, 22)) }).Draw(seed: 1);
        var result = new RobustKfvnm().Run(data.With(new(Still.Array)));
        AssertNear([-20, 25], result.DirectionsDeg.Row(499));
        Assert.Contains(result.Notes, note => note.Contains("MDL finds 2", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_circle_has_a_subspace_but_no_directions_by_ESPRIT(string name)
    {
        var circle = NarrowbandArray.InWavelengths(ArrayGeometry.Circle(8, 0.6));
        var data = new Scene { Array = circle, Sources = [new(Direction.FromAzimuth(200), 10)] }.Draw(seed: 1);
        BadInput.Says("shift-invariant", () => Find(name).Run(data));
        Assert.Equal(500, ((IAlgorithm<object>)Find(name)).Trace(data).StepCount);
        Assert.True(circle.Response(Subspace(name, data).Column(0).Normalize(2), Direction.FromAzimuth(200)).SquaredMagnitude() > 0.97 * 8);
    }

    [Fact]
    public void An_estimate_beyond_endfire_is_unresolved_and_the_notes_say_why()
    {
        var data = new Scene { Sources = [new(Direction.FromBroadside(60), 10)] }.Draw(seed: 1);
        var result = new Past().Run(data.With(data.Setup with { Array = NarrowbandArray.Line(10, 0.25) }));
        Assert.Equal(Enumerable.Range(401, 100), result.UnresolvedSteps.TakeLast(100));
        Assert.Contains(result.Notes, note => note.Contains("beyond endfire", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Bad_input_is_refused_with_the_cause(string name)
    {
        var data = Still.Draw(seed: 1);
        Assert.Contains("below the number of sensors, 10", Refusal(data.With(data.Setup with { SourceCount = 10 })));
        Assert.Contains("give the noise power", Refusal(new(data.Snapshots.Between(1, 2), data.Setup with { NoisePower = null })));
        Assert.Contains("all zero", Refusal(new(data.Snapshots.Scaled(0), new(Still.Array))));
        Assert.Contains("noise power",
            Assert.Throws<FilterFailedException>(() =>
                Find(name).Run(new(data.Snapshots.Scaled(1e100), data.Setup with { NoisePower = 1e-200 }))).Message);

        string Refusal(Dataset bad) => BadInput.Message(() => Find(name).Run(bad));
    }

    [Fact]
    public void Bad_settings_are_refused()
    {
        Assert.Throws<InvalidInputException>(() => new Past { Forgetting = 1.01 });
        Assert.Throws<InvalidInputException>(() => new RobustPast { GateForgetting = 1 });
        Assert.Throws<InvalidInputException>(() => new RobustKfvnm { GateLength = 1 });
        Assert.Throws<InvalidInputException>(() => new VelocityBank { ProcessVariances = [] });
        Assert.Throws<InvalidInputException>(() => new Kfvnm { ShortestWindow = 51 }.Run(Still.Draw(seed: 1)));
    }

    private static IAlgorithm Find(string name) => AlgorithmCatalog.Find(name).Defaults;

    private static ISubspaceFilter Finished(string name, Dataset data)
    {
        var run = new FilterRun(Find(name), data);
        for (var step = 1; step <= run.StepCount; step++)
            run.Filter.Step(run.Block(step));
        return (ISubspaceFilter)run.Filter;
    }

    private static Matrix<Complex> Subspace(string name, Dataset data) =>
        Finished(name, data).Subspace.ToMatrix(data.Snapshots.SensorCount);

    private static double[] Last(string name, Dataset data) =>
        [.. Finished(name, data).Directions.ToArray().Select(direction => direction.Degrees)];

    private static void AssertNear(double[] expected, IEnumerable<double> actual, double degrees = 1) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= degrees);
}
