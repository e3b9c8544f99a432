using System.Text.RegularExpressions;
using Kbf.Research;

namespace Kbf.Notebooks;

/// <summary>Carries out <c>#!import</c> ahead of the kernel, whose own import hides any exception that an imported cell throws.</summary>
internal static partial class Imports
{
    private const int DeepestNesting = 16;

    /// <summary>The cell as the code to submit, in order. As in the kernel, every path starts from the notebook's folder.</summary>
    public static IEnumerable<NotebookCell> Expand(NotebookCell cell, string folder, int depth = 0)
    {
        Require.That(depth <= DeepestNesting, $"Imports are nested more than {DeepestNesting} deep. Does a file import itself?");
        // Code, then each import's path and the code after it.
        var parts = ImportLine().Split(cell.Source);
        for (var i = 0; i < parts.Length; i += 2)
        {
            if (!string.IsNullOrWhiteSpace(NotebookCell.LanguageLine().Replace(parts[i], "")))
                yield return cell with { Source = parts[i] };
            if (NotebookCell.LanguageLine().Matches(parts[i]) is [.., var last])
                cell = cell with { Language = NotebookCell.Canonical(last.Groups[1].Value) };
            foreach (var piece in i + 1 < parts.Length ? Imported(parts[i + 1], folder, depth) : [])
                yield return piece;
        }
    }

    private static IEnumerable<NotebookCell> Imported(string name, string folder, int depth)
    {
        var path = Path.GetFullPath(name, folder);
        if (Path.GetFileName(path) == Installation.SetupName)
        {
            // It reads its own path from this line, and reports its own errors. A notebook that was sent alone gets ours.
            var setup = File.Exists(path) ? path : Path.Combine(Installation.Notebooks, Installation.SetupName);
            return [new("csharp", $"#!import \"{setup.Replace('\\', '/')}\"")];
        }

        Require.That(File.Exists(path), $"There is no file {path} to import.");
        var cells = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".cs" or ".csx" => [new("csharp", File.ReadAllText(path))],
            ".fs" or ".fsx" => [new("fsharp", File.ReadAllText(path))],
            _ => NotebookReader.Read(path).Cells,
        };
        return cells.Where(cell => cell.IsCode).SelectMany(cell => Expand(cell, folder, depth + 1));
    }

    [GeneratedRegex("""^#!import[ \t]+(?:--file[ \t]+)?"?([^"@\n]+\.(?:dib|ipynb|csx?|fsx?))"?[ \t]*$""", RegexOptions.Multiline)]
    private static partial Regex ImportLine();
}
