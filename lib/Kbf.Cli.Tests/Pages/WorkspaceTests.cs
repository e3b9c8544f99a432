using System.Text.Json.Nodes;
using Kbf.Notebooks;
using Kbf.Research;

namespace Kbf.Cli.Tests.Pages;

public sealed class WorkspaceTests : IDisposable
{
    /// <summary>Prints the local address of each TCP socket on which this process listens, as Linux lists them.</summary>
    private const string Listeners = """
        #!csharp
        var sockets = Directory.GetFileSystemEntries("/proc/self/fd").Select(fd => new FileInfo(fd).LinkTarget).ToHashSet();
        var rows = Directory.GetFiles("/proc/self/net", "tcp*").SelectMany(File.ReadLines)
            .Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        foreach (var row in rows.Where(row => row[3] == "0A" && sockets.Contains($"socket:[{row[9]}]")))
        {
            var address = Convert.FromHexString(row[1].Split(':')[0]).Chunk(4).SelectMany(Enumerable.Reverse).ToArray();
            Console.WriteLine($"listens on {new System.Net.IPAddress(address)}");
        }
        """;

    private readonly TemporaryFolder folder = new();

    private Dictionary<string, string> Jupyter => new() { ["JUPYTER_DATA_DIR"] = folder["jupyter"] };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_workspace_has_every_notebook_and_data_file_and_replaces_nothing()
    {
        Tool.Run("new", folder["mine"]).Succeeded();
        Assert.Equal(Names(Repository.PathOf("data")), Names(folder["mine/data"]));
        Assert.All(Directory.GetFiles(Repository.PathOf("notebooks")),
            path => Assert.True(File.Exists(folder[$"mine/{Path.GetFileName(path)}"])));
        NotebookFiles.AssertValid(folder["mine/starter.ipynb"]);
        Assert.Equal(File.ReadAllText(Tool.Fixture($"workspace-1/{Workspace.FileName}")).Replace("0.1.0", Installation.Version),
            File.ReadAllText(folder[$"mine/{Workspace.FileName}"]));

        File.Delete(folder["mine/starter.ipynb"]);
        Tool.Run("new", folder["mine"]).Refused("already exists");
        Assert.False(File.Exists(folder["mine/starter.ipynb"]));
        Tool.Run("new", folder["mine/setup.dib"]).Refused("is a file");

        static IEnumerable<string> Names(string root) =>
            Directory.GetFiles(root, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(root, path)).Order();
    }

    [Fact]
    public void A_workspace_of_version_1_runs_with_its_own_setup()
    {
        NotebookFiles.CopyFolder(Tool.Fixture("workspace-1"), folder["old"]);
        Tool.Run("render", folder["old/mine.dib"], "--out", folder["out"]).Succeeded();
        var outputs = JsonNode.Parse(File.ReadAllText(folder["out/mine.ipynb"]))["cells"][1]["outputs"];
        Assert.Equal("from the workspace\n", NotebookReader.Joined(outputs[0]["text"]));
        Assert.Equal("[7,100]", outputs[1]["data"][ChartView.MediaType]["data"][0]["y"].ToJsonString());
    }

    [Theory]
    [InlineData("""{"format": "kbf-workspace", "version": 2, "kbf": {"any": "layout"}}""", "version 2, but this Kbf reads up to")]
    [InlineData("""{"format": "kbf-workspace", "vers""", "damaged")]
    [InlineData("""{"format": "kbf-workspace"}""", "damaged")]
    [InlineData("null", "damaged")]
    public void A_newer_or_damaged_workspace_is_refused_by_the_command_and_by_the_setup(string description, string cause)
    {
        NotebookFiles.CopyFolder(Tool.Fixture("workspace-1"), folder.Root);
        File.WriteAllText(folder[Workspace.FileName], description);
        Tool.Run("render", folder["mine.dib"], "--out", folder["out"]).Refused(Workspace.FileName, cause);
        Assert.False(Path.Exists(folder["out"]));
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => KernelSession.Start(folder.Root, null, null)).Message);
    }

    [Fact]
    public void Registering_keeps_a_kernel_that_was_there()
    {
        var path = Path.Combine(Directory.CreateDirectory(folder["jupyter/kernels/.net-csharp"]).FullName, "kernel.json");
        File.WriteAllText(path, "theirs");
        Register();
        Register();
        Assert.Equal("theirs", File.ReadAllText(path + ".bak"));
        var environment = JsonNode.Parse(File.ReadAllText(path))["env"];
        Assert.All(["DOTNET_INTERACTIVE_CLI", "POWERSHELL"], part => Assert.Equal("1", (string)environment[$"{part}_TELEMETRY_OPTOUT"]));
    }

    [Theory]
    [InlineData("csharp", """
        var frame = new DataFrame(new DoubleDataFrameColumn("y", Vector<Complex>.Build.Dense(3).Select(z => z.Real)));
        Chart.Line<int, long, string>([1, 2], [Notebook.Trials(100), frame.Rows.Count])
        """)]
    [InlineData("fsharp", "Chart.Line([ 1; 2 ], [ Notebook.Trials 100; 3 ])")]
    public async Task Jupyter_runs_a_notebook_in_a_moved_workspace_on_loopback_only(string language, string figure)
    {
        var nbconvert = Repository.Program("jupyter-nbconvert");
        Repository.Needs(OperatingSystem.IsLinux(), "Linux's list of sockets");
        Register();
        Tool.Run("new", folder["first"]).Succeeded();
        Directory.Move(folder["first"], folder["moved here"]);
        var notebook = NotebookFiles.Write(folder["moved here/mine.ipynb"], language, "#!import setup.dib", figure, Listeners);

        string[] patience = ["--ExecutePreprocessor.timeout=600", "--ExecutePreprocessor.startup_timeout=300"];
        Shell.Run(nbconvert, ["--execute", "--inplace", "--to=notebook", .. patience, notebook], folder.Root, Jupyter).Succeeded();

        var outputs = JsonNode.Parse(File.ReadAllText(notebook))["cells"].AsArray().SelectMany(cell => cell["outputs"].AsArray()).ToList();
        // Any compiler warning about our assemblies would be printed too, and fail here.
        var listeners = string.Concat(outputs.Select(output => NotebookReader.Joined(output["text"]))).Trim().Split('\n');
        Assert.All(listeners, line => Assert.Matches(@"^listens on (127\.[\d.]+|::1)$", line));

        // The outputs as classic Jupyter shows them, under a module loader. The kernel's own greeting calls its server, and is left out.
        var html = outputs.Select(output => NotebookReader.Joined(output["data"]?["text/html"]))
            .Where(h => !h.Contains("loadDotnetInteractiveApi"));
        File.WriteAllLines(folder["outputs.html"],
            html.Prepend("<meta charset=utf-8><script>define = () => {}; define.amd = {};</script>"));
        await using var browser = await Browser.Start();
        var page = await browser.Open(folder["outputs.html"]);
        Assert.Equal("100,3", await page.EvaluateAsync<string>("document.querySelector('.js-plotly-plot').data[0].y.join()"));
    }

    private void Register() => Shell.Run("dotnet", [Tool.Program, "kernel"], folder.Root, Jupyter).Succeeded();
}
