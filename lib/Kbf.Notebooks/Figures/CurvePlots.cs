using Kbf.Research.Beamforming;
using Kbf.Research.Experiments;
using Plotly.NET;
using static Kbf.Notebooks.PlotlyParts;

namespace Kbf.Notebooks;

/// <summary>Figures of an experiment's curves. Each is an ordinary Plotly.NET chart, to restyle as you like.</summary>
public static class CurvePlots
{
    private const int MostPointsWithMarkers = 30;
    private static readonly string[] ReferenceDashes = ["dash", "dot", "dashdot", "longdash"];

    /// <summary>Lines with their 95% bands; an optimum, a bound or the truth is dashed.</summary>
    /// <param name="curves">What to draw.</param>
    /// <param name="title">The title, such as "Fig. 9a: convergence at 20 dB".</param>
    /// <param name="logX">Whether the x axis is logarithmic.</param>
    /// <param name="logY">Whether the y axis is logarithmic.</param>
    /// <param name="yRange">The ends of the y axis; by default they fit the data.</param>
    /// <param name="xRange">The ends of the x axis.</param>
    public static GenericChart Plot(
        this Curves curves, string title, bool logX = false, bool logY = false,
        (double Low, double High)? yRange = null, (double Low, double High)? xRange = null)
    {
        Curve[] measured = [.. curves.All.Where(curve => !IsReference(curve))], references = [.. curves.All.Where(IsReference)];
        var colours = Palette.For(Array.ConvertAll(measured, curve => curve.Name));
        var symbols = Palette.SymbolsFor(colours);
        var traces = measured.SelectMany((curve, i) => Band(curve, colours[i], logY))
            .Concat(measured.Select((curve, i) => Line(curve, colours[i], "solid", symbols[i])))
            .Concat(references.Select((curve, i) => Line(curve, Ink, ReferenceDashes[i % ReferenceDashes.Length], symbol: null)));
        var points = curves.All.SelectMany(curve => curve.Points);
        return Assemble(title,
            logX ? LogAxis(curves.XLabel, points.Select(point => point.X), xRange) : Axis(curves.XLabel, xRange),
            logY ? LogAxis(curves.YLabel, points.Select(point => point.Y.Value), yRange) : Axis(curves.YLabel, yRange), traces);
    }

    /// <summary>The chart with a labelled vertical line at each x, such as a source's direction.</summary>
    public static GenericChart MarkX(this GenericChart chart, string label, params double[] xs) => chart.Adding("shapes",
    [
        .. xs.Select((x, i) => new
        {
            type = "line", x0 = x, x1 = x, yref = "paper", y0 = 0, y1 = 1, layer = "below",
            line = new { color = "#808080", width = 1, dash = "dot" },
            label = Caption(i == 0 ? label : "", "end"),
        }),
    ]);

    /// <summary>The chart with labelled, shaded spans of x, such as bursts of noise.</summary>
    public static GenericChart ShadeX(
        this GenericChart chart, string label, params (double First, double Last)[] spans) => chart.Adding("shapes",
    [
        .. spans.Select((span, i) => new
        {
            type = "rect", x0 = span.First, x1 = span.Last, yref = "paper", y0 = 0, y1 = 1, layer = "below",
            fillcolor = "rgba(128,128,128,0.16)", line = new { color = "rgba(128,128,128,0.3)", width = 1 },
            label = Caption(i == 0 ? label : "", "top center"),
        }),
    ]);

    /// <summary>The chart with stars on some points, such as each curve's best.</summary>
    public static GenericChart MarkPoints(this GenericChart chart, string label, IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] all = [.. points];
        var stars = Scatter(new
        {
            name = Text(label),
            x = Numbers(all.Select(point => point.X)),
            y = Numbers(all.Select(point => point.Y)),
            mode = "markers",
            marker = new { symbol = "star", size = 12, color = Ink },
        });
        var combined = GenericChart.ofTraceObjects(false, GenericChart.getTraces(chart).Append(stars));
        return GenericChart.setConfig(GenericChart.getConfig(chart), GenericChart.setLayout(GenericChart.getLayout(chart), combined));
    }

    private static bool IsReference(Curve curve) => curve.IsReference || curve.Name == new OptimumBeamformer().Name;

    private static object Caption(string text, string position) =>
        new { text = Text(text), textposition = position, textangle = 0, yanchor = "bottom", font = new { size = 11, color = "#555555" } };

    private static Plotly.NET.Trace Line(Curve curve, string colour, string dash, string? symbol) => Scatter(new
    {
        name = Text(curve.Name),
        legendgroup = Text(curve.Name),
        x = Numbers(curve.X),
        y = Numbers(curve.Y.Select(y => y.Value)),
        mode = curve.X.Count == 1 || (symbol is not null && curve.X.Count <= MostPointsWithMarkers) ? "lines+markers" : "lines",
        line = new { color = colour, width = symbol is null ? 1.5 : 2, dash },
        marker = new { symbol = symbol ?? "circle", size = 7, color = colour },
    });

    private static IEnumerable<Plotly.NET.Trace> Band(Curve curve, string colour, bool logY)
    {
        var points = curve.Points.Where(point => double.IsFinite(point.Y.High - point.Y.Low)).ToArray();
        if (points.All(point => point.Y.High == point.Y.Low))
            return [];

        // A logarithmic axis cannot reach a lower end of zero or less.
        return
        [
            Edge("upper", points.Select(point => point.Y.High), "none"),
            Edge("lower", points.Select(point => logY && point.Y.Low <= 0 ? point.Y.Value / 10 : point.Y.Low), "tonexty"),
        ];

        Plotly.NET.Trace Edge(string side, IEnumerable<double> y, string fill) => Scatter(new
        {
            name = Text($"{curve.Name}, {side} end of band"),
            legendgroup = Text(curve.Name),
            x = Numbers(points.Select(point => point.X)),
            y = Numbers(y),
            mode = "lines",
            line = new { width = 0, color = colour },
            fill,
            fillcolor = Palette.Faded(colour),
            showlegend = false,
            hoverinfo = "skip",
        });
    }
}
