using Kbf.Notebooks;
using Kbf.Research;
using Kbf.Research.Arrays;
using Kbf.Research.Experiments;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;
using Kbf.Research.Tracking;
using Microsoft.Playwright;
using GenericChart = Plotly.NET.GenericChart;

namespace Kbf.Cli.Tests.Pages;

public sealed class FigureTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Every_kind_of_figure_uses_only_attributes_and_values_that_plotly_knows()
    {
        const string Complaints = """
            [...document.querySelectorAll('.kbf-figure > script')].map(script => JSON.parse(script.textContent))
                .flatMap(({ data, layout }) => (Plotly.validate(data, layout) ?? [])
                    .filter(found => ['object', 'array', 'schema', 'value', 'invisible'].includes(found.code))
                    .map(found => `${layout.title.text}: ${found.msg}`))
            """;
        var curves = new Curves("x", "y",
            [new("A", [1, 20], [new(5, 4, 6, 9), new(50, 40, 60, 9)]), Curve.Exact("B", [1, 20], [2, 3]).AsReference()]);
        var line = NarrowbandArray.Line(4);
        using var recording = AudioRecording.Open(Repository.PathOf("data/recordings/two-talkers.wav"), new() { Array = "uca:6:0.05" });

        await using var browser = await Browser.Start();
        var page = await Open(browser,
            curves.Plot("Curves", logX: true, logY: true, yRange: (1, 100)).MarkX("a", 2).ShadeX("b", (3, 4)).MarkPoints("c", [(5, 5)]),
            Figure.Scores("Scores", [("10", curves), ("2", curves)], (0, 50)),
            Figure.TradeOff("Trade-off", curves, curves, logY: true),
            Figure.BeamPatterns("Beams", line, [("A", line.Steering(Direction.FromBroadside(0)))]),
            Figure.Scene("Scene", HuLee.Scene),
            Figure.Room("Room", new Room(), line.Geometry, [("A", new Point3(1, 1))]),
            recording.PlotGeometry(),
            new TalkerLocator().Locate(recording).Plot(),
            new TalkerTracker().Track(recording).Plot());
        Assert.Equal("", string.Join('\n', await page.EvaluateAsync<string[]>(Complaints)));
        Assert.Equal(["10", "2"], await page.Locator(".kbf-figure").Nth(1).Locator(".xtick text").AllTextContentsAsync());
    }

    [Theory]
    [InlineData(0.4, 60, "0.5 1 2 5 10 20 50")]
    [InlineData(0.03, 3, "0.05 0.1 0.2 0.5 1 2")]
    [InlineData(1e-4, 1, "10−4 10−3 10−2 10−1 1")]
    public async Task A_logarithmic_axis_labels_each_tick_with_its_whole_value(double low, double high, string labels)
    {
        await using var browser = await Browser.Start();
        var curves = new Curves("x", "y", [Curve.Exact("A", [1, 2], [low, high])]);
        var page = await Open(browser, curves.Plot("", logY: true, yRange: (low, high)));
        Assert.Equal(labels, string.Join(' ', await page.Locator(".ytick text").AllTextContentsAsync()).Replace("\u200b", ""));
    }

    [Fact]
    public void No_two_listed_algorithms_share_both_colour_and_symbol()
    {
        var colours = Palette.For([.. AlgorithmCatalog.All.Select(entry => entry.Defaults.Name)]);
        Assert.Distinct(colours.Zip(Palette.SymbolsFor(colours)));
    }

    [Fact]
    public void A_range_that_cannot_be_drawn_is_refused()
    {
        var curves = new Curves("x", "y", [Curve.Exact("A", [1, 2], [1, 2])]);
        Assert.Contains("above 0", Assert.Throws<InvalidInputException>(() => curves.Plot("", logY: true, yRange: (0, 1))).Message);
        Assert.Contains("finite", Assert.Throws<InvalidInputException>(() => curves.Plot("", xRange: (0, double.NaN))).Message);
    }

    private Task<IPage> Open(Browser browser, params GenericChart[] charts)
    {
        File.WriteAllText(folder["figures.html"], Page.Standalone("Figures", string.Concat(charts.Select(Page.Figure))));
        return browser.Open(folder["figures.html"]);
    }
}
