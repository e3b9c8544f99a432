using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Renderers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Kbf.Notebooks;

/// <summary>A heading of a page: its text, and the same as HTML with formulas.</summary>
internal sealed record ProseHeading(int Level, string Id, string Text, string Html);

/// <summary>Turns one notebook's Markdown into HTML, cell by cell, and gathers the headings.</summary>
internal sealed partial class Prose(string folder)
{
    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoLinks().UseTaskLists().UseEmphasisExtras(
            Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough).Build();

    private readonly List<Match> formulas = [];

    public List<ProseHeading> Headings { get; } = [];

    public static string Formula(string tex, bool display) =>
        $"<span class=\"kbf-math{(display ? " kbf-display" : "")}\">{Page.Escape(tex)}</span>";

    public string ToHtml(string markdown, JsonObject? attachments = null)
    {
        // As in Jupyter, formulas are lifted out first, so that their _, * and | mean nothing to Markdown.
        var document = Markdown.Parse(CodeOrFormula().Replace(markdown, Lift), Pipeline);
        foreach (var heading in document.Descendants<HeadingBlock>())
            Register(heading);
        foreach (var link in document.Descendants<LinkInline>())
        {
            var address = link.Url ?? "";
            link.Url = link.IsImage ? InlineImage.Address(address, folder, attachments) : NotebookLink().Replace(address, "$1.html");
        }

        using var html = new StringWriter(CultureInfo.InvariantCulture);
        var renderer = new HtmlRenderer(html);
        Pipeline.Setup(renderer);
        renderer.ObjectRenderers.InsertRange(0, [new FencedCode(), new RawBlock(), new RawInline()]);
        renderer.Render(document);
        return Typeset(html.ToString());
    }

    private static string Tex(Match formula) => formula.Groups["display"].Value + formula.Groups["inline"].Value;

    /// <summary>Formatting tags pass. Anything else, such as the end of a script or a generic type's name, stays text.</summary>
    private static string KeepFormatting(string html) =>
        FormattingTagOrBracket().Replace(html, match => match.Length == 1 ? "&lt;" : match.Value);

    private string Lift(Match match)
    {
        if (Tex(match) == "")
            return match.Value;
        formulas.Add(match);
        return $"KBFFORMULA{formulas.Count - 1}X";
    }

    private string Lower(string text, Func<Match, string> write) => Placeholder().Replace(
        text, match => formulas.ElementAtOrDefault(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)) is { } formula
            ? write(formula)
            : match.Value);

    /// <summary>Formulas go back as they were written where they turn out to lie in a tag or in indented code.</summary>
    private string Typeset(string html) => Lower(
        TagOrCode().Replace(html, literal => Lower(literal.Value, formula => Page.Escape(formula.Value))),
        formula => Formula(Tex(formula), formula.Groups["display"].Success));

    private void Register(HeadingBlock heading)
    {
        var lifted = string.Concat(heading.Inline!.Descendants<LeafInline>().Select(part => part switch
        {
            CodeInline code => code.Content,
            HtmlEntityInline entity => entity.Transcoded.ToString(),
            HtmlInline tag => KeepFormatting(tag.Tag) == tag.Tag ? "" : tag.Tag,
            LiteralInline literal => literal.Content.ToString(),
            _ => " ",
        }));
        var text = Lower(lifted, Tex);
        var stem = NotLetters().Replace(text.ToLowerInvariant(), "-").Trim('-') is { Length: > 0 } words ? words : "section";
        var id = stem;
        for (var n = 2; Headings.Exists(earlier => earlier.Id == id); n++)
            id = $"{stem}-{n}";
        heading.GetAttributes().Id = id;
        Headings.Add(new(heading.Level, id, text, Typeset(Page.Escape(lifted))));
    }

    [GeneratedRegex("""
        ^[ ]*(?<fence>```+|~~~+)[^`\n]*\n[\s\S]*?^[ ]*\k<fence>
        |(?<ticks>`+)(?:[^\n]|\n(?!\n))+?\k<ticks>
        |\$\$(?<display>[\s\S]+?)\$\$
        |(?<display>\\begin\{(?<name>[a-z]+\*?)\}[\s\S]+?\\end\{\k<name>\})
        |\\.
        |\$(?<inline>(?:\\.|[^$\\\n`]|\n(?![ ]*\n))+)\$(?!\d)
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline)]
    private static partial Regex CodeOrFormula();

    [GeneratedRegex(@"KBFFORMULA(\d{1,9})X")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"<code[\s\S]*?</code>|<[^>]*>")]
    private static partial Regex TagOrCode();

    [GeneratedRegex(@"^([\w.-]+)\.(?:ipynb|dib)(?=$|#)")]
    private static partial Regex NotebookLink();

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex NotLetters();

    [GeneratedRegex("""
        <!--[\s\S]*?-->
        |</?(?:a|b|blockquote|br|center|code|details|div|em|h[1-6]|hr|i|img|kbd|li|ol|p|pre|small|span|strong|sub|summary|sup|table|tbody
            |td|th|thead|tr|u|ul)(?:\s+(?!on)[\w-]+(?:=(?:"[^"<>]*"|'[^'<>]*'|[\w%]+))?)*\s*/?>
        |<
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex FormattingTagOrBracket();

    private sealed class FencedCode : HtmlObjectRenderer<FencedCodeBlock>
    {
        protected override void Write(HtmlRenderer renderer, FencedCodeBlock obj) => renderer.Write(
            $"<pre><code>{CodeHighlighter.ToHtml(obj.Lines.ToString(), NotebookCell.Canonical(obj.Info ?? ""))}</code></pre>\n");
    }

    private sealed class RawBlock : HtmlObjectRenderer<HtmlBlock>
    {
        protected override void Write(HtmlRenderer renderer, HtmlBlock obj) => renderer.Write(KeepFormatting(obj.Lines.ToString()) + "\n");
    }

    private sealed class RawInline : HtmlObjectRenderer<HtmlInline>
    {
        protected override void Write(HtmlRenderer renderer, HtmlInline obj) => renderer.Write(KeepFormatting(obj.Tag));
    }
}
