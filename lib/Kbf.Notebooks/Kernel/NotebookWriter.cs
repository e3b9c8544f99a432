using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Kbf.Notebooks;

/// <summary>Writes notebooks as nbformat 4.5.</summary>
internal static partial class NotebookWriter
{
    public static JsonSerializerOptions Readable { get; } =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The notebook with its outputs, and with how it was run in its metadata.</summary>
    public static string Executed(NotebookRun run, RunSummary summary)
    {
        var metadata = Metadata(run.Document);
        metadata[RunSummary.Key] = summary.ToJson();
        return Write(run.Document, metadata, run.Results.GetValueOrDefault);
    }

    public static string WithoutOutputs(NotebookDocument document) => Write(document, Metadata(document), _ => null);

    /// <summary>The kernel's entry as Jupyter and Polyglot Notebooks both know it.</summary>
    public static (string Name, string DisplayName, string Language) Kernelspec(string language)
    {
        var title = CodeHighlighter.Title(language);
        return ($".net-{(language == "pwsh" ? "powershell" : language)}", $".NET ({title})", title);
    }

    private static JsonObject Metadata(NotebookDocument document)
    {
        var metadata = document.Metadata.DeepClone().AsObject();
        var (name, displayName, language) = Kernelspec(document.Language);
        metadata.Remove(RunSummary.Key);
        metadata["kernelspec"] ??= new JsonObject { ["display_name"] = displayName, ["language"] = language, ["name"] = name };
        return metadata;
    }

    private static string Write(NotebookDocument document, JsonObject metadata, Func<int, CellResult?> resultOf) => new JsonObject
    {
        ["cells"] = new JsonArray([.. document.Cells.Select((cell, i) => Cell(cell, i, document.Language, resultOf(i)))]),
        ["metadata"] = metadata,
        ["nbformat"] = 4,
        ["nbformat_minor"] = 5,
    }.ToJsonString(Readable) + "\n";

    private static JsonObject Cell(NotebookCell cell, int index, string defaultLanguage, CellResult? result)
    {
        // Jupyter ignores a cell's language metadata, so another language has to be named in the code.
        var needsLine = cell.IsCode && cell.Language != defaultLanguage && cell.Shown.Code == cell.Source.Trim('\n');
        var json = new JsonObject
        {
            ["cell_type"] = cell.IsCode ? "code" : cell.Language,
            ["id"] = $"cell-{index + 1}",
            ["metadata"] = cell.Metadata.DeepClone(),
            ["source"] = Lines(needsLine ? $"#!{cell.Language}\n{cell.Source}" : cell.Source),
        };
        if (!cell.IsCode)
        {
            if (cell.Attachments is not null)
                json["attachments"] = cell.Attachments.DeepClone();
            return json;
        }

        json["metadata"]!["polyglot_notebook"] ??= new JsonObject { ["kernelName"] = cell.Shown.Language };
        json["execution_count"] = result?.Count;
        var outputs = new JsonArray([.. result?.Outputs.SelectMany(OnePerChart).Select(output => Output(output, result.Count)) ?? []]);
        if (result?.Error is { } error)
        {
            var lines = error.Split('\n');
            var failure = new { output_type = "error", ename = "Error", evalue = lines[0], traceback = lines };
            outputs.Add(JsonSerializer.SerializeToNode(failure));
        }
        json["outputs"] = outputs;
        return json;
    }

    /// <summary>An output holds one form of each media type, so a list of charts becomes an output for each.</summary>
    private static IEnumerable<CellOutput> OnePerChart(CellOutput output) =>
        output is ShownValue { Forms.Count: 1 } value && value.Forms.TryGetValue("text/html", out var html)
            && ChartView.FromHtml(html) is [_, ..] charts
            ? charts.Select((chart, i) => new ShownValue(
                new() { [ChartView.MediaType] = chart, ["text/html"] = ChartView.ToHtml(chart) },
                value.IsResult && i == charts.Length - 1, Id: null))
            : [output];

    private static JsonObject Output(CellOutput output, int count)
    {
        if (output is PrintedText printed)
            return new() { ["output_type"] = "stream", ["name"] = printed.Stream, ["text"] = Lines(printed.Text.ToString()) };
        var value = (ShownValue)output;
        var json = new JsonObject
        {
            ["output_type"] = value.IsResult ? "execute_result" : "display_data",
            ["data"] = new JsonObject(value.Forms.Select(form => KeyValuePair.Create(form.Key, Form(form.Key, form.Value)))),
            ["metadata"] = new JsonObject(),
        };
        if (value.IsResult)
            json["execution_count"] = count;
        return json;
    }

    /// <summary>The kernel sends every form as a string, but nbformat stores the JSON media types as JSON.</summary>
    private static JsonNode? Form(string mediaType, string text)
    {
        try
        {
            return JsonMediaType().IsMatch(mediaType) ? JsonNode.Parse(text) : text;
        }
        catch (JsonException)
        {
            return text;
        }
    }

    [GeneratedRegex(@"^application/(.*\+)?json$")]
    private static partial Regex JsonMediaType();

    private static JsonArray Lines(string text)
    {
        var lines = text.Split('\n');
        return [.. lines[..^1].Select(line => line + "\n").Append(lines[^1]).Where(line => line != "").Select(line => (JsonNode)line)];
    }
}
