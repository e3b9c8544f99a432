using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Filtering;

public class TraceTests
{
    private static readonly Dataset Data = Liao.Scene.Draw(seed: 1);

    [Fact]
    public void What_is_kept_changes_the_table_and_nothing_else()
    {
        var whole = new RobustKfvnm().Trace(Data);
        var sparse = new RobustKfvnm().Trace(Data, new() { Steps = [700, 424], Fields = ["Accepted", "WindowLength", "Gain"] });
        var small = new RobustKfvnm().Trace(Data, new() { BudgetBytes = 100_000 });
        Assert.InRange(small.KeptSteps.Count, 5, 50);
        Assert.True(whole.Compare(sparse, tolerance: 0).Agree);
        Assert.True(whole.Compare(small, tolerance: 0).Agree);
        Assert.Equal(whole.Events(), sparse.Events());
        Assert.All([1, 256, 257, 513, 1000], step => Assert.Equal(whole.At(step).Subspace, sparse.At(step).Subspace));

        var table = sparse.ToDataFrame();
        Assert.Equal(["Step", "Accepted", "WindowLength", "Gain[1].Re", "Gain[1].Im", "Gain[2].Re", "Gain[2].Im"],
            table.Columns.Select(c => c.Name));
        Assert.Equal([424, false, whole.At(424).WindowLength], table.Rows[0].Take(3));
        Assert.Equal(whole.At(700).Gain[1].Imaginary, table[1, 6]);
        Assert.Equal(whole.At(3).Subspace[4, 1].Real, whole.ToDataFrame("Subspace")["Subspace[5,2].Re"][2]);
    }

    [Fact]
    public void A_wrong_step_or_field_is_refused_with_the_choices()
    {
        var trace = new Past().Trace(Data);
        BadInput.Says("from 1 to 1000", () => trace.At(0));
        BadInput.Says("from 1 to 1000", () => trace.Fork(1001, new Past()));
        BadInput.Says("Innovation", () => trace.ToDataFrame("Inovation"));
        BadInput.Says("Innovation", () => trace.ValueAt(1, "Inovation"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(257)]
    [InlineData(1000)]
    public void A_fork_parts_at_its_step_and_only_if_the_settings_differ(int step)
    {
        var trace = new Past().Trace(Data, new() { BudgetBytes = 100_000 });
        Assert.True(trace.Fork(step, new Past()).Compare(trace, tolerance: 0).Agree);

        var fork = trace.Fork(step, new Past { Forgetting = 0.9 });
        var comparison = trace.Compare(fork);
        Assert.Equal((step, "PriorCovariance"), (comparison.Step, comparison.Field));
        Close.To(trace.At(step).PriorCovariance * (0.98 / 0.9), fork.At(step).PriorCovariance);
    }

    [Fact]
    public void A_fork_of_a_fork_replays_each_stretch_with_its_own_settings()
    {
        var trace = new Past().Trace(Data, new() { Steps = [1] }).Fork(300, new Past { Forgetting = 0.9 })
            .Fork(600, new Past { Forgetting = 0.8 });
        var steps = trace.All().ToArray();
        foreach (var (step, forgetting) in new[] { (299, 0.98), (300, 0.9), (513, 0.9), (599, 0.9), (600, 0.8), (1000, 0.8) })
        {
            Close.To(steps[step - 2].PosteriorCovariance / forgetting, steps[step - 1].PriorCovariance);
            Assert.Equal(steps[step - 1].Subspace, trace.At(step).Subspace);
        }
    }

    [Fact]
    public void A_fork_that_cannot_take_over_the_state_says_so()
    {
        var blocks = new CovarianceEkf().Trace((CovarianceEkfPaper.Scene with { BlockCount = 4 }).Draw(seed: 1));
        BadInput.Says("size of the filter's state",
            () => blocks.Fork(3, CovarianceEkf.Velocity));
        var unmarked = new Counter(marked: false).Trace(Data, new() { Steps = [1] });
        Assert.Equal(900, unmarked.At(900).Count);
        BadInput.Says("[FilterState]", () => unmarked.Fork(5, new Counter(marked: false)));
    }

    [Fact]
    public void A_fork_can_switch_the_gate_on_or_off()
    {
        Assert.Contains(301, Data.Truth.Impulses);
        Assert.False(new Past().Trace(Data).Fork(250, new RobustPast()).At(301).Accepted);
        Assert.False(new Kfvnm().Trace(Data, new() { Steps = [1] }).Fork(250, new RobustKfvnm()).At(301).Accepted);
        Assert.True(new RobustPast().Trace(Data).Fork(250, new Past()).At(301) is { Accepted: true, Threshold: null });
        Assert.True(new RobustKfvnm().Trace(Data).Fork(250, new Kfvnm()).At(301) is { Accepted: true, Threshold: null });
    }

    [Fact]
    public void A_fork_is_refused_where_the_state_would_fit_but_mean_something_else()
    {
        BadInput.Says("from the start", () => new Kfvnm().Trace(Data).Fork(250, new Kfvnm { VariationWindow = 99 }));
        var withRate = new CovarianceEkf { TracksRate = true }.Trace((CovarianceEkfPaper.Scene with { BlockCount = 4 }).Draw(seed: 1));
        BadInput.Says("from the start", () => withRate.Fork(3, new CovarianceEkf { Noise = CovarianceNoise.Tracked }));
    }

    [Fact]
    public void Threads_that_open_the_kept_steps_together_get_the_records_of_one_alone()
    {
        Check(new Kfb().Trace(HuLee.Scene.Draw(seed: 1)), step => step.Gain.Enumerate());
        Check(new Past().Trace(Data), step => step.Directions?.Select(direction => (Complex)direction.Degrees) ?? []);

        static void Check<TStep>(Trace<TStep> trace, Func<TStep, IEnumerable<Complex>> values)
            where TStep : class
        {
            Complex[] Read(int _) => [.. trace.All().SelectMany(values)];
            var alone = Read(0);
            Assert.All(Enumerable.Range(0, 4).AsParallel().Select(Read).ToArray(), together => Assert.Equal(alone, together));
        }
    }

    [Fact]
    public void A_checkpoint_copies_lists_and_grids_deeply()
    {
        var trace = new Counter(marked: true).Trace(Data, new() { Steps = [1] });
        Assert.All([900, 300, 900], step => Assert.Equal(new(step, step), trace.At(step)));
    }

    [Fact]
    public void A_comparison_names_the_element_and_sees_an_early_end()
    {
        var data = HuLee.Scene.Draw(seed: 1);
        var rows = data.Snapshots.ToMatrix();
        rows[41, 6] += 1e-3;
        var trace = new Ckf().Trace(data);
        var touched = new Ckf().Trace(new(new(rows), data.Setup));
        Assert.StartsWith("The traces part at step 42, in Snapshot[7]: ", trace.Compare(touched).Reading);
        var (near, far) =
            (StoredTrace.Of("Near", [new { X = new[] { 100, 1.0 } }]), StoredTrace.Of("Far", [new { X = new[] { 100, 2.0 } }]));
        Assert.Equal((true, false), (near.Compare(far, tolerance: 0.011).Agree, near.Compare(far, tolerance: 0.009).Agree));

        var shorter = trace.Compare(new Ckf().Trace(new(data.Snapshots.Between(1, 100), data.Setup)));
        Assert.Equal((101, null), (shorter.Step, shorter.Field));
        Assert.Contains("Not compared", trace.Compare(new MrnckfFoe().Trace(data)).Reading);
        Assert.Equal(1, StoredTrace.Of("NaN", [new { X = double.NaN }]).Compare(StoredTrace.Of("1", [new { X = 1.0 }])).Step);
    }

    internal sealed record Counted(int Count, int Cell);

    private sealed class Counter(bool marked) : IAlgorithm<Counted>
    {
        public string Name => "Counter";

        public IFilter<Counted> Start(Setup setup) => marked ? new Marked() : new Unmarked();

        private sealed class Unmarked : IFilter<Counted>
        {
            private int count;

            public Counted StepAndRecord(ReadOnlySpan<Complex> snapshots) => new(++count, count);
        }

        private sealed class Marked : IFilter<Counted>
        {
            [FilterState]
            private readonly List<Complex> seen = [];

            [FilterState]
            private readonly int[,][] grid = { { [0], [0] }, { [0], [0] } };

            public Counted StepAndRecord(ReadOnlySpan<Complex> snapshots)
            {
                seen.Add(snapshots[0]);
                return new(seen.Count, ++grid[1, 0][0]);
            }
        }
    }
}

/// <summary>Runs alone, because it measures the whole heap.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(LongTraceTests))]
public class LongTraceTests
{
    [Fact]
    public void Any_step_of_a_million_is_reached_in_under_100_MB()
    {
        var data = (HuLee.Scene with { SnapshotCount = 1_000_000, SpreadDeg = 0 }).Draw(seed: 1);
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var trace = new Ckf().Trace(data);
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        var opened = trace.At(900_001);
        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        var held = GC.GetTotalMemory(forceFullCollection: true) - before;
        TestContext.Current.TestOutputHelper.WriteLine(
            $"The trace holds {held / 1e6:0.0} MB, and opening a step allocates {allocated / 1e3:0} kB.");
        Assert.DoesNotContain(900_001, trace.KeptSteps);
        Assert.InRange(held + allocated, 0, 100_000_000);

        var straight = new Ckf().Start(trace.Setup);
        for (var step = 1; step <= 900_001; step++)
            straight.Step(FilterRun.Block(data, straight, step));
        Assert.Equal(straight.Weights.ToArray(), opened.Weights);
    }
}
