using System.Text.Json.Nodes;
using Kbf.Notebooks;

namespace Kbf.Cli.Tests.Pages;

public class CellOutputsTests
{
    private readonly CellOutputs outputs = new();

    [Fact]
    public void Endless_printing_is_cut_off_with_a_note()
    {
        for (var i = 0; i < 5; i++)
            Receive("StandardOutputValueProduced", new string('x', CellOutputs.PrintLimit / 2));
        var text = Assert.IsType<PrintedText>(Assert.Single(outputs.Items)).Text.ToString();
        Assert.InRange(text.Length, CellOutputs.PrintLimit, CellOutputs.PrintLimit + 100);
        Assert.Contains("left out", text);
    }

    [Fact]
    public void An_updated_value_keeps_its_place()
    {
        Receive("DisplayedValueProduced", "0%", "progress");
        Receive("DisplayedValueProduced", "other");
        Receive("DisplayedValueUpdated", "100%", "progress");
        Assert.Equal(["100%", "other"], outputs.Items.Cast<ShownValue>().Select(value => value.Forms["text/plain"]));
    }

    private void Receive(string eventType, string text, string id = null) => outputs.Receive(eventType, new()
    {
        ["formattedValues"] = new JsonArray(new JsonObject { ["mimeType"] = "text/plain", ["value"] = text }),
        ["valueId"] = id,
    });
}
