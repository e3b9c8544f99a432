using System.Text.Json;
using System.Text.Json.Nodes;
using Kbf.Research;

namespace Kbf.Notebooks;

/// <summary>Reads .ipynb (nbformat 4) and .dib files. Saved outputs are dropped.</summary>
internal static class NotebookReader
{
    public static NotebookDocument Read(string path)
    {
        Require.That(!Directory.Exists(path), $"{path} is a folder: name an .ipynb or .dib file.");
        Require.That(File.Exists(path), $"There is no notebook {path}.");
        var extension = Path.GetExtension(path).ToLowerInvariant();
        Require.That(extension is ".ipynb" or ".dib", $"{path} is not a notebook: name an .ipynb or .dib file.");
        try
        {
            var text = File.ReadAllText(path).ReplaceLineEndings("\n");
            Require.That(!string.IsNullOrWhiteSpace(text), $"{path} is empty.");
            return extension == ".dib" ? FromDib(path, text) : FromJupyter(path, JsonNode.Parse(text));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InvalidInputException($"{path} is cut off or not a notebook; save it again. {error.Message}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"Cannot read {path}: {error.Message}", error);
        }
    }

    private static NotebookDocument FromJupyter(string path, JsonNode? root)
    {
        if (root?["cells"] is not JsonArray cells || (int?)root["nbformat"] != 4)
            throw new InvalidInputException($"{path} is not a notebook of format 4. Open it in Jupyter and save it again.");
        var metadata = root["metadata"]?.AsObject() ?? [];
        var language = NotebookCell.Canonical((string?)metadata["polyglot_notebook"]?["kernelInfo"]?["defaultKernelName"]
            ?? (string?)metadata["kernelspec"]?["language"] ?? "csharp");
        Require.That(language is "csharp" or "fsharp" or "pwsh", $"{path} is a {language} notebook; kbf runs C# and F# notebooks.");
        return new(path, language, [.. cells.Select(cell => FromJupyter(cell, language))]) { Metadata = metadata };
    }

    private static NotebookCell FromJupyter(JsonNode? cell, string defaultLanguage)
    {
        var metadata = cell?["metadata"]?.AsObject() ?? [];
        var language = (string?)cell?["cell_type"] switch
        {
            "code" => NotebookCell.Canonical((string?)metadata["polyglot_notebook"]?["kernelName"]
                ?? (string?)metadata["dotnet_interactive"]?["language"] ?? defaultLanguage),
            "markdown" => "markdown",
            "raw" => "raw",
            var other => throw new FormatException($"A cell has the type '{other}'."),
        };
        return new(language, Joined(cell["source"]).ReplaceLineEndings("\n"))
        {
            Metadata = metadata,
            Attachments = cell["attachments"] as JsonObject,
        };
    }

    /// <summary>nbformat stores text either whole or as a list of lines.</summary>
    public static string Joined(JsonNode? text) =>
        text is JsonArray lines ? string.Concat(lines.Select(line => (string?)line)) : (string?)text ?? "";

    private static NotebookDocument FromDib(string path, string text)
    {
        // The text before the first marker, then each marker's name and the text under it.
        var parts = NotebookCell.LanguageLine().Split(text);
        var sections = parts.Skip(1).Chunk(2)
            .Select(pair => new NotebookCell(NotebookCell.Canonical(pair[0]), pair[1].Trim('\n'))).ToList();
        var meta = sections.Find(section => section.Language == "meta");
        var language = NotebookCell.Canonical(
            (string?)JsonNode.Parse(meta?.Source ?? "{}")?["kernelInfo"]?["defaultKernelName"] ?? "csharp");
        sections.Insert(0, new(language, parts[0].Trim('\n')));
        return new(path, language, sections.FindAll(section => section.Language != "meta" && !string.IsNullOrWhiteSpace(section.Source)));
    }
}
