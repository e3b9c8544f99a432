namespace Kbf.Notebooks;

/// <summary>The page that links the notebooks of one run and tabulates their verdicts.</summary>
internal static class IndexPage
{
    public static string ToHtml(IReadOnlyList<NotebookPage> pages) => Page.Document("Kbf: notebooks and verdicts", $"""
        <main class="kbf-plain kbf-index">
        <p class="kbf-brand">Kbf</p>
        <h1>Kalman-filter beamforming and direction tracking</h1>
        <p class="kbf-lead">Each paper's notebook repeats its experiments and tests its claims. Every verdict is computed from the run
        that made these pages, under our reading of the paper.</p>
        {(pages.Any(page => page.Run.Quick) ? NotebookPage.QuickNotice : "")}
        <ul class="kbf-cards">{string.Concat(pages.Select(Card))}</ul>
        {string.Concat(pages.Where(page => page.Run.Record.Claims.Count > 0).Select(Verdicts))}
        <p class="kbf-lead">A claim <b>holds</b> when every case meets its criterion with its whole 95% interval, and <b>does not
        hold</b> when every case misses it. Otherwise it is <b>conditional</b>. The value shown is the least favourable case.
        Scripts can read <a href="claims.json">claims.json</a>.</p>
        {NotebookPage.Colophon()}
        </main>
        """, withLibraries: false);

    private static string Address(NotebookPage page) => Uri.EscapeDataString(page.Run.Document.Name) + ".html";

    private static string Card(NotebookPage page)
    {
        var counts = page.Run.Record.Claims.CountBy(claim => claim.Verdict).OrderBy(count => count.Key)
            .Select(count => ClaimView.Badge(count.Key, $"{count.Value} × "));
        var stopped =
            page.Run.FailedCell is { } index ? $"<span class=\"kbf-verdict does-not-hold\">stopped at cell {index + 1}</span>" : "";
        return $"<li><a href=\"{Address(page)}\"><small>{Page.Escape(page.Run.Document.Name)}</small><b>{Page.Escape(page.Title)}</b>"
            + $"<span>{stopped}{string.Join(' ', counts)}</span></a></li>";
    }

    private static string Verdicts(NotebookPage page) => $"""
        <h2><a href="{Address(page)}">{Page.Escape(page.Title)}</a></h2>
        <table class="kbf-verdicts">
        <thead><tr><th>Where</th><th>Claim</th><th>Measured</th><th>Verdict</th></tr></thead>
        <tbody>{string.Concat(page.Run.Record.Claims.Select(claim => Row(page, claim)))}</tbody>
        </table>
        """;

    private static string Row(NotebookPage page, RecordedClaim claim) => $"""
        <tr><td><a href="{Address(page)}#{claim.Anchor()}">{Page.Escape(claim.Figure)}</a></td>
        <td>{Page.Escape(claim.Statement)}<small>{Page.Escape(claim.Criterion)}</small><small>{Page.Escape(claim.Condition)}</small></td>
        <td>{ClaimView.Number(claim.Measured)}
        <small>{(claim.Interval is [var low, var high] ? ClaimView.Interval(low, high) : "")}</small></td>
        <td>{ClaimView.Badge(claim.Verdict)}</td></tr>
        """;
}
