using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Kbf.Notebooks;

/// <summary>How a notebook was run and what it found. An executed notebook stores it, and the index is made from those.</summary>
internal sealed record RunSummary(
    int Version, string Kbf, string Platform, string Command, string Title, bool Quick,
    IReadOnlyList<long> Seeds, IReadOnlyList<int> Trials, int? FailedCell, IReadOnlyList<RecordedClaim> Claims)
{
    /// <summary>The key in a notebook's metadata. It also marks the notebook as our output, which a later run may replace.</summary>
    public const string Key = "kbf";

    public const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static RunSummary Of(NotebookRun run, string command, string title) => new(
        CurrentVersion, Installation.Version, NotebookRun.Platform, command, title, run.Quick,
        run.Record.Seeds, run.Record.Trials, run.FailedCell + 1, run.Record.Claims);

    /// <summary>What a notebook holds under the key; null if it holds nothing there, or is no notebook.</summary>
    public static JsonElement? StoredIn(byte[] notebook)
    {
        try
        {
            using var json = JsonDocument.Parse(notebook);
            return json.RootElement.GetProperty("metadata").GetProperty(Key).Clone();
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Null for a summary that is damaged, or of another version.</summary>
    public static RunSummary? FromJson(JsonElement stored)
    {
        try
        {
            return stored.Deserialize<RunSummary>(Json) is { Version: CurrentVersion } summary && summary.Claims.All(c => c is not null)
                ? summary
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public JsonNode ToJson() => JsonSerializer.SerializeToNode(this, Json)!;
}
