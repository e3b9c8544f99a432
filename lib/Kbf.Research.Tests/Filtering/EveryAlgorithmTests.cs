using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Filtering;

/// <summary>What the step contract promises, for every algorithm that <c>kbf run</c> lists.</summary>
public class EveryAlgorithmTests
{
    private const int Steps = 600;

    public static TheoryData<string> Names => [.. AlgorithmCatalog.Names];

    private static (IAlgorithm<object> Algorithm, Dataset Data) Case(string name, int steps = Steps)
    {
        var (listing, defaults) = AlgorithmCatalog.Find(name);
        var hasBlocks = TextSettings.Describe(defaults).Any(setting => setting.Key == "block");
        var algorithm = hasBlocks ? TextSettings.With(defaults, "block", "12", name) : defaults;
        var isTracker = listing.Reads.HasFlag(Told.SourceCount);
        var scene = new Scene
        {
            Array = NarrowbandArray.Line(10),
            Sources = [new(Direction.FromBroadside(3), 10), new(Direction.FromBroadside(40), 20)],
            SnapshotCount = hasBlocks ? 12 * steps : steps,
            Toward = isTracker ? [] : [Direction.FromBroadside(2)],
            Nulls = listing.Reads.HasFlag(Told.Nulls) ? [Direction.FromBroadside(40)] : [],
        };
        return ((IAlgorithm<object>)algorithm, scene.Draw(seed: 1));
    }

    private static Complex[] Estimates(IFilter filter) =>
    [
        .. filter.Weights, filter.Output ?? 0, .. filter.Posterior.ToArray().Select(p => (Complex)p),
        .. filter.Directions.ToArray().Select(d => (Complex)d.Degrees), .. filter.Powers.ToArray().Select(p => (Complex)p),
    ];

    private static Complex[] Numbers(object record) =>
        [.. StepField.Of(record.GetType()).SelectMany(field => FieldValue.Of(field.Read(record))?.Values ?? [])];

    [Theory]
    [MemberData(nameof(Names))]
    public void Recording_and_reading_change_no_result(string name)
    {
        var (algorithm, data) = Case(name, 150);
        FilterRun quiet = new(algorithm, data), watched = new(algorithm, data);
        for (var step = 1; step <= quiet.StepCount; step++)
        {
            quiet.Filter.Step(quiet.Block(step));
            ((IFilter<object>)watched.Filter).StepAndRecord(watched.Block(step));
            if (step > 20)
                Estimates(watched.Filter);
        }
        Assert.Equal(Estimates(quiet.Filter), Estimates(watched.Filter));
        Assert.Contains(Estimates(quiet.Filter), value => value != 0);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_untraced_step_allocates_nothing(string name)
    {
        var (algorithm, data) = Case(name);
        var run = new FilterRun(algorithm, data);
        for (var step = 1; step <= 20; step++)
            run.Filter.Step(run.Block(step));
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var step = 21; step <= run.StepCount; step++)
            run.Filter.Step(run.Block(step));
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_replay_from_a_checkpoint_gives_the_recorded_step(string name)
    {
        var (algorithm, data) = Case(name, 300);
        int[] steps = [1, 2, 256, 257, 258, 300];
        var kept = algorithm.Trace(data, new() { Steps = steps });
        var sparse = algorithm.Trace(data, new() { Steps = [100] });
        Assert.All(steps.Reverse(), step => Assert.Equal(Numbers(kept.At(step)), Numbers(sparse.At(step))));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_record_is_finite_explained_and_untouched_by_later_steps(string name)
    {
        var (algorithm, data) = Case(name, 40);
        var run = new FilterRun(algorithm, data);
        var records = new List<(object Record, Complex[] Numbers)>();
        for (var step = 1; step <= run.StepCount; step++)
        {
            var record = ((IFilter<object>)run.Filter).StepAndRecord(run.Block(step));
            records.Add((record, Numbers(record)));
        }
        Assert.All(records, pair => Assert.Equal(pair.Numbers, Numbers(pair.Record)));
        Assert.All(records, pair => Assert.Equal(-1, Blas.IndexOfNonFinite(pair.Numbers)));
        Assert.Contains(StepField.Of(records[0].Record.GetType()), field => field.Equation is not null);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_value_that_is_not_finite_is_refused_with_its_step(string name)
    {
        var (algorithm, data) = Case(name, 30);
        var run = new FilterRun(algorithm, data);
        run.Filter.Step(run.Block(1));
        var bad = run.Block(2).ToArray();
        bad[3] = double.NaN;
        BadInput.Says("step 2", () => run.Filter.Step(bad));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Degenerate_data_gives_finite_results_or_our_own_error(string name)
    {
        var (algorithm, data) = Case(name, 40);
        var rows = data.Snapshots.ToMatrix();
        Snapshots[] inputs =
        [
            data.Snapshots.Scaled(0), data.Snapshots.Scaled(1e-120), data.Snapshots.Scaled(1e120), data.Snapshots.Between(1, 1),
            new(rows.MapIndexed((_, m, _) => rows[0, m])), new(rows.MapIndexed((t, _, x) => t < rows.RowCount / 2 ? 0 : x)),
            new(rows.MapIndexed((_, m, x) => m == 0 ? 0 : x)),
        ];
        foreach (var (snapshots, power) in inputs.SelectMany(input => new double?[] { 1, null }.Select(power => (input, power))))
        {
            try
            {
                var result = algorithm.Run(new(snapshots, data.Setup with { NoisePower = power }));
                Assert.All((result.Weights?.Enumerate() ?? []).Concat(result.Output?.Enumerate() ?? []),
                    x => Assert.True(Complex.IsFinite(x)));
                Assert.All(result.DirectionsDeg?.EnumerateRowsIndexed() ?? [], row =>
                    Assert.Equal(result.UnresolvedSteps.Contains(row.Item1 + 1), row.Item2.Exists(double.IsNaN)));
            }
            catch (Exception error) when (error is InvalidInputException or FilterFailedException)
            {
                Assert.DoesNotContain("NaN", error.Message);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_default_that_help_prints_can_be_typed_back(string name)
    {
        var defaults = AlgorithmCatalog.Find(name).Defaults;
        var printed = TextSettings.Describe(defaults).ToArray();
        var retyped = TextSettings.With(defaults, printed.Select(setting => $"{setting.Key}={setting.Value}"), name);
        Assert.Equal(printed, TextSettings.Describe(retyped));
        Assert.Distinct(printed.Select(setting => setting.Key));
    }

    [Fact]
    public void Names_are_distinct()
    {
        Assert.Distinct(AlgorithmCatalog.Names);
        Assert.Distinct(AlgorithmCatalog.All.Select(entry => entry.Defaults.Name));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_kept_step_equals_the_record_made_when_it_was_taken(string name)
    {
        var (algorithm, data) = Case(name, 120);
        var run = new FilterRun(algorithm, data);
        var taken = Enumerable.Range(1, run.StepCount)
            .Select(step => ((IFilter<object>)run.Filter).StepAndRecord(run.Block(step))).ToArray();
        Assert.Equal(taken.Select(Numbers), algorithm.Trace(data).All().Select(Numbers));
    }
}
