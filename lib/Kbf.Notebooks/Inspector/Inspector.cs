using Kbf.Research.Files;

namespace Kbf.Notebooks;

/// <summary>A view of a trace with a slider over its steps. It holds all its data, so it works with no kernel and no network.</summary>
public sealed class Inspector : IHtmlView
{
    private static readonly string Script = string.Join('\n',
        new[] { "data", "drawing", "courses", "panels", "equations", "view" }.Select(part => Page.Resource($"inspector-{part}.js")));

    private readonly string name, json;

    internal Inspector(string name, string json) => (this.name, this.json) = (name, json);

    /// <inheritdoc/>
    public string ToHtml() => $"<style>{Page.Resource("inspector.css")}</style>"
        + $"<div class=\"kbf-inspector\"><script type=\"application/json\">{Page.ScriptJson(json)}</script>"
        + $"<p class=\"kbf-waiting\">The inspector of {Page.Escape(name)} shows where scripts may run.</p></div>"
        + $"<script>(() => {{\n\"use strict\";\n{Script}\n}})();</script>";

    /// <summary>Writes the inspector as a page of its own, which opens offline.</summary>
    public void Save(string path) => AtomicFile.WriteText(
        path, Page.Document($"{name}: inspector", $"<main class=\"kbf-inspector-page\">\n{ToHtml()}\n</main>", PageScripts.Formulas));

    /// <inheritdoc/>
    public override string ToString() => $"The inspector of {name}";
}
