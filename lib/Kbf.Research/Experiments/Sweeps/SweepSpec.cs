using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Kbf.Research.Files;
using Settings = System.Collections.Generic.SortedDictionary<string, string>;

namespace Kbf.Research.Experiments;

/// <summary>A sweep as its JSON file states it. The shape is checked here, as in sweep.schema.json; the meaning in the plan.</summary>
internal sealed partial record SweepSpec(
    string Title, long Seed, int Trials, SweepSpec.SceneEntry Scene, SweepSpec.AlgorithmEntry[] Algorithms, SweepSpec.Axis[] Grid,
    SweepMetric[] Metrics)
{
    public const int Version = 1, MostRows = 100_000, MostTrials = 100_000_000;

    // Beyond this a JSON reader that uses doubles would change the seed.
    private const long LargestSeed = (1L << 53) - 1;

    /// <summary>The same for two specs exactly when they differ only in layout, comments, the order of settings and the title.</summary>
    public string Fingerprint() => ShardFile.Checksum(JsonSerializer.Serialize<object?[]>(
    [
        Version, Seed, Trials, Scene.Preset, Scene.Set, Scene.Positions, Scene.Sources,
        Algorithms.Select(a => new object[] { a.Name, a.Label, a.Set }), Grid.Select(axis => new object[] { axis.Key, axis.Values }),
        Metrics.Select(metric => metric.Label),
    ]));

    public static SweepSpec Parse(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return Read(new(document.RootElement, ""));
        }
        catch (JsonException error)
        {
            throw new InvalidInputException($"Line {error.LineNumber + 1} is not valid JSON. {error.Message.Split(" LineNumber:")[0]}",
                error);
        }
        catch (InvalidOperationException error)
        {
            // Text with half of a surrogate pair fails only when it is read.
            throw new InvalidInputException($"This is not valid JSON. {error.Message}", error);
        }
    }

    private static SweepSpec Read(SpecValue root)
    {
        // The version comes first: a later one may well have keys that this one does not know.
        root.Members();
        if (root.Optional("version") is { } stated && stated.Number() != Version)
            throw stated.Wrong($"must be {Version}, but is {InputFile.Excerpt(stated.Json.GetRawText())}. A later one needs a newer kbf");
        root.WithKeys("$schema", "version", "title", "seed", "trials", "scene", "algorithms", "grid", "metrics");
        root["version"].Number();
        root.Optional("$schema")?.Text();
        return new(
            root.Optional("title")?.Text() ?? "Sweep",
            root["seed"].Whole(-LargestSeed, LargestSeed),
            (int)root["trials"].Whole(1, MostTrials),
            ReadScene(root["scene"]),
            Array.ConvertAll(root["algorithms"].Items(), ReadAlgorithm),
            [.. (root.Optional("grid")?.Members() ?? []).Select(member => ReadAxis(member.Key, member.Value))],
            Array.ConvertAll(root["metrics"].Items(), SweepMetric.Read));
    }

    private static SceneEntry ReadScene(SpecValue scene)
    {
        if (scene.IsText)
            return new(scene.Text(), [], null, []);
        if (scene.WithKeys("preset", "set", "positions", "sources").Optional("preset") is { } preset)
            return new(preset.Text(), ReadSettings(scene.WithKeys("preset", "set").Optional("set")), null, []);
        var sources = scene.Optional("sources") ?? throw scene.Wrong("needs the key 'preset', or 'sources' for a scene of your own");
        var positions = scene.Optional("positions")?.Items().Select(row => row.Items() is { Length: 2 or 3 } numbers
            ? Array.ConvertAll(numbers, number => number.Number())
            : throw row.Expected("[x, y] or [x, y, z]"));
        return new(null, ReadSettings(scene.Optional("set")), positions?.ToArray(),
            [.. sources.Items().Select(source => ReadSettings(source))]);
    }

    private static AlgorithmEntry ReadAlgorithm(SpecValue entry)
    {
        if (entry.IsText)
            return new(entry.Text(), entry.Text(), []);
        var name = entry.WithKeys("name", "label", "set")["name"].Text();

        // A spreadsheet would run a label that starts with = + - or @.
        if (entry.Optional("label") is { } label && !LabelPattern().IsMatch(label.Text()))
            throw label.Expected("one line of at most 80 characters that does not start with a space or any of = + - @");
        return new(name, entry.Optional("label")?.Text() ?? name, ReadSettings(entry.Optional("set")));
    }

    private static Settings ReadSettings(SpecValue? set) =>
        new((set?.Members() ?? []).ToDictionary(member => member.Key, member => member.Value.SettingText()), StringComparer.Ordinal);

    private static Axis ReadAxis(string key, SpecValue axis)
    {
        if (key.LastIndexOf('.') < 1 || key.EndsWith('.'))
            throw axis.Wrong("must say whose setting it is: scene.KEY, source1.KEY, algorithms.KEY, or an algorithm's label and .KEY");
        string[] values = axis.Json.ValueKind == JsonValueKind.Object ? Range(axis) : [.. axis.Items().Select(item => item.SettingText())];
        return values.Distinct().Count() == values.Length ? new(key, values) : throw axis.Wrong("has a value twice");
    }

    // In decimal, so that steps of 0.1 give 0.3 and reach their end.
    private static string[] Range(SpecValue range)
    {
        range.WithKeys("from", "to", "step");
        decimal from = Decimal(range["from"]), to = Decimal(range["to"]), step = Decimal(range["step"]);
        if (step <= 0)
            throw range["step"].Expected("above 0");
        if (to < from || to - from >= step * MostRows)
            throw range.Wrong(to < from ? "must have 'from' at or below 'to'" : $"has more than {MostRows} values: take a longer step");
        return [.. Enumerable.Range(0, (int)((to - from) / step) + 1).Select(i => Shortest(from + i * step))];

        static decimal Decimal(SpecValue value) =>
            Math.Abs(value.Number()) <= 1e20 ? value.Json.GetDecimal() : throw value.Expected("within ±1e20, or given in a list");

        static string Shortest(decimal value) =>
            (double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0)
                .ToString(CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"^[^-=+@\x00-\x20][^\x00-\x1f]{0,79}\z")]
    private static partial Regex LabelPattern();

    /// <summary>A paper's preset by name, or else a general scene with its sources and perhaps its sensors' positions.</summary>
    public sealed record SceneEntry(string? Preset, Settings Set, double[][]? Positions, Settings[] Sources);

    public sealed record AlgorithmEntry(string Name, string Label, Settings Set);

    /// <summary>One setting, as OWNER.KEY, and the values that it takes.</summary>
    public sealed record Axis(string Key, string[] Values)
    {
        public string Owner => Key[..Key.LastIndexOf('.')];

        public string Setting => Key[(Key.LastIndexOf('.') + 1)..];

        /// <summary>The values where all are single numbers; otherwise null.</summary>
        public double[]? Numbers() => Values.All(value => double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            ? Array.ConvertAll(Values, value => double.Parse(value, CultureInfo.InvariantCulture))
            : null;
    }
}
