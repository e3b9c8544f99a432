using System.Net;
using Plotly.NET;

namespace Kbf.Notebooks;

/// <summary>Single-file HTML pages that need no network.</summary>
internal static class Page
{
    /// <summary>
    /// A whole page around a body, with our style. The title is text and names the browser's tab; the body is HTML and brings its
    /// own heading. Its scripts can use <c>Plotly</c> and <c>katex</c> at once, and <c>.kbf-math</c> elements are typeset.
    /// </summary>
    public static string Standalone(string title, string body) => Document(title, $"<main class=\"kbf-plain\">\n{body}\n</main>");

    /// <summary>A chart as body HTML, with its CSV and SVG downloads.</summary>
    public static string Figure(GenericChart chart) => ChartView.ToHtml(ChartView.ToJson(chart));

    /// <summary>Text made safe as an element's content or a quoted attribute.</summary>
    public static string Escape(string? text) => WebUtility.HtmlEncode(text ?? "");

    /// <summary>JSON made safe inside a script element.</summary>
    public static string ScriptJson(string json) => json.Replace("<", "\\u003c", StringComparison.Ordinal);

    /// <summary>An embedded .js or .css file of this assembly, by its file name.</summary>
    public static string Resource(string name) => WebLibraries.Text(typeof(Page).Assembly, name);

    /// <summary>A page whose body lays itself out.</summary>
    public static string Document(string title, string body, PageScripts scripts = PageScripts.FormulasAndFigures) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="generator" content="Kbf {Installation.Version}">
        <link rel="icon" href="data:,">
        <title>{Escape(title)}</title>
        <style>{Resource("page.css")}{Resource("outputs.css")}</style>
        {WebLibraries.Scripts(scripts)}
        </head>
        <body>
        {body}
        {(scripts != PageScripts.None && !WebLibraries.HasKatex ? $"<p class=\"kbf-notice\">{WebLibraries.KatexNotice}</p>" : "")}
        <script>{Resource("page.js")}</script>
        </body>
        </html>

        """;
}
