using Kbf.Notebooks;
using Markdig;
using Markdig.Syntax;

namespace Kbf.Cli.Tests;

/// <summary>Runs the code that the README and the docs show.</summary>
public sealed class DocumentationTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public DocumentationTests() => NotebookFiles.CopyFolder(Repository.PathOf("data"), folder["data"]);

    public static TheoryData<string> PagesWithCommands => [.. Manual.Where(page => Commands(page).Any())];

    private static IEnumerable<string> Manual => Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Repository.Root, path)).Order(StringComparer.Ordinal).Prepend("README.md");

    public void Dispose() => folder.Dispose();

    /// <summary>All pages share one kernel, because starting one takes longer than their code.</summary>
    [Fact]
    public void Every_block_of_code_runs()
    {
        NotebookFiles.CopyFolder(Repository.PathOf("notebooks"), folder["notebooks"]);
        var blocks = Manual.SelectMany(page => Blocks(page, "csharp", "fsharp").Select(block => (Page: page, Block: block))).ToList();
        Assert.NotEmpty(blocks);

        var cells = blocks.Select(found => new NotebookCell(found.Block.Info, found.Block.Lines.ToString()));
        var run = new NotebookRunner { Quick = true, CellTimeout = TimeSpan.FromMinutes(10) }
            .Run(new(folder["notebooks/docs.ipynb"], "csharp", [new("csharp", "#!import setup.dib"), .. cells]));

        var where = run.FailedCell is > 0 and var cell ? $"{blocks[cell - 1].Page}, line {blocks[cell - 1].Block.Line + 1}" : "";
        Assert.True(run.Failure is null, $"{where}: {run.Failure}");
    }

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void Every_command_runs(string page)
    {
        var shell = Repository.Program("sh");
        var environment = new Dictionary<string, string> { ["KBF"] = Tool.Program, ["JUPYTER_DATA_DIR"] = folder["jupyter"] };
        foreach (var command in Commands(page))
        {
            var outcome = Shell.Run(shell, ["-c", $"kbf() {{ dotnet \"$KBF\" \"$@\"; }}\n{command}"], folder.Root, environment);
            Assert.True(outcome.ExitCode == 0, $"{page}: {command}\nExit {outcome.ExitCode}: {outcome.Error}");
        }
    }

    private static IEnumerable<FencedCodeBlock> Blocks(string page, params string[] languages) =>
        Markdown.Parse(File.ReadAllText(Repository.PathOf(page))).Descendants<FencedCodeBlock>()
            .Where(block => languages.Contains(block.Info));

    private static IEnumerable<string> Commands(string page) => Blocks(page, "sh")
        .SelectMany(block => block.Lines.ToString().Replace("\\\n", " ").Split('\n'))
        .Where(line => line.StartsWith("kbf ", StringComparison.Ordinal));
}
