using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Kbf.Notebooks;

/// <summary>A notebook's cells, and the language of those that name none.</summary>
internal sealed record NotebookDocument(string Path, string Language, IReadOnlyList<NotebookCell> Cells)
{
    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Folder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;

    /// <summary>An .ipynb file's own metadata, which is passed on.</summary>
    public JsonObject Metadata { get; init; } = [];
}

/// <summary>One cell. Its language is a kernel's name, "markdown" or "raw".</summary>
internal sealed partial record NotebookCell(string Language, string Source)
{
    public bool IsCode => Language is not ("markdown" or "raw");

    public JsonObject Metadata { get; init; } = [];

    /// <summary>The images pasted into a Markdown cell, by name and media type.</summary>
    public JsonObject? Attachments { get; init; }

    /// <summary>The language and code that a reader sees: a first line such as <c>#!fsharp</c> overrides the metadata.</summary>
    public (string Language, string Code) Shown => LanguageLine().Match(Source) is { Success: true } line && line.Index == 0
        ? (Canonical(line.Groups[1].Value), Source[line.Length..].Trim('\n'))
        : (Language, Source.Trim('\n'));

    public static string Canonical(string language) => language.ToLowerInvariant() switch
    {
        "c#" => "csharp",
        "f#" => "fsharp",
        "md" => "markdown",
        "js" => "javascript",
        "powershell" => "pwsh",
        var name => name,
    };

    /// <summary>A line that chooses a kernel. In a .dib file it also starts a cell.</summary>
    [GeneratedRegex(
        @"^\n*#!(csharp|[cCfF]#|fsharp|markdown|md|meta|html|javascript|js|pwsh|powershell|mermaid|http|sql|kql|value)[ \t]*$",
        RegexOptions.Multiline)]
    public static partial Regex LanguageLine();
}
