using System.Text.Json.Nodes;
using Plotly.NET;

namespace Kbf.Notebooks;

/// <summary>A Plotly chart as JSON, and as HTML that outputs.js draws.</summary>
internal static class ChartView
{
    public const string MediaType = "application/vnd.plotly.v1+json";

    /// <summary>The chart's data, layout and configuration. Its width is dropped: a figure is as wide as its column.</summary>
    public static string ToJson(GenericChart chart)
    {
        var figure = JsonNode.Parse(GenericChart.toJson(chart))!.AsObject();
        figure["layout"]?.AsObject().Remove("width");
        return figure.ToJsonString();
    }

    public static string ToHtml(string json) =>
        $"<figure class=\"kbf-figure\"><script type=\"application/json\">{Page.ScriptJson(json)}</script></figure>"
        + "<script>window.kbfOutputs?.draw();</script>";
}
