using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Kbf.Notebooks;
using Kbf.Research.Files;
using Microsoft.Playwright;

namespace Kbf.Cli.Tests.Pages;

public class ReproduceTests(SampleRun run) : IClassFixture<SampleRun>
{
    [Fact]
    public void A_failed_cell_stops_its_notebook_alone_names_itself_and_keeps_what_came_before()
    {
        Assert.Equal(1, run.Outcome.ExitCode);
        Assert.Matches(@"a #fails\.ipynb, cell 3 .*on purpose", run.Outcome.Error);
        Assert.DoesNotContain("   at ", run.Outcome.Error);
        Assert.Equal(["liao.html", "prose.html"], run.Outcome.Output.Trim().Split('\n').Select(Path.GetFileName));

        var cells = JsonNode.Parse(File.ReadAllText(run["a #fails.ipynb"]))["cells"];
        Assert.Equal("error", (string)cells[2]["outputs"][0]["output_type"]);
        Assert.Null(cells[3]["execution_count"]);
        RenderTests.AssertEnds(((string)cells[0]["outputs"][0]["text"][0]).Split(' ')[1]);
    }

    [Fact]
    public void Claims_are_listed_once_each_with_the_promised_keys()
    {
        var expected = JsonNode.Parse($$"""
            [
              { "paper": "liao", "figure": "Fig. 1", "claim": "{{SampleRun.Hostile}} (gain (dB): at least 1)", "verdict": "conditional",
                "measured": -1.5, "interval": [-2, -1], "condition": "Holds for near. Fails for far." },
              { "paper": "liao", "figure": "Fig. 2", "claim": "Exact. (error: at most 1)", "verdict": "holds",
                "measured": 0.5, "interval": null, "condition": null },
              { "paper": "liao", "figure": "Fig. 3", "claim": "Wrong. (error: at most 1)", "verdict": "does-not-hold",
                "measured": 2, "interval": null, "condition": null }
            ]
            """);
        Assert.Equal(expected.ToJsonString(), JsonNode.Parse(File.ReadAllText(run["claims.json"])).ToJsonString());
    }

    [Fact]
    public void A_later_run_keeps_the_earlier_notebooks_in_the_index_and_the_claims()
    {
        using var folder = new TemporaryFolder();
        NotebookFiles.CopyFolder(run[""], folder.Root);
        Assert.Contains("earlier runs of liao (quick), a #fails (quick)", Rerun(folder).Error);
        Assert.Equal(File.ReadAllText(run["claims.json"]), File.ReadAllText(folder["claims.json"]));
        Assert.Equal(File.ReadAllText(run["index.html"]).Replace("prose (quick run)", "prose"), File.ReadAllText(folder["index.html"]));
    }

    [Fact]
    public void An_executed_notebook_of_version_1_is_read_and_written()
    {
        using var folder = new TemporaryFolder();
        File.Copy(Tool.Fixture("executed-1.ipynb"), folder["liao.ipynb"]);
        File.WriteAllText(folder["liao.html"], "");
        Rerun(folder);
        Assert.Equal(File.ReadAllText(Tool.Fixture("claims.json")), File.ReadAllText(folder["claims.json"]));
        Assert.Contains("An earlier run</a> (quick run)", File.ReadAllText(folder["index.html"]));

        var stored = RunSummary.StoredIn(File.ReadAllBytes(folder["liao.ipynb"])).Value;
        Assert.Equal(JsonNode.Parse(stored.GetRawText()).ToJsonString(), RunSummary.FromJson(stored).ToJson().ToJsonString());
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", true)]
    [InlineData("\"claims\"", "\"other\"", true)]
    [InlineData("\"reproduce\"", "\"render\"", false)]
    public void The_index_leaves_out_a_newer_a_damaged_and_a_rendered_notebook(string text, string replacement, bool warns)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder["liao.ipynb"], File.ReadAllText(Tool.Fixture("executed-1.ipynb")).Replace(text, replacement));
        File.WriteAllText(folder["liao.html"], "");
        Assert.Equal(warns, Rerun(folder).Error.Contains("liao.ipynb is damaged or from a newer Kbf"));
        Assert.Equal("[]\n", File.ReadAllText(folder["claims.json"]));
    }

    [Fact]
    public void Executed_notebooks_are_valid_and_hold_figures_as_objects()
    {
        var cells = JsonNode.Parse(File.ReadAllText(run["liao.ipynb"]))["cells"];
        Assert.Equal(-9, (double)cells[2]["outputs"][1]["data"][ChartView.MediaType]["data"][0]["y"][1]);
        Assert.Equal([("display_data", 3), ("execute_result", 8)], cells[6]["outputs"].AsArray().TakeLast(2)
            .Select(output => ((string)output["output_type"], (int)output["data"][ChartView.MediaType]["data"][0]["y"][0])));
        NotebookFiles.AssertValid(run["liao.ipynb"]);
        NotebookFiles.AssertValid(run["a #fails.ipynb"]);
    }

    [Fact]
    public void A_player_holds_channel_one_at_full_level()
    {
        using var folder = new TemporaryFolder();
        var players = Regex.Matches(File.ReadAllText(run["liao.html"]), "data:audio/wav;base64,([^\"]+)").Select(match =>
        {
            File.WriteAllBytes(folder["sound.wav"], Convert.FromBase64String(match.Groups[1].Value));
            return Wav.Read(folder["sound.wav"]);
        });
        Assert.Equal([(1, 0.5, 0.9), (1, 0.5, 0)], players.Select(p => (p.ChannelCount, p.Seconds, Math.Round(p.Channel(1).Max(), 3))));
    }

    [Fact]
    public async Task The_page_shows_everything_and_what_users_wrote_stays_text()
    {
        await using var browser = await Browser.Start();
        var page = await browser.Open(run["liao.html"]);

        Assert.Equal($"Title {SampleRun.Hostile}", await page.TitleAsync());
        Assert.Equal($"Title {SampleRun.Hostile}", await page.InnerTextAsync("h1"));
        Assert.Equal([$"{SampleRun.Hostile} é 1.5 5 7 from data\n", "F# sees 1+1i\n"],
            await page.Locator(".kbf-stdout").AllTextContentsAsync());
        Assert.Equal(SampleRun.Hostile, await page.InnerTextAsync(".kbf-statement"));
        Assert.Equal(SampleRun.Hostile, await page.InnerTextAsync(".kbf-players figcaption"));
        Assert.Equal("=1+1, \"</script>\"", await page.TextContentAsync(".legendtext"));
        Assert.Equal(0, await page.Locator("img, .dni-plaintext").CountAsync());

        Assert.Equal(4, await page.Locator(".kbf-plot.js-plotly-plot").CountAsync());
        Assert.Equal(2, await page.Locator(".katex").CountAsync());
        Assert.True(await page.EvaluateAsync<bool>("document.fonts.load('italic 1em KaTeX_Math').then(fonts => fonts.length > 0)"));
        Assert.Equal("functionfunction", await page.InnerTextAsync("#view"));
        Assert.Equal(["First part", "Second part"], await page.Locator("nav a").AllInnerTextsAsync());
        Assert.Contains("quick run", await page.InnerTextAsync(".kbf-notice"));
        Assert.Matches($@"Seed\s+7\s+Trials\s+5 \(quick\)\s+Version\s+Kbf {Installation.Version}\s+Platform\s+\w",
            await page.InnerTextAsync("footer"));

        Assert.True(await page.IsVisibleAsync(".code-keyword"));
        await page.ClickAsync("#kbf-fold");
        Assert.False(await page.IsVisibleAsync(".code-keyword"));
        Assert.True(await page.IsVisibleAsync(".kbf-stdout"));
    }

    [Fact]
    public async Task The_page_gives_its_notebook_and_each_figure_as_data_and_as_a_drawing()
    {
        await using var browser = await Browser.Start();
        var page = await browser.Open(run["liao.html"]);

        const string Name = "\"'=1+1, \"\"</script>\"\"\"";
        Assert.Equal($"trace,name,x,y\n1,{Name},1,4\n1,{Name},2.5,-9\n", (await Download(page, "button:text('CSV') >> nth=0")).Text);
        Assert.Equal("trace,name,x,y,z\n1,,10,30,1\n1,,20,30,2\n1,,10,40,3\n1,,20,40,4\n",
            (await Download(page, "button:text('CSV') >> nth=1")).Text);

        var drawing = await Download(page, "button:text('SVG') >> nth=2");
        Assert.Equal("Fig-2-from-F.svg", drawing.Name);
        Assert.Contains("Fig. 2: from F#", System.Xml.Linq.XDocument.Parse(drawing.Text).Root.Value);

        var notebook = await Download(page, "#kbf-source");
        Assert.Equal("liao.ipynb", notebook.Name);
        Assert.Equal(File.ReadAllText(run["../the tool/notebooks/liao.ipynb"]), notebook.Text);
    }

    [Fact]
    public async Task The_index_leads_to_each_claim_and_to_the_notebook_that_failed()
    {
        await using var browser = await Browser.Start();
        var page = await browser.Open(run["index.html"]);
        Assert.Equal(["conditional", "holds", "does not hold"], await page.Locator(".kbf-verdicts .kbf-verdict").AllInnerTextsAsync());
        await page.ClickAsync("a:text('Fig. 3')");
        Assert.Equal("Wrong.", await page.InnerTextAsync(":target .kbf-statement"));

        await page.ClickAsync("a.kbf-brand");
        await page.ClickAsync("text=stopped at cell 3");
        Assert.Contains("on purpose", await page.InnerTextAsync("#cell-3 .kbf-error"));
    }

    [Fact]
    public async Task Figures_fit_a_phone_and_a_printed_page()
    {
        const string FigureWidth = "document.querySelector('.main-svg').width.baseVal.value";
        await using var browser = await Browser.Start();
        var page = await browser.Open(run["liao.html"], width: 375);
        Assert.Equal(375, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.InRange(await page.EvaluateAsync<double>(FigureWidth), 300, 375);

        await page.SetViewportSizeAsync(1280, 900);
        await page.WaitForFunctionAsync($"{FigureWidth} > 750");
        // A4 less the margins is 680 pixels wide.
        Assert.Equal(680, await page.EvaluateAsync<double>($"dispatchEvent(new Event('beforeprint')), {FigureWidth}"));
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        Assert.False(await page.IsVisibleAsync(".kbf-bar") || await page.IsVisibleAsync(".kbf-downloads"));
    }

    private Outcome Rerun(TemporaryFolder folder) => run.Run("reproduce", "prose", "--out", folder.Root).Succeeded();

    private static async Task<(string Name, string Text)> Download(IPage page, string selector)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync(selector));
        return (download.SuggestedFilename, await File.ReadAllTextAsync(await download.PathAsync()));
    }
}
