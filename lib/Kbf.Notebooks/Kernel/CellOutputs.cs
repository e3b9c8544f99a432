using System.Text;
using System.Text.Json.Nodes;

namespace Kbf.Notebooks;

/// <summary>Something that a cell showed.</summary>
internal abstract record CellOutput;

/// <summary>Printed text; the stream is "stdout" or "stderr".</summary>
internal sealed record PrintedText(string Stream, StringBuilder Text) : CellOutput;

/// <summary>A displayed or returned value, in each media type that the kernel gave.</summary>
internal sealed record ShownValue(Dictionary<string, string> Forms, bool IsResult, string? Id) : CellOutput;

/// <summary>Turns the kernel's events into a cell's outputs.</summary>
internal sealed class CellOutputs
{
    /// <summary>The most characters of printed text that a cell keeps, so that an endless loop cannot fill the memory.</summary>
    public const int PrintLimit = 1_000_000;

    private const string NullHtml = "<div class=\"dni-plaintext\"><pre>&lt;null&gt;</pre></div>";

    private int printed;

    public List<CellOutput> Items { get; } = [];

    public void Receive(string eventType, JsonObject body)
    {
        switch (eventType)
        {
            case "StandardOutputValueProduced":
                Print("stdout", string.Concat(Forms(body).Values));
                break;
            case "StandardErrorValueProduced":
                Print("stderr", string.Concat(Forms(body).Values));
                break;
            case "ErrorProduced":
                Print("stderr", $"{body["message"]}\n");
                break;
            // C# reports a null result for any cell in which a local function or a lambda has a return statement.
            case "ReturnValueProduced" when Forms(body).Values.Any(form => form.StartsWith(NullHtml, StringComparison.Ordinal)):
                break;
            case "DisplayedValueProduced" or "DisplayedValueUpdated" or "ReturnValueProduced":
                Show(new(Forms(body), eventType == "ReturnValueProduced", (string?)body["valueId"]));
                break;
        }
    }

    private static Dictionary<string, string> Forms(JsonObject body) => (body["formattedValues"]?.AsArray() ?? [])
        .Where(form => (bool?)form!["suppressDisplay"] != true)
        .DistinctBy(form => (string?)form!["mimeType"])
        .ToDictionary(form => (string)form!["mimeType"]!, form => (string?)form!["value"] ?? "");

    private void Show(ShownValue value)
    {
        var earlier = value.Id is null ? -1 : Items.FindIndex(item => item is ShownValue shown && shown.Id == value.Id);
        if (earlier >= 0)
            Items[earlier] = value;
        else if (value.Forms.Count > 0)
            Items.Add(value);
    }

    private void Print(string stream, string text)
    {
        if (printed > PrintLimit)
            return;
        var room = PrintLimit - printed;
        printed += text.Length;
        if (text.Length > room)
            text = $"{text[..room]}\n[The rest of this cell's printed text is left out.]\n";

        // One printfn arrives in several pieces.
        if (Items is [.., PrintedText last] && last.Stream == stream)
            last.Text.Append(text);
        else
            Items.Add(new PrintedText(stream, new(text)));
    }
}
