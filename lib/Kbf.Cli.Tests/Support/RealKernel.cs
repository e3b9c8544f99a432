using Kbf.Notebooks;

namespace Kbf.Cli.Tests.Support;

/// <summary>Runs cells in .NET Interactive. A start costs about 7 s of CPU and F# 10 s more, so put many cells in one call.</summary>
internal static class RealKernel
{
    /// <summary>
    /// Runs the cells after <c>#!import setup.dib</c>, as under --quick, and fails the test if one fails. A cell is C# unless it
    /// starts with <c>#!fsharp</c>. The working folder is a scratch one.
    /// </summary>
    public static Ran Run(params string[] cells)
    {
        using var folder = new TemporaryFolder();
        var code = cells.Prepend("#!import setup.dib").Select(source => new NotebookCell("csharp", source));
        var run = new NotebookRunner { Quick = true, CellTimeout = TimeSpan.FromMinutes(10) }
            .Run(new(folder["cells.ipynb"], "csharp", [.. code]));
        Assert.True(run.Failure is null, run.Failure);
        return new(run);
    }

    /// <summary>What the cells gave. They count from 1, in the order given.</summary>
    internal sealed record Ran(NotebookRun Run)
    {
        public string Printed(int cell) => string.Concat(Run.Results[cell].Outputs.OfType<PrintedText>().Select(printed => printed.Text));

        /// <summary>The HTML of everything that the cell displayed or returned, or the plain text of a value that has none.</summary>
        public string Shown(int cell) => string.Concat(Run.Results[cell].Outputs.OfType<ShownValue>()
            .Select(value => value.Forms.GetValueOrDefault("text/html") ?? value.Forms.Values.First()));

        /// <summary>Writes the page, for <see cref="Browser.Open"/>, and returns its path.</summary>
        public string WritePage(string path)
        {
            File.WriteAllText(path, new NotebookPage(Run).ToHtml(linkToIndex: false));
            return path;
        }
    }
}
