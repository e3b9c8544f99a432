using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Kbf.Notebooks;

/// <summary>Plotly.NET's objects built from plotly.js's own attribute names, in the look that all our figures share.</summary>
internal static class PlotlyParts
{
    public const string Ink = "#22272e";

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

    public static LinearAxis Axis(string label, bool logarithmic = false, (double Low, double High)? range = null) => new LinearAxis().With(new
    {
        title = Heading(label),
        type = logarithmic ? "log" : null,
        range = range is var (low, high) ? new[] { low, high }.Select(end => logarithmic ? Math.Log10(end) : end).ToArray() : null,
        exponentformat = "power",
        gridcolor = "#e8eaed",
        linecolor = "#9aa0a6",
        showline = true,
        zeroline = false,
        ticks = "outside",
        automargin = true,
    });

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
            legend = new { orientation = "h", x = 0, y = -0.2, yanchor = "top", traceorder = "normal" },
            hovermode = "closest",
        });
        var chart = GenericChart.ofTraceObjects(false, traces);
        return GenericChart.setConfig(new Config().With(new { responsive = true, displaylogo = false }), GenericChart.setLayout(layout, chart));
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

    private static Title Heading(string text) => new Title().With(new { text = Text(text) });
}
