using System.Reflection;
using System.Text.RegularExpressions;
using Plotly.NET;

namespace Kbf.Notebooks;

/// <summary>plotly.js, KaTeX and our own script for outputs, as HTML to inline.</summary>
internal static partial class WebLibraries
{
    /// <summary>How the output of setup.dib begins. A page has the libraries in its head, and leaves that output out.</summary>
    public const string FrontEndMark = "<div class=\"kbf-libraries\">";

    public const string KatexNotice = "Formulas load from the web, because Kbf was built without npm.";

    private static readonly Assembly Self = typeof(WebLibraries).Assembly;

    /// <summary>Whether KaTeX was there when the library was built. If not, pages load it from the web.</summary>
    public static bool HasKatex { get; } = Self.GetManifestResourceInfo("katex/katex.min.js") is not null;

    public static string Scripts(PageScripts scripts) => scripts switch
    {
        PageScripts.None => "",
        PageScripts.Formulas => Katex(),
        _ => PlotlyScript() + Katex() + Script(Page.Resource("outputs.js")),
    };

    /// <summary>Jupyter and VS Code have none of this, so setup.dib displays it once for all later outputs.</summary>
    public static string ForFrontEnd() =>
        $"{FrontEndMark}<style>{Page.Resource("outputs.css")}</style>{Scripts(PageScripts.FormulasAndFigures)}"
        + $"<small>Kbf {Installation.Version} is ready. This output holds the scripts that draw the figures.</small></div>";

    public static string Text(Assembly assembly, string name)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(null, name));
        return reader.ReadToEnd();
    }

    private static string PlotlyScript()
    {
        var plotly = typeof(GenericChart).Assembly;
        return Script(Text(plotly, plotly.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal))));
    }

    private static string Katex() => HasKatex ? InlineKatex() : LinkedKatex();

    private static string LinkedKatex()
    {
        var folder = $"https://cdn.jsdelivr.net/npm/katex@{Installation.Pinned("KatexVersion")}/dist";
        return $"<link rel=\"stylesheet\" href=\"{folder}/katex.min.css\"><script src=\"{folder}/katex.min.js\"></script>";
    }

    private static string InlineKatex()
    {
        var style = FontSources().Replace(Page.Resource("katex/katex.min.css"), match =>
        {
            using var font = Self.GetManifestResourceStream($"katex/{match.Groups[1].Value}")!;
            var bytes = new byte[font.Length];
            font.ReadExactly(bytes);
            return $"src:url(data:font/woff2;base64,{Convert.ToBase64String(bytes)}) format(\"woff2\")";
        });
        return $"<style>{style}</style>{Script($"/*! KaTeX: {Page.Resource("katex/LICENSE")} */\n{Page.Resource("katex/katex.min.js")}")}";
    }

    /// <summary>The parameters hide a front end's module loader, from which the libraries would otherwise never become globals.</summary>
    private static string Script(string code) => "<script>(function(define,module,exports){"
        + code.Replace("</script", "<\\/script", StringComparison.Ordinal) + "\n}).call(window);</script>";

    [GeneratedRegex(@"src:url\(fonts/([\w-]+\.woff2)\)[^;}]*")]
    private static partial Regex FontSources();
}
