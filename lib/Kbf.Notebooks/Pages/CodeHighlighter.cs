using System.Text;
using System.Text.RegularExpressions;

namespace Kbf.Notebooks;

/// <summary>Colours C# and F# when the page is written, so that code needs no script to read well.</summary>
internal static partial class CodeHighlighter
{
    private const string Shared = """"
        |(?<directive>^\#[!a-z].*)
        |(?<string>\$*"""[\s\S]*?"""|\$?@\$?"(?:""|[^"])*"|\$?"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])')
        |(?<number>\b\d[\d_]*(?:\.\d+)?(?:[eE][-+]?\d+)?\w*)
        |(?<call>(?<=\.)[A-Za-z_]\w*(?=[(<]))|(?<=\.)\w+|(?<type>\b[A-Z]\w*)|\w+
        """";

    public static string Title(string language) => language switch
    {
        "csharp" => "C#",
        "fsharp" => "F#",
        "pwsh" => "PowerShell",
        _ => language,
    };

    /// <summary>The code as escaped HTML. Each line knows its indentation, so that a wrapped line hangs under its own start.</summary>
    public static string ToHtml(string code, string language) => string.Concat(code.Split('\n').Zip(
        Coloured(code, language).Split('\n'),
        (line, html) => $"<span class=\"code-line\" style=\"--indent:{line.Length - line.TrimStart(' ').Length}\">{html}\n</span>"));

    /// <summary>No element spans two lines. Other languages are left plain.</summary>
    private static string Coloured(string code, string language)
    {
        if (language is not ("csharp" or "fsharp"))
            return Page.Escape(code);
        var html = new StringBuilder();
        var position = 0;
        foreach (Match token in (language == "csharp" ? CSharp() : FSharp()).Matches(code))
        {
            if (token.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) is not { } kind)
                continue;
            html.Append(Page.Escape(code[position..token.Index]));
            html.AppendJoin('\n', token.Value.Split('\n').Select(line => $"<span class=\"code-{kind.Name}\">{Page.Escape(line)}</span>"));
            position = token.Index + token.Length;
        }
        return html.Append(Page.Escape(code[position..])).ToString();
    }

    [GeneratedRegex("""
        (?<comment>//.*|/\*[\s\S]*?\*/)
        |(?<keyword>\b(?:abstract|and|as|async|await|base|bool|break|byte|case|catch|char|class|const|continue|default|do|double|else|enum
            |false|finally|float|for|foreach|get|if|in|init|int|interface|internal|is|long|nameof|namespace|new|not|null|object|or|out
            |override|params|private|protected|public|readonly|record|ref|required|return|sealed|set|static|string|struct|switch|this
            |throw|true|try|typeof|using|var|virtual|void|when|where|while|with|yield)\b)
        """ + Shared, RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline)]
    private static partial Regex CSharp();

    [GeneratedRegex("""
        (?<comment>//.*|\(\*(?!\))[\s\S]*?\*\))
        |(?<keyword>\b(?:abstract|and|as|assert|do|done|downto|elif|else|false|finally|for|fun|function|if|in|inherit|inline|interface
            |lazy|let|match|member|module|mutable|new|not|null|of|open|override|private|rec|return|static|struct|then|to|true|try|type
            |use|val|when|while|with|yield)\b)
        """ + Shared, RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline)]
    private static partial Regex FSharp();
}
