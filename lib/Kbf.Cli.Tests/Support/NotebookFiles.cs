using Kbf.Notebooks;

namespace Kbf.Cli.Tests.Support;

/// <summary>Makes notebooks, and the folders that they run in.</summary>
internal static class NotebookFiles
{
    /// <summary>Writes an .ipynb file. A first line such as <c>#!markdown</c> or <c>#!fsharp</c> sets a cell's kind.</summary>
    public static string Write(string path, string language, params string[] cells)
    {
        var parsed = cells.Select(source => new NotebookCell(language, source).Shown)
            .Select(cell => new NotebookCell(cell.Language, cell.Code));
        File.WriteAllText(path, NotebookWriter.WithoutOutputs(new(path, language, [.. parsed])));
        return path;
    }

    /// <summary>Copies a folder, without its hidden files and folders.</summary>
    public static void CopyFolder(string from, string to)
    {
        Directory.CreateDirectory(to);
        foreach (var entry in new DirectoryInfo(from).EnumerateFileSystemInfos().Where(entry => !entry.Name.StartsWith('.')))
        {
            if (entry is FileInfo file)
                file.CopyTo(Path.Combine(to, file.Name));
            else
                CopyFolder(entry.FullName, Path.Combine(to, entry.Name));
        }
    }

    /// <summary>Asserts that a file passes the schema of Jupyter's own nbformat package.</summary>
    public static void AssertValid(string path) =>
        Shell.Python("import json, nbformat, sys; nbformat.validate(json.load(open(sys.argv[1], encoding='utf-8')))", path);
}
