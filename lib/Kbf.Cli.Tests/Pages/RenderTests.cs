using System.Diagnostics;
using System.Globalization;
using Kbf.Notebooks;

namespace Kbf.Cli.Tests.Pages;

public sealed class RenderTests : IDisposable
{
    private const string Hang = """
        System.IO.File.WriteAllText("id.tmp", Environment.ProcessId.ToString());
        System.IO.File.Move("id.tmp", "id", overwrite: true);
        Console.Write("so " + "far");
        System.Threading.Thread.Sleep(-1);
        """;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_cell_that_outruns_the_timeout_names_itself_and_its_output_is_kept()
    {
        var notebook = NotebookFiles.Write(folder["slow.ipynb"], "csharp", "Console.Write(1);", Hang);
        Outcome outcome;
        var seconds = 2;
        // On a busy machine a limit may pass while the compiler is still warming up.
        do
            outcome = Tool.Run("render", notebook, "--out", folder["out"], "--timeout", $"{seconds *= 4}");
        while (seconds < 500 && !File.ReadAllText(folder["out/slow.html"]).Contains("so far</pre>"));

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches($@"slow\.ipynb, cell 2 .*timed out after {seconds} s", outcome.Error);
        Assert.Contains("so far</pre>", File.ReadAllText(folder["out/slow.html"]));
        AssertEnds(File.ReadAllText(folder["id"]));
    }

    [Theory]
    [InlineData("TERM", Hang)]
    [InlineData("KILL", "#!import setup.dib\n" + Hang)]
    public void A_signal_leaves_no_kernel_and_no_file(string signal, string cell)
    {
        var shell = Repository.Program("sh");
        var notebook = NotebookFiles.Write(folder["slow.ipynb"], "csharp", cell);
        var start = new ProcessStartInfo("dotnet", [Tool.Program, "render", notebook, "--out", folder["out"]]);
        start.RedirectStandardError = true;
        start.Environment["TMPDIR"] = folder.Root;
        using var tool = Process.Start(start);
        try
        {
            Assert.True(SpinWait.SpinUntil(() => File.Exists(folder["id"]) || tool.WaitForExit(100), TimeSpan.FromMinutes(5)));
            Shell.Run(shell, ["-c", $"kill -{signal} {tool.Id}"]).Succeeded();
            Assert.True(tool.WaitForExit(TimeSpan.FromMinutes(1)));
            AssertEnds(File.ReadAllText(folder["id"]));
            Assert.Empty(Directory.GetFiles(folder["out"]));
        }
        finally
        {
            tool.Kill(entireProcessTree: true);
        }
    }

    [Theory]
    [InlineData("#!import setup.dib", "int x = \"text\";", "CS0029")]
    [InlineData("#!import other.dib", "#!import other.dib", "import itself")]
    [InlineData("#!import other.dib", "throw new Exception(\"inside\");", "inside")]
    [InlineData("Environment.Exit(3);", "", "exit code 3")]
    public void Failures_that_the_kernel_keeps_quiet_about_still_fail(string cell, string imported, string cause)
    {
        File.WriteAllText(folder["other.dib"], imported);
        File.WriteAllText(folder["setup.dib"], imported);
        File.WriteAllText(folder["main.dib"], cell);
        var outcome = Tool.Run("render", folder["main.dib"], "--out", folder["out"], "--timeout", "300");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches($"main.dib, cell 1 .*{cause}", outcome.Error);
    }

    [Fact]
    public void Imported_code_runs_in_its_place_and_the_cell_keeps_its_language()
    {
        File.WriteAllText(folder["my helpers.cs"], "int Two() => 2;");
        var pieces = Imports.Expand(new("csharp", "#!fsharp\nlet a = 1\n#!import \"my helpers.cs\"\nlet b = 2"), folder.Root);
        Assert.Equal([("fsharp", "let a = 1"), ("csharp", "int Two() => 2;"), ("fsharp", "let b = 2")],
            pieces.Select(piece => piece.Shown));
    }

    [Theory]
    [InlineData("a.ipynb", null, "There is no notebook")]
    [InlineData("a.ipynb", "", "empty")]
    [InlineData("a.ipynb", """{"cells": [{"cell_type": "co""", "cut off")]
    [InlineData("a.ipynb", "[1]", "not a notebook")]
    [InlineData("a.ipynb", """{"nbformat": 3, "worksheets": []}""", "format 4")]
    [InlineData("a.ipynb", """{"nbformat": 4, "cells": [null]}""", "not a notebook")]
    [InlineData("a.ipynb", """{"nbformat": 4, "cells": [{"cell_type": "code", "source": 5}]}""", "not a notebook")]
    [InlineData("a.ipynb", """{"nbformat": 4, "cells": [], "metadata": {"kernelspec": {"language": "python"}}}""", "python")]
    [InlineData("a.txt", "1 + 1", ".ipynb or .dib")]
    public void A_bad_notebook_is_refused_and_nothing_is_written(string name, string? text, string cause)
    {
        if (text is not null)
            File.WriteAllText(folder[name], text);
        Tool.Run("render", folder[name], "--out", folder["out"]).Refused(name, cause);
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("-5")]
    [InlineData("NaN")]
    [InlineData("1E+30")]
    [InlineData("soon")]
    public void A_bad_timeout_is_refused(string value) =>
        Tool.Run("render", NotebookFiles.Write(folder["a.ipynb"], "csharp", "1"), "--timeout", value).Refused("--timeout", value);

    [Fact]
    public void No_notebook_is_overwritten_but_an_earlier_output()
    {
        var notebook = NotebookFiles.Write(folder["a.ipynb"], "csharp", "#!markdown\nMine.");
        var before = File.ReadAllText(notebook);
        File.WriteAllText(folder["a.dib"], "1 + 1");
        Tool.Run("render", notebook, "--out", folder.Root).Refused("overwrite", "--out");
        Tool.Run("render", folder["a.dib"], "--out", folder.Root).Refused("overwrite", "--out");
        Tool.Run("render", notebook, "--out", folder["a.dib"]).Refused("must name a folder");
        Assert.Equal(before, File.ReadAllText(notebook));

        Tool.Run("render", notebook, "--out", folder["out"]).Succeeded();
        Tool.Run("render", notebook, "--out", folder["out"]).Succeeded();
        Tool.Run("render", folder["out/a.ipynb"], "--out", folder["out"]).Refused("overwrite");
    }

    [Fact]
    public void An_unknown_paper_is_refused_with_the_choices() => Tool.Run("reproduce", "../nobody").Refused("'../nobody'", "kbf render");

    [Fact]
    public void A_dib_file_saved_on_Windows_becomes_a_notebook_that_Jupyter_can_run()
    {
        var text = """
            #!meta

            {"kernelInfo":{"defaultKernelName":"fsharp","items":[]}}

            #!markdown

            # Title

            #!fsharp

            #!time
            let x = 1

            #!c#

            var y = 2;
            """;
        File.WriteAllText(folder["a.dib"], text.ReplaceLineEndings("\r\n"), System.Text.Encoding.UTF8);
        File.WriteAllText(folder["a.ipynb"], NotebookWriter.WithoutOutputs(NotebookReader.Read(folder["a.dib"])));

        var document = NotebookReader.Read(folder["a.ipynb"]);
        Assert.Equal("fsharp", document.Language);
        Assert.Equal(
            [("markdown", "# Title"), ("fsharp", "#!time\nlet x = 1"), ("csharp", "#!csharp\nvar y = 2;")],
            document.Cells.Select(cell => (cell.Language, cell.Source)));
        NotebookFiles.AssertValid(folder["a.ipynb"]);
    }

    /// <summary>Asserts that a kernel ends soon. An orphan that nobody has reaped yet has ended too.</summary>
    internal static void AssertEnds(string processId)
    {
        Assert.True(SpinWait.SpinUntil(HasEnded, TimeSpan.FromMinutes(1)), $"Kernel {processId} is still running.");

        bool HasEnded()
        {
            try
            {
                using var process = Process.GetProcessById(int.Parse(processId, CultureInfo.InvariantCulture));
                return process.WaitForExit(100) || process.WorkingSet64 == 0;
            }
            catch (Exception gone) when (gone is ArgumentException or InvalidOperationException)
            {
                return true;
            }
        }
    }
}
