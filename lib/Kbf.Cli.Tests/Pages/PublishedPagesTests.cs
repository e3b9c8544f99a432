using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace Kbf.Cli.Tests.Pages;

public class PublishedPagesTests
{
    /// <summary>Each figure that lacks a mark: a curve, a point, a bar, an image or a WebGL canvas.</summary>
    private const string BlankFigures = """
        [...document.querySelectorAll('.kbf-figure')]
            .filter(figure => !figure.querySelector('.js-line[d], .js-fill[d], .point, .hm image, .contour path, .box, canvas'))
            .map(figure => figure.closest('.kbf-cell').id)
        """;

    /// <summary>Each formula that KaTeX did not set, or set with an unknown command, which it shows in red.</summary>
    private const string BadFormulas = """
        [...document.querySelectorAll('.kbf-math:not(:has(.katex)), .katex-error, .katex [style*="#cc0000"]')].map(bad => bad.textContent)
        """;

    private const string Links =
        "[...document.querySelectorAll('a[href]')].map(link => link.href).filter(href => href.startsWith('file:'))";

    /// <summary>Checks the output of <c>kbf reproduce</c> in the folder KBF_PAGES, or else of a quick run of one paper.</summary>
    [Fact]
    public async Task Every_page_draws_its_figures_and_formulas_with_no_network()
    {
        await using var browser = await Browser.Start();
        using var scratch = new TemporaryFolder();
        var named = Environment.GetEnvironmentVariable("KBF_PAGES");
        var folder = string.IsNullOrEmpty(named) ? scratch.Root : Repository.PathOf(named);
        if (folder == scratch.Root)
            Tool.Run("reproduce", "covariance-ekf", "--quick", "--out", folder).Succeeded();

        var notebooks = Directory.GetFiles(folder, "*.ipynb");
        Assert.NotEmpty(notebooks);
        var index = await browser.Open(Path.Combine(folder, "index.html"), width: 375);
        Assert.Equal(notebooks.Length, await index.Locator(".kbf-cards a").CountAsync());
        var claims = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "claims.json"))).AsArray();
        Assert.Equal(claims.Count, await index.Locator(".kbf-verdicts tbody tr").CountAsync());
        Assert.All(await index.EvaluateAsync<string[]>(Links), link => Assert.True(File.Exists(new Uri(link).LocalPath), link));
        await AssertFits(index);

        foreach (var notebook in notebooks)
        {
            NotebookFiles.AssertValid(notebook);
            var page = await browser.Open(Path.ChangeExtension(notebook, ".html"), width: 375);
            var figures = File.ReadAllText(notebook).Split("<figure class=\\\"kbf-figure\\\">").Length - 1;
            Assert.True(figures > 0 && figures <= await page.Locator(".kbf-plot.js-plotly-plot").CountAsync(),
                $"{notebook} has {figures} figures.");
            await AssertNone(page, BlankFigures, "blank figures");
            await AssertNone(page, BadFormulas, "formulas that are not typeset");
            await AssertFits(page);
            await page.CloseAsync();
        }
    }

    private static async Task AssertNone(IPage page, string script, string what)
    {
        var found = await page.EvaluateAsync<string[]>(script);
        Assert.True(found.Length == 0, $"{page.Url} has {what}: {string.Join("; ", found)}");
    }

    private static async Task AssertFits(IPage page) =>
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            $"{page.Url} is wider than a phone.");
}
