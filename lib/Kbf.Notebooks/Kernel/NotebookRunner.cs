using System.Globalization;
using Kbf.Research;

namespace Kbf.Notebooks;

/// <summary>Runs a notebook in a kernel of its own, in the notebook's folder, and stops at the first cell that fails.</summary>
internal sealed record NotebookRunner
{
    public bool Quick { get; init; }

    /// <summary>The longest that one cell may run; null for no limit.</summary>
    public TimeSpan? CellTimeout { get; init; }

    public Action<string> Note { get; init; } = _ => { };

    public NotebookRun Run(NotebookDocument document, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var assembly = KernelPackage.Locate(Note, cancellation);
        var recordPath = Path.GetTempFileName();
        try
        {
            var results = new Dictionary<int, CellResult>();
            var code = document.Cells.Index().Where(cell => cell.Item.IsCode && !string.IsNullOrWhiteSpace(cell.Item.Source)).ToList();
            using (var kernel = KernelProcess.Start(assembly, document.Folder, Variables(recordPath), cancellation))
            {
                foreach (var (index, cell) in code)
                {
                    progress?.Report((double)results.Count / code.Count);
                    var outputs = new CellOutputs();
                    var error = Submit(kernel, Imports.Expand(cell, document.Folder), outputs, cancellation);
                    results[index] = new(results.Count + 1, outputs.Items, error);
                    if (error is not null)
                        break;
                }
            }
            return new(document, results, RunRecord.Read(recordPath), Quick);
        }
        finally
        {
            File.Delete(recordPath);
        }
    }

    private Dictionary<string, string> Variables(string recordPath) => new()
    {
        // setup.dib loads these assemblies, and builds nothing.
        ["KBF_LIBRARY"] = Installation.Library,
        [Notebook.QuickVariable] = Quick ? "1" : "0",
        [RunRecord.PathVariable] = recordPath,
        [KernelSession.RunnerVariable] = Environment.ProcessId.ToString(CultureInfo.InvariantCulture),
    };

    private string? Submit(KernelProcess kernel, IEnumerable<NotebookCell> pieces, CellOutputs outputs, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(CellTimeout ?? Timeout.InfiniteTimeSpan);
        try
        {
            return pieces.Select(piece => kernel.Submit(piece.Source, piece.Language, outputs, limit.Token))
                .FirstOrDefault(error => error is not null);
        }
        catch (InvalidInputException badImport)
        {
            return badImport.Message;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return FormattableString.Invariant($"It timed out after {CellTimeout?.TotalSeconds} s. Allow more with --timeout.");
        }
    }
}
