using Kbf.Research;
using Kbf.Research.Experiments;
using Kbf.Research.Metrics;
using Plotly.NET;
using Cell = Kbf.Notebooks.HtmlTable.Cell;

namespace Kbf.Notebooks;

/// <summary>Figures of a filter's diagnostics.</summary>
public static class DiagnosisView
{
    /// <summary>The tested quantity over the steps or the lags, with the limits that a right filter mostly keeps within.</summary>
    public static GenericChart Plot(this Diagnostic test, string? title = null)
    {
        Require.That(test.Course.Count > 0, $"There is nothing to plot. {test}");
        var overLags = test.Name == WhitenessTest.Name;
        double[] xs = [.. test.Course.Select(point => (double)point.X)];
        Curve[] limits = test.Name == ConditioningTest.Name ? [Limit("Limit", point => point.High)]
            : overLags ? [Limit("95% limit", point => point.High)]
            : [Limit("χ² band, 97.5%", point => point.High), Limit("χ² band, 2.5%", point => point.Low)];
        var quantity = overLags ? "Correlation"
            : test.Name == ConditioningTest.Name ? "Condition number"
            : test.Name == ErrorSizeTest.NisName ? "NIS" : "NEES";
        var course = Curve.Exact(quantity, xs, test.Course.Select(point => point.Value));
        return new Curves(overLags ? "Lag (steps)" : "Step", quantity, [course, .. limits]).Plot(title ?? test.Name, logY: !overLags);

        Curve Limit(string name, Func<DiagnosticPoint, double> side) => Curve.Exact(name, xs, test.Course.Select(side)).AsReference();
    }

    internal static string Table(IReadOnlyList<Diagnostic> tests) => HtmlTable.Pairs(tests.Select(test =>
        ($"{Page.Escape(test.Name)}<div>{Badge(test.Outcome)}</div>", Cell.Text(test.Reading).Html)));

    internal static string Figures(Diagnosis diagnosis) =>
        diagnosis.Nis.Course.Count == 0 ? "" : Page.Figure(diagnosis.Nis.Plot($"{diagnosis.Name}: normalised innovation squared"));

    private static string Badge(DiagnosticOutcome outcome) => outcome switch
    {
        DiagnosticOutcome.Passed => "<span class=\"kbf-verdict holds\">passed</span>",
        DiagnosticOutcome.Flagged => "<span class=\"kbf-verdict does-not-hold\">flagged</span>",
        _ => "<span class=\"kbf-verdict\" style=\"color:#5b6470;background:#eceef1\">not applicable</span>",
    };
}
