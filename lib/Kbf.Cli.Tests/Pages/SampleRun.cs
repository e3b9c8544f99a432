namespace Kbf.Cli.Tests.Pages;

/// <summary>
/// One run of <c>kbf reproduce --quick</c>, in a German locale, by a copy of the tool with three notebooks of its own: one that shows
/// everything, one that fails, and one of prose alone.
/// </summary>
public sealed class SampleRun : IDisposable
{
    public const string Hostile = "</script><img src=x onerror=alert(1)>";

    private readonly TemporaryFolder folder = new();

    public SampleRun()
    {
        var tool = folder["the tool"];
        var notebooks = Directory.CreateDirectory(Path.Combine(tool, "notebooks")).FullName;
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory).Where(f => Path.GetExtension(f) is ".dll" or ".json"))
            File.Copy(file, Path.Combine(tool, Path.GetFileName(file)));
        File.Copy(Repository.PathOf("notebooks/setup.dib"), Path.Combine(notebooks, "setup.dib"));
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(Path.Combine(tool, "data")).FullName, "note.txt"), "from data");

        NotebookFiles.Write(Path.Combine(notebooks, "liao.ipynb"), "csharp", Everything);
        NotebookFiles.Write(Path.Combine(notebooks, "a #fails.ipynb"), "csharp",
            "Console.Write(\"kept \" + Environment.ProcessId);", "#!markdown\nProse.", "throw new Exception(\"on purpose\");", "1 + 1");
        NotebookFiles.Write(Path.Combine(notebooks, "prose.ipynb"), "csharp", "#!markdown\n# Prose");
        Outcome = Run("reproduce", "--quick");
    }

    internal Outcome Outcome { get; }

    private static string[] Everything =>
    [
        $$"""
        #!markdown
        # Title {{Hostile}}

        Inline $w^H x_k$, and displayed:

        $$ P_{k|k} = (I - K_k H_k) P_{k|k-1} (I - K_k H_k)^H + K_k R_k K_k^H + Q_k - Q_k \tag{12} $$

        ## First part
        """,
        "#!import setup.dib",
        $$"""
        var hostile = "{{Hostile}}";
        Vector<Complex> shared = Vector<Complex>.Build.Dense(2, i => new Complex(i, 1));
        Console.WriteLine($"{hostile} é {1.5} {Notebook.Trials(100)} {Notebook.Seed(7)} {File.ReadAllText(Notebook.Data("note.txt"))}");
        Notebook.Show(Chart.Line<double, double, string>([1, 2.5], [4, -9], Name: "=1+1, \"</script>\"", ShowLegend: true));
        Chart.Heatmap<double, double, double, string>([[1, 2], [3, 4]], X: new double[] { 10, 20 }, Y: new double[] { 30, 40 })
        """,
        """
        var tone = new Audio(8000, Enumerable.Range(0, 4000).Select(i => 1e-4 * Math.Sin(i)).ToArray(), new double[4000]);
        Notebook.Show(Notebook.Players((hostile, tone), ("Silence", tone.Select(2))));
        var claim = new Claim("liao", "Fig. 1", hostile, Criterion.AtLeast("gain (dB)", 1),
            [("near", new Measurement(3, 2, 4, 5)), ("far", new Measurement(-1.5, -2, -1, 5))]);
        Notebook.Show(claim);
        claim
        """,
        """
        class View : IHtmlView
        {
            public string ToHtml()
            {
                return "<p id=view></p><script>view.textContent = typeof Plotly.newPlot + typeof katex.render</script>";
            }
        }
        Notebook.Show(new View());
        """,
        "#!markdown\n## Second part",
        """
        #!fsharp
        #!set --name shared --value @csharp:shared --byref
        let second: Complex = (shared: Vector<Complex>).[1]
        printfn "F# sees %g%+gi" second.Real second.Imaginary
        Notebook.Show [ Claim("liao", "Fig. 2", "Exact.", Criterion.AtMost("error", 1.0), Measurement.Exact 0.5)
                        Claim("liao", "Fig. 3", "Wrong.", Criterion.AtMost("error", 1.0), Measurement.Exact 2.0) ]
        [ Chart.Line([ 1; 2; 3 ], [ 3; 1; 2 ]) |> Chart.withTitle "Fig. 2: from F#"; Chart.Line([ 1 ], [ 8 ]) ]
        """,
    ];

    public string this[string name] => folder[Path.Combine("out", name)];

    /// <summary>Runs the copy of the tool.</summary>
    internal Outcome Run(params string[] arguments) =>
        Shell.Run("dotnet", [folder["the tool/Kbf.Cli.dll"], .. arguments], folder.Root, new() { ["LC_ALL"] = "de_DE.UTF-8" });

    public void Dispose() => folder.Dispose();
}
