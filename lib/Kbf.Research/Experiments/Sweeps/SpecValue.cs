using System.Globalization;
using System.Text.Json;
using Kbf.Research.Files;

namespace Kbf.Research.Experiments;

/// <summary>A value in a sweep's spec that knows where it stands, so that every complaint can name the place.</summary>
internal readonly record struct SpecValue(JsonElement Json, string Place)
{
    public bool IsText => Json.ValueKind == JsonValueKind.String;

    public bool IsList => Json.ValueKind == JsonValueKind.Array;

    public SpecValue this[string key] => Optional(key) ?? throw Wrong($"needs the key '{key}'");

    public SpecValue? Optional(string key) => Json.TryGetProperty(key, out var value) ? new(value, Inside(key)) : null;

    /// <summary>This object, which may have only these keys.</summary>
    public SpecValue WithKeys(params string[] keys)
    {
        var unknown = Members().Select(member => member.Key).FirstOrDefault(key => !keys.Contains(key));
        return unknown is null
            ? this
            : throw Wrong($"has the unknown key '{InputFile.Excerpt(unknown)}'. Its keys are {string.Join(", ", keys)}");
    }

    public (string Key, SpecValue Value)[] Members()
    {
        if (Json.ValueKind != JsonValueKind.Object)
            throw Expected("an object in braces");
        var self = this;
        var members = Json.EnumerateObject().Select(p => (Key: p.Name, Value: new SpecValue(p.Value, self.Inside(p.Name)))).ToArray();
        var repeated = members.CountBy(member => member.Key, StringComparer.OrdinalIgnoreCase).FirstOrDefault(key => key.Value > 1).Key;
        return repeated is null ? members : throw Wrong($"has the key '{InputFile.Excerpt(repeated)}' twice");
    }

    public SpecValue[] Items()
    {
        var place = Place;
        return IsList && Json.GetArrayLength() > 0
            ? [.. Json.EnumerateArray().Select((item, i) => new SpecValue(item, $"{place}[{i + 1}]"))]
            : throw Expected("a list in square brackets with at least one item");
    }

    public string Text() => IsText ? Json.GetString()! : throw Expected("text in quotes");

    public double Number() =>
        Json.ValueKind == JsonValueKind.Number && Json.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : throw Expected("a number");

    public long Whole(long least, long most) => Number() is var number && double.IsInteger(number) && number >= least && number <= most
        ? (long)number
        : throw Expected(FormattableString.Invariant($"a whole number from {least} to {most}"));

    /// <summary>A setting's value, as <c>--set</c> would take it.</summary>
    public string SettingText() => Json.ValueKind switch
    {
        JsonValueKind.Number => (Number() + 0.0).ToString(CultureInfo.InvariantCulture),
        JsonValueKind.String => Text(),
        JsonValueKind.True => "true",
        JsonValueKind.False => "false",
        JsonValueKind.Array => string.Join(",", Items().Select(item => item.Number().ToString(CultureInfo.InvariantCulture))),
        _ => throw Expected("a number, text, true, false or a list of numbers"),
    };

    public InvalidInputException Wrong(string complaint) => new($"{(Place == "" ? "The spec" : InputFile.Excerpt(Place))} {complaint}.");

    public InvalidInputException Expected(string what) => Wrong($"must be {what}, but is {InputFile.Excerpt(Json.GetRawText())}");

    private string Inside(string key) => Place == "" ? key : $"{Place}.{key}";
}
