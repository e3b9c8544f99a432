using System.Runtime.InteropServices;

namespace Kbf.Notebooks;

/// <summary>What one cell did. The count is its place among the cells that ran, from 1.</summary>
internal sealed record CellResult(int Count, IReadOnlyList<CellOutput> Outputs, string? Error);

/// <summary>A notebook that has run, to its end or to the first cell that failed. Results are keyed by the cell's index.</summary>
internal sealed record NotebookRun(NotebookDocument Document, IReadOnlyDictionary<int, CellResult> Results, RunRecord Record, bool Quick)
{
    private const int QuotedLength = 60;

    public static string Platform { get; } =
        $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, {RuntimeInformation.FrameworkDescription}";

    /// <summary>The index of the cell that stopped the run.</summary>
    public int? FailedCell => Results.Where(result => result.Value.Error is not null).Select(result => (int?)result.Key).FirstOrDefault();

    /// <summary>The notebook, the cell and the error without its stack trace; null if every cell ran.</summary>
    public string? Failure
    {
        get
        {
            if (FailedCell is not { } index)
                return null;
            var opening = Document.Cells[index].Shown.Code.Trim().Split('\n')[0];
            var quoted = opening.Length > QuotedLength ? opening[..QuotedLength] + "..." : opening;
            var cause = Results[index].Error!.Split('\n').Select(line => line.TrimEnd()).Where(line => line != "" && !IsStackFrame(line));
            return $"{Path.GetFileName(Document.Path)}, cell {index + 1} (`{quoted}`), failed: {string.Join('\n', cause)}";
        }
    }

    private static bool IsStackFrame(string line) =>
        line.StartsWith("   at ", StringComparison.Ordinal) || line.TrimStart().StartsWith("--- End of", StringComparison.Ordinal);
}
