using Kbf.Research.Metrics;
using Cell = Kbf.Notebooks.HtmlTable.Cell;

namespace Kbf.Notebooks;

/// <summary>Shows a filter's diagnostics in a cell.</summary>
internal static class DiagnosisView
{
    public static string Table(IReadOnlyList<Diagnostic> tests) => HtmlTable.Pairs(tests.Select(test =>
        ($"{Page.Escape(test.Name)}<div>{Badge(test.Outcome)}</div>", Cell.Text(test.Reading).Html)));

    public static string Figures(Diagnosis diagnosis) =>
        diagnosis.Nis.Course.Count == 0 ? "" : Page.Figure(diagnosis.Nis.Plot($"{diagnosis.Name}: normalised innovation squared"));

    private static string Badge(DiagnosticOutcome outcome) => outcome switch
    {
        DiagnosticOutcome.Passed => "<span class=\"kbf-verdict holds\">passed</span>",
        DiagnosticOutcome.Flagged => "<span class=\"kbf-verdict does-not-hold\">flagged</span>",
        _ => "<span class=\"kbf-verdict\" style=\"color:#5b6470;background:#eceef1\">not applicable</span>",
    };
}
