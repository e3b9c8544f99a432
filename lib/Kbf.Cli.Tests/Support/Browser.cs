using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Kbf.Cli.Tests.Support;

/// <summary>
/// Chromium with no network: <c>await using var browser = await Browser.Start(); var page = await browser.Open(path);</c>
/// Any request or script error fails the test, at the latest on disposal. Skips the test where there is no browser.
/// </summary>
internal sealed class Browser(Chromiums lender, IBrowser chromium) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> problems = [];

    public static async Task<Browser> Start()
    {
        var program = Repository.Program("chromium", "chromium-browser", "google-chrome");
        Repository.Needs(Notebooks.WebLibraries.HasKatex, "a build with npm, so that pages hold KaTeX");
        var lender = await TestContext.Current.GetFixture<Chromiums>();
        return new(lender, await lender.Borrow(program));
    }

    /// <summary>Opens an HTML file and waits until its figures are drawn.</summary>
    public async Task<IPage> Open(string path, int width = 1280, int height = 900)
    {
        var name = Path.GetFileName(path);
        var page = await chromium.NewPageAsync(new() { Offline = true, ViewportSize = new() { Width = width, Height = height } });
        page.SetDefaultTimeout(Chromiums.PatienceMilliseconds);
        var failed = new TaskCompletionSource();
        page.PageError += (_, error) => Report(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                Report(message.Text);
        };
        page.Request += (_, request) =>
        {
            // A page may lead to another file, but it must not load one: it would not stand alone.
            var scheme = request.Url.Split(':')[0];
            if (scheme is not ("data" or "blob") && !(scheme == "file" && request.IsNavigationRequest))
                Report($"asked for {request.Url}");
        };

        await page.GotoAsync(new Uri(Path.GetFullPath(path)).AbsoluteUri);
        await await Task.WhenAny(failed.Task, page.WaitForFunctionAsync("!document.querySelector('.kbf-figure:not([data-state=drawn])')"));
        AssertNoProblems();
        return page;

        void Report(string problem)
        {
            problems.Enqueue($"{name}: {problem}");
            failed.TrySetResult();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await lender.Return(chromium);
        AssertNoProblems();
    }

    private void AssertNoProblems() => Assert.True(problems.IsEmpty, string.Join('\n', problems));
}
