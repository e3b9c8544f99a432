using Kbf.Research;
using Kbf.Research.Experiments;
using Kbf.Research.Metrics;
using Plotly.NET;

namespace Kbf.Notebooks;

/// <summary>Figures of a filter's diagnostics.</summary>
public static class DiagnosticPlots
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
}
