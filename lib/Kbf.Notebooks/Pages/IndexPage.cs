namespace Kbf.Notebooks;

/// <summary>The page that links the notebooks in one folder and tabulates their verdicts.</summary>
internal static class IndexPage
{
    public static string ToHtml(IReadOnlyList<(string Name, RunSummary Run)> pages) => Page.Document("Kbf: notebooks and verdicts", $"""
        <main class="kbf-plain kbf-index">
        <p class="kbf-brand">Kbf</p>
        <h1>Kalman-filter beamforming and direction tracking</h1>
        <p class="kbf-lead">Each paper's notebook repeats its experiments and tests its claims. Every verdict is computed from the run
        that made its page, under our reading of the paper.</p>
        {(pages.Any(page => page.Run.Quick) ? QuickNotice : "")}
        <ul class="kbf-cards">{string.Concat(pages.Select(page => Card(page.Name, page.Run)))}</ul>
        {string.Concat(pages.Where(page => page.Run.Claims.Count > 0).Select(page => Verdicts(page.Name, page.Run)))}
        <p class="kbf-lead">A claim <b>holds</b> when every case meets its criterion with its whole 95% interval, and <b>does not
        hold</b> when every case misses it. Otherwise it is <b>conditional</b>. The value shown is the least favourable case.
        Scripts can read <a href="claims.json">claims.json</a>.</p>
        {NotebookPage.Colophon(pages.Select(page => page.Run.Kbf), pages.Select(page => page.Run.Platform))}
        </main>
        """, PageScripts.None);

    private static string QuickNotice => "<p class=\"kbf-notice\">A notebook that is marked as a quick run had fewer trials: "
        + "its intervals are wide, and its verdicts may differ in a full run.</p>";

    private static string Address(string name) => Uri.EscapeDataString(name) + ".html";

    private static string QuickMark(RunSummary run) => run.Quick ? " (quick run)" : "";

    private static string Card(string name, RunSummary run)
    {
        var counts = run.Claims.CountBy(claim => claim.Verdict).OrderBy(count => count.Key)
            .Select(count => ClaimView.Badge(count.Key, $"{count.Value} × "));
        var stopped = run.FailedCell is { } cell ? $"<span class=\"kbf-verdict does-not-hold\">stopped at cell {cell}</span>" : "";
        return $"<li><a href=\"{Address(name)}\"><small>{Page.Escape(name)}{QuickMark(run)}</small><b>{Page.Escape(run.Title)}</b>"
            + $"<span>{stopped}{string.Join(' ', counts)}</span></a></li>";
    }

    private static string Verdicts(string name, RunSummary run) => $"""
        <h2><a href="{Address(name)}">{Page.Escape(run.Title)}</a>{QuickMark(run)}</h2>
        <table class="kbf-verdicts">
        <thead><tr><th>Where</th><th>Claim</th><th>Measured</th><th>Verdict</th></tr></thead>
        <tbody>{string.Concat(run.Claims.Select(claim => Row(name, claim)))}</tbody>
        </table>
        """;

    private static string Row(string name, RecordedClaim claim) => $"""
        <tr><td><a href="{Address(name)}#{claim.Anchor()}">{Page.Escape(claim.Figure)}</a></td>
        <td>{Page.Escape(claim.Statement)}<small>{Page.Escape(claim.Criterion)}</small><small>{Page.Escape(claim.Condition)}</small></td>
        <td>{ClaimView.Number(claim.Measured)}
        <small>{(claim.Interval is [var low, var high] ? ClaimView.Interval(low, high) : "")}</small></td>
        <td>{ClaimView.Badge(claim.Verdict)}</td></tr>
        """;
}
