using System.Collections.Concurrent;
using Kbf.Notebooks;

namespace Kbf.Cli.Tests.Pages;

public class SideBySideTests
{
    // Only a deadlock takes this long.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    [Theory]
    [InlineData(2, 24, 2)]
    [InlineData(64, 8, 4)]
    [InlineData(8, 1, 1)]
    public void Kernels_are_bounded_by_cores_and_by_memory(int cores, long gigabytes, int kernels) =>
        Assert.Equal(kernels, SideBySide.KernelsFor(cores, gigabytes << 30));

    [Fact]
    public void Items_start_in_order_and_as_many_at_once_as_allowed()
    {
        using var pair = new Barrier(2);
        var rounds = new long[6];
        SideBySide.ForEach(Enumerable.Range(0, 6), atOnce: 2, (item, cancellation) =>
        {
            rounds[item] = pair.CurrentPhaseNumber;
            Assert.True(pair.SignalAndWait(Patience, cancellation));
        }, CancellationToken.None);
        Assert.Equal([0, 0, 1, 1, 2, 2], rounds);
    }

    [Fact]
    public void An_exception_cancels_what_runs_starts_nothing_more_and_is_the_one_thrown()
    {
        using var both = new Barrier(2);
        var ended = new ConcurrentBag<int>();
        Assert.Throws<IOException>(() => SideBySide.ForEach([1, 2, 3], atOnce: 2, (item, cancellation) =>
        {
            both.SignalAndWait(Patience, CancellationToken.None);
            if (item == 2)
                throw new IOException();
            if (cancellation.WaitHandle.WaitOne(Patience))
                ended.Add(item);
            cancellation.ThrowIfCancellationRequested();
        }, CancellationToken.None));
        Assert.Equal([1], ended);
    }

    [Fact]
    public void A_cell_that_measures_speed_waits_until_it_is_alone()
    {
        var compare = NotebookReader.Read(Repository.PathOf("notebooks/compare.ipynb"));
        Assert.Equal(2, compare.Cells.Count(CellTurns.MeasuresSpeed));

        using var turns = new CellTurns();
        var order = new ConcurrentQueue<string>();
        var timing = Cell("timing", alone: true);
        turns.Take(alone: false, () =>
        {
            var other = Cell("other", alone: false);
            other.Start();
            Assert.True(other.Join(Patience));
            timing.Start();
            SpinWait.SpinUntil(() => (timing.ThreadState & (ThreadState.WaitSleepJoin | ThreadState.Stopped)) != 0);
            return Ran("first");
        });
        Assert.True(timing.Join(Patience));
        Assert.Equal(["other", "first", "timing"], order);

        Thread Cell(string name, bool alone) => new(() => turns.Take(alone, () => Ran(name)));

        string Ran(string name)
        {
            order.Enqueue(name);
            return name;
        }
    }

    [Fact]
    public void A_note_goes_above_the_progress_bar()
    {
        using var screen = new StringWriter { NewLine = "\n" };
        using var bar = new ProgressBar(screen, "2 notebooks");
        bar.Report(0.4);
        bar.Above(screen.WriteLine)("done");
        Assert.Matches(@"^\r(2 notebooks \[#{10} {15}\]  40%)\r {44}\rdone\n\r\1$", screen.ToString());
    }
}
