using System.Collections.Concurrent;
using System.Diagnostics;
using Kbf.Notebooks;
using Kbf.Research;
using Kbf.Research.Files;

namespace Kbf.Cli.Commands;

/// <summary>Turns notebooks into their pages and executed copies in one folder.</summary>
internal sealed class NotebookJob(string command, string folder, Terminal terminal)
{
    private readonly ConcurrentDictionary<string, (RunSummary Summary, string? Failure)> written = [];

    public required NotebookRunner Runner { get; init; }

    public string Folder => folder;

    public bool HasWritten => !written.IsEmpty;

    public string PagePath(string name) => Path.Combine(folder, name + ".html");

    public string ExecutedPath(string name) => Path.Combine(folder, name + ".ipynb");

    /// <summary>Null for a notebook whose files this job has not written.</summary>
    public RunSummary? SummaryOf(string name) => written.GetValueOrDefault(name).Summary;

    /// <summary>Starts the notebooks in this order. One whose cell fails keeps its outputs so far, and does not stop the others.</summary>
    public void Run(IReadOnlyList<NotebookDocument> documents)
    {
        foreach (var document in documents)
            CheckOutputs(document);

        using var turns = new CellTurns();
        using var bar = terminal.Progress(documents is [var only] ? only.Name : $"{documents.Count} notebooks");
        var runner = Runner with { Turns = turns, Note = bar.Above(terminal.Note) };
        var shares = new double[documents.Count];
        bar.Report(0);
        SideBySide.ForEach(documents.Index(), SideBySide.Kernels, (entry, cancellation) =>
        {
            var clock = Stopwatch.StartNew();
            var run = runner.Run(entry.Item, Advance, cancellation);
            Write(run);
            runner.Note(run.FailedCell is { } index
                ? $"{entry.Item.Name}: stopped at cell {index + 1}"
                : $"{entry.Item.Name}: {run.Results.Count} cells in {(int)clock.Elapsed.TotalSeconds} s");
            Advance(1);

            void Advance(double share)
            {
                shares[entry.Index] = share;
                bar.Report(shares.Average());
            }
        }, terminal.Cancellation);
    }

    /// <summary>Prints the pages of the notebooks that ran to their end, in this order, and then fails if any did not.</summary>
    public void Finish(IReadOnlyList<string> names)
    {
        if (!WebLibraries.HasKatex)
            terminal.Note(WebLibraries.KatexNotice);
        var failed = names.Where(name => written[name].Failure is not null).ToList();
        foreach (var name in names.Except(failed))
            terminal.Output.WriteLine(PagePath(name));
        if (failed.Count > 0)
        {
            throw new InvalidOperationException(
                string.Join('\n', failed.Select(name => $"{written[name].Failure}\nThe outputs so far are in {PagePath(name)}.")));
        }
    }

    /// <summary>Finds out now, not after minutes of trials, whether the files can be written and destroy nobody's work.</summary>
    private void CheckOutputs(NotebookDocument document)
    {
        var executed = ExecutedPath(document.Name);
        Require.That(!File.Exists(executed) || IsEarlierOutput(executed, document),
            $"The executed notebook would overwrite {executed}. Choose another folder with --out.");
        new AtomicFile(executed).Dispose();
        new AtomicFile(PagePath(document.Name)).Dispose();
    }

    /// <summary>Comparing contents, not paths, also recognises the input behind a link or in another letter case.</summary>
    private static bool IsEarlierOutput(string path, NotebookDocument input)
    {
        var bytes = File.ReadAllBytes(path);
        return RunSummary.StoredIn(bytes) is not null && !bytes.AsSpan().SequenceEqual(File.ReadAllBytes(input.Path));
    }

    private void Write(NotebookRun run)
    {
        var (name, page) = (run.Document.Name, new NotebookPage(run));
        var summary = RunSummary.Of(run, command, page.Title);
        AtomicFile.WriteText(PagePath(name), page.ToHtml(linkToIndex: command == ReproduceCommand.Name));
        AtomicFile.WriteText(ExecutedPath(name), NotebookWriter.Executed(run, summary));
        written[name] = (summary, run.Failure);
    }
}
