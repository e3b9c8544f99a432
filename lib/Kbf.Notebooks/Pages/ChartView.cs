using System.Text.Json.Nodes;
using Plotly.NET;

namespace Kbf.Notebooks;

/// <summary>A Plotly chart as JSON, and as HTML that outputs.js draws.</summary>
internal static class ChartView
{
    public const string MediaType = "application/vnd.plotly.v1+json";

    private const string Opening = "<figure class=\"kbf-figure\"><script type=\"application/json\">";
    private const string Closing = "</script></figure><script>window.kbfOutputs?.draw();</script>";

    /// <summary>The chart's data, layout and configuration. Its width is dropped: a figure is as wide as its column.</summary>
    public static string ToJson(GenericChart chart)
    {
        var figure = JsonNode.Parse(GenericChart.toJson(chart))!.AsObject();
        figure["layout"]?.AsObject().Remove("width");
        return figure.ToJsonString();
    }

    public static string ToHtml(string json) => Opening + Page.ScriptJson(json) + Closing;

    /// <summary>Each chart's JSON, if the HTML is charts and nothing else.</summary>
    public static string[] FromHtml(string html)
    {
        if (!html.StartsWith(Opening, StringComparison.Ordinal) || !html.EndsWith(Closing, StringComparison.Ordinal))
            return [];
        var charts = html[Opening.Length..^Closing.Length].Split(Closing + Opening);
        return Array.Exists(charts, chart => chart.Contains('<')) ? [] : charts;
    }
}
