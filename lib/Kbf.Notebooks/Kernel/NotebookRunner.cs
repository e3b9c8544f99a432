using System.Globalization;
using Kbf.Research;

namespace Kbf.Notebooks;

/// <summary>Runs a notebook in a kernel of its own, in the notebook's folder, and stops at the first cell that fails.</summary>
internal sealed record NotebookRunner
{
    public bool Quick { get; init; }

    /// <summary>The longest that one cell may run; null for no limit.</summary>
    public TimeSpan? CellTimeout { get; init; }

    /// <summary>Shared by the notebooks that run side by side.</summary>
    public CellTurns? Turns { get; init; }

    public Action<string> Note { get; init; } = _ => { };

    public NotebookRun Run(NotebookDocument document, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var results = new Dictionary<int, CellResult>();
        var code = document.Cells.Index().Where(cell => cell.Item.IsCode && !string.IsNullOrWhiteSpace(cell.Item.Source)).ToList();
        if (code.Count == 0)
            return new(document, results, new([], [], []), Quick);

        var assembly = KernelPackage.Locate(Note, cancellation);
        var recordPath = Path.GetTempFileName();
        try
        {
            var variables = Variables(recordPath);
            using (var kernel = InTurn(alone: false, () => KernelProcess.Start(assembly, document.Folder, variables, cancellation)))
            {
                foreach (var (index, cell) in code)
                {
                    var (pieces, outputs) = (Imports.Expand(cell, document.Folder), new CellOutputs());
                    var error = InTurn(CellTurns.MeasuresSpeed(cell), () => Submit(kernel, pieces, outputs, cancellation));
                    results[index] = new(results.Count + 1, outputs.Items, error);
                    if (error is not null)
                        break;
                    progress?.Invoke((double)results.Count / code.Count);
                }
            }
            return new(document, results, RunRecord.Read(recordPath), Quick);
        }
        finally
        {
            File.Delete(recordPath);
        }
    }

    private T InTurn<T>(bool alone, Func<T> work) => Turns is null ? work() : Turns.Take(alone, work);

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
