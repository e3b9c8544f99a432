using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Kbf.Notebooks;

namespace Kbf.Cli.Tests.Pages;

public class ProseTests
{
    [Theory]
    [InlineData("$a_1 * b_1$ and $a_2 * b_2$", "a_1 * b_1", "a_2 * b_2")]
    [InlineData("the $k$th, ($x<y$)", "k", "x<y")]
    [InlineData("$$a \\\\\n- b$$", "a \\\\\n- b")]
    [InlineData("| size |\n|---|\n| $|w|$ |", "|w|")]
    [InlineData("\\begin{align}a &= b\\end{align}", "\\begin{align}a &= b\\end{align}")]
    [InlineData("`$HOME` and $x$ and `$PATH`", "x")]
    [InlineData("It costs $5 or $6, or \\$x\\$.")]
    [InlineData("```csharp\n$\"a\" + $\"b\"\n```")]
    [InlineData("    indented $code$")]
    public void Formulas_are_found_as_Jupyter_finds_them(string markdown, params string[] formulas) => Assert.Equal(
        formulas, Regex.Matches(ToHtml(markdown), "kbf-math[^>]*>([^<]*)").Select(match => WebUtility.HtmlDecode(match.Groups[1].Value)));

    [Theory]
    [InlineData("x<sub>1</sub><br>", "x<sub>1</sub><br>")]
    [InlineData("a Vector<Complex>", "a Vector&lt;Complex>")]
    [InlineData("<script>alert(1)</script>", "&lt;script>alert(1)&lt;/script>")]
    [InlineData("a <b onclick=\"x\">", "a &lt;b onclick=\"x\">")]
    [InlineData("<!-- never closed", "&lt;!-- never closed")]
    [InlineData("[next](hu-lee.ipynb#settings)", "href=\"hu-lee.html#settings\"")]
    public void Formatting_passes_and_other_markup_stays_text(string markdown, string html) => Assert.Contains(html, ToHtml(markdown));

    [Fact]
    public void Headings_get_distinct_anchors_across_cells()
    {
        var prose = new Prose(".");
        prose.ToHtml("## The *gain* $K$");
        prose.ToHtml("## The gain `K`");
        Assert.Equal([("the-gain-k", "The gain K"), ("the-gain-k-2", "The gain K")], prose.Headings.Select(h => (h.Id, h.Text)));
    }

    [Fact]
    public void Image_files_and_pasted_images_go_inside_the_page()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder["my scene.png"], [1, 2, 3]);
        var pasted = JsonNode.Parse("""{"a.png": {"image/png": "BAUG"}}""").AsObject();
        var html = new Prose(folder.Root).ToHtml("![](my%20scene.png) ![](attachment:a.png)", pasted);
        Assert.Contains("src=\"data:image/png;base64,AQID\"", html);
        Assert.Contains("src=\"data:image/png;base64,BAUG\"", html);
    }

    [Fact]
    public void Highlighting_never_changes_the_code()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var code = random.GetString("<>&\"'\\/*()#!@$ \nvarlet1.X", 40);
            var html = CodeHighlighter.ToHtml(code, trial % 2 == 0 ? "csharp" : "fsharp");
            Assert.Equal(code + "\n", WebUtility.HtmlDecode(Regex.Replace(html, "<[^>]*>", "")));
        }
    }

    [Fact]
    public void Highlighting_knows_a_keyword_from_a_string_and_a_comment() => Assert.Contains(
        """<span class="code-keyword">let</span> x = <span class="code-string">&quot;if //&quot;</span>"""
            + """ <span class="code-comment">(* if *)</span>""",
        CodeHighlighter.ToHtml("let x = \"if //\" (* if *)", "fsharp"));

    private static string ToHtml(string markdown) => new Prose(".").ToHtml(markdown);
}
