using System.Text;
using System.Text.RegularExpressions;

namespace Kbf.Notebooks;

/// <summary>A notebook's run as an article.</summary>
internal sealed partial class NotebookPage
{
    private const string QuickNotice =
        "<p class=\"kbf-notice\">This is a quick run, with fewer trials: intervals are wide, and verdicts may differ in a full run.</p>";

    private readonly Prose prose;
    private readonly string cells;

    public NotebookPage(NotebookRun run)
    {
        Run = run;
        prose = new(run.Document.Folder);
        cells = string.Join('\n', run.Document.Cells.Select(Cell));
        Title = prose.Headings.Find(heading => heading.Level == 1)?.Text ?? run.Document.Name;
    }

    public NotebookRun Run { get; }

    public string Title { get; }

    /// <summary>How the results were made, as a list of terms.</summary>
    public static string Colophon(IEnumerable<string> versions, IEnumerable<string> platforms, params (string Term, string Value)[] facts)
    {
        (string Term, string Value)[] all =
            [.. facts, ("Version", $"Kbf {string.Join(", ", versions.Distinct())}"), ("Platform", string.Join("; ", platforms.Distinct()))];
        var entries = all.Select(fact => $"<div><dt>{fact.Term}</dt><dd>{Page.Escape(fact.Value)}</dd></div>");
        return $"<footer><dl>{string.Concat(entries)}</dl></footer>";
    }

    public string ToHtml(bool linkToIndex)
    {
        var source = Convert.ToBase64String(Encoding.UTF8.GetBytes(NotebookWriter.WithoutOutputs(Run.Document)));
        var failure = Run.FailedCell is { } index
            ? $"<p class=\"kbf-notice kbf-failed\">This run stopped at <a href=\"#cell-{index + 1}\">cell {index + 1}</a>.</p>"
            : "";
        var heading = prose.Headings.Exists(h => h.Level == 1) ? "" : $"<h1>{Page.Escape(Title)}</h1>";
        var trials = Listed(Run.Record.Trials) + (Run.Quick ? " (quick)" : "");
        return Page.Document(Title, $"""
            <header class="kbf-bar">
            <a class="kbf-brand"{(linkToIndex ? " href=\"index.html\">Kbf <span>all notebooks</span>" : ">Kbf")}</a>
            <button type="button" id="kbf-fold">Hide code</button>
            <a id="kbf-source" download="{Page.Escape(Run.Document.Name)}.ipynb"
                href="data:application/x-ipynb+json;base64,{source}">Notebook ↓</a>
            </header>
            <div class="kbf-article">
            {Contents()}
            <main>
            {failure}{(Run.Quick ? QuickNotice : "")}{heading}
            {cells}
            {Colophon([Installation.Version], [NotebookRun.Platform], ("Seed", Listed(Run.Record.Seeds)), ("Trials", trials))}
            </main>
            </div>
            """);
    }

    private static string Listed<T>(IReadOnlyList<T> values) => values.Count == 0 ? "none recorded" : string.Join(", ", values);

    private static string Text(string text, string kind) =>
        $"<pre class=\"kbf-{kind}\">\n{Page.Escape(TerminalColour().Replace(text, ""))}</pre>";

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex TerminalColour();

    private string Contents()
    {
        var title = prose.Headings.Find(heading => heading.Level == 1);
        var links = prose.Headings.Where(heading => heading.Level <= 3 && heading != title)
            .Select(heading => $"<li class=\"level-{heading.Level}\"><a href=\"#{heading.Id}\">{heading.Html}</a></li>").ToList();
        return links.Count == 0
            ? ""
            : $"<nav aria-label=\"Contents\"><details open><summary>Contents</summary><ol>{string.Concat(links)}</ol></details></nav>";
    }

    private string Cell(NotebookCell cell, int index)
    {
        if (!cell.IsCode)
            return cell.Language == "raw" ? Text(cell.Source, "stdout") : Markdown(cell.Source, cell);
        if (string.IsNullOrWhiteSpace(cell.Source))
            return "";
        var (language, code) = cell.Shown;
        var result = Run.Results.GetValueOrDefault(index);
        var outputs = string.Concat(result?.Outputs.Select(Output) ?? []) + (result?.Error is { } error ? Text(error, "error") : "");
        return $"""
            <section class="kbf-cell" id="cell-{index + 1}">
            <details class="kbf-code" open><summary>{Page.Escape(CodeHighlighter.Title(language))}
            <span>cell {index + 1}{(result is null ? ", not run" : "")}</span></summary>
            <pre><code>{CodeHighlighter.ToHtml(code, language)}</code></pre></details>
            {outputs}
            </section>
            """;
    }

    private string Markdown(string text, NotebookCell? cell = null) =>
        $"<div class=\"kbf-prose\">{prose.ToHtml(text, cell?.Attachments)}</div>";

    private string Output(CellOutput output)
    {
        if (output is PrintedText printed)
            return Text(printed.Text.ToString(), printed.Stream);
        var forms = ((ShownValue)output).Forms;
        var (mediaType, content) = forms.TryGetValue("text/html", out var html) ? new("text/html", html) : forms.First();
        return mediaType switch
        {
            "text/html" when content.StartsWith(WebLibraries.FrontEndMark, StringComparison.Ordinal) => "",
            "text/html" => $"<div class=\"kbf-output\">{content}</div>",
            ChartView.MediaType => ChartView.ToHtml(content),
            "text/markdown" => Markdown(content),
            "text/latex" => Prose.Formula(content.Trim().Trim('$'), display: true),
            _ when mediaType.StartsWith("image/", StringComparison.Ordinal) =>
                $"<img alt=\"A cell's output\" src=\"{Page.Escape(InlineImage.Data(mediaType, content))}\">",
            _ => Text(content, "stdout"),
        };
    }
}
