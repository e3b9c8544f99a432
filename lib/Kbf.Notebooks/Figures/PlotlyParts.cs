using Kbf.Research;
using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Kbf.Notebooks;

/// <summary>Plotly.NET's objects built from plotly.js's own attribute names, in the look that all our figures share.</summary>
internal static class PlotlyParts
{
    public const string Ink = "#22272e";

    // Where its range over its tick count is more than this many decades, Plotly ticks only powers of ten.
    private const double WidestSpacingWithinDecades = 0.7;
    private const int FewestLogTicks = 4, MostLogTicks = 10;

    /// <summary>Sets each property of an anonymous object that is not null.</summary>
    public static T With<T>(this T target, object attributes)
        where T : DynamicObj.DynamicObj
    {
        foreach (var property in attributes.GetType().GetProperties())
        {
            if (property.GetValue(attributes) is { } value)
                target.SetProperty(property.Name, value);
        }
        return target;
    }

    /// <summary>Plotly reads a few HTML tags in labels; a user's text must stay text.</summary>
    public static string Text(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    /// <summary>Numbers for JSON, which has no NaN or infinity: those become gaps.</summary>
    public static double?[] Numbers(IEnumerable<double> values) => [.. values.Select(x => double.IsFinite(x) ? x : (double?)null)];

    public static Plotly.NET.Trace Scatter(object attributes) => new Trace2D("scatter").With(attributes);

    public static LinearAxis Axis(string label, (double Low, double High)? range = null) => new LinearAxis().With(new
    {
        title = Heading(label),
        range = Ends(range),
        exponentformat = "power",
        gridcolor = "#e8eaed",
        linecolor = "#9aa0a6",
        showline = true,
        zeroline = false,
        ticks = "outside",
        automargin = true,
    });

    /// <summary>
    /// A logarithmic axis for some values. Plotly would label 20 and 50 as "2" and "5", so a wide axis gets ticks on powers of ten
    /// alone, and a narrow one each value in full.
    /// </summary>
    public static LinearAxis LogAxis(string label, IEnumerable<double> values, (double Low, double High)? range = null)
    {
        Require.That(range is null or { Low: > 0, High: > 0 },
            $"A logarithmic axis needs a range above 0, but that of '{label}' is {range}.");
        var powers = (Ends(range) ?? values).Select(Math.Log10).Where(double.IsFinite).DefaultIfEmpty().ToArray();
        var ticksOnDecades = (int)Math.Ceiling((powers.Max() - powers.Min()) / WidestSpacingWithinDecades) - 1;
        return Axis(label).With(new
        {
            type = "log",
            range = range is null ? null : powers,
            nticks = Math.Clamp(ticksOnDecades, FewestLogTicks, MostLogTicks),
            tickformat = ticksOnDecades < FewestLogTicks ? "~g" : null,
        });
    }

    public static GenericChart Assemble(
        string title, LinearAxis xAxis, LinearAxis yAxis, IEnumerable<Plotly.NET.Trace> traces, bool legend = true, int height = 440)
    {
        var layout = new Layout().With(new
        {
            title = Heading(title).With(new { x = 0.01, xref = "container", font = new { size = 15 } }),
            xaxis = xAxis,
            yaxis = yAxis,
            height,
            margin = new { l = 60, r = 20, t = 50, b = 50 },
            font = new { family = "system-ui, sans-serif", size = 13, color = Ink },
            showlegend = legend,
            legend = legend ? new { orientation = "h", x = 0, y = -0.2, yanchor = "top", traceorder = "normal" } : null,
            hovermode = "closest",
        });
        var chart = GenericChart.setLayout(layout, GenericChart.ofTraceObjects(false, traces));
        return GenericChart.setConfig(new Config().With(new { responsive = true, displaylogo = false }), chart);
    }

    /// <summary>The chart with one more item in a list of its layout, such as "shapes".</summary>
    public static GenericChart Adding(this GenericChart chart, string list, params object[] items)
    {
        var layout = new Layout();
        foreach (var (name, value) in GenericChart.getLayout(chart).GetProperties(false))
            layout.SetProperty(name, value);
        var present = layout.TryGetPropertyValue(list)?.Value as IEnumerable<object> ?? [];
        layout.SetProperty(list, present.Concat(items).ToArray());
        return GenericChart.setLayout(layout, chart);
    }

    private static double[]? Ends((double Low, double High)? range) =>
        range is var (low, high) ? [Require.Finite(low, "A range's low end"), Require.Finite(high, "A range's high end")] : null;

    private static Title Heading(string text) => new Title().With(new { text = Text(text) });
}
