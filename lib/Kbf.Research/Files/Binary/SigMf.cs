using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Kbf.Research.Files;

/// <summary>SigMF recordings: a .sigmf-meta file that describes the .sigmf-data file beside it. Either may be named.</summary>
internal static partial class SigMf
{
    private const string Meta = ".sigmf-meta", Data = ".sigmf-data", Archive = ".sigmf", Collection = ".sigmf-collection";

    public static bool Matches(string path) => new[] { Meta, Data, Archive, Collection }.Any(end => DataFile.HasExtension(path, end));

    /// <summary>The files behind a name: both of a pair, or else the file itself.</summary>
    public static string[] Files(string path) => DataFile.HasExtension(path, Meta) || DataFile.HasExtension(path, Data)
        ? [path[..^Meta.Length] + Meta, path[..^Data.Length] + Data]
        : [path];

    public static InputData Open(string path, Remarks remarks)
    {
        Require.That(!DataFile.HasExtension(path, Collection),
            "This is a SigMF collection. Name the .sigmf-meta file of each of its recordings, in the order of the channels.");
        if (Files(path) is not [var metaPath, var dataPath])
            throw new InvalidInputException("This is a SigMF archive. Unpack it with tar xf, and name the .sigmf-meta file.");
        using var document = InputFile.Read(metaPath, TextFile.ReadJson);
        var global = Member(document.RootElement, "global");
        RequireOwnData(global, dataPath);
        var datatype = Member(global, "core:datatype").ToString();
        var type = Datatype().Match(datatype);
        Require.That(type.Success, $"core:datatype '{InputFile.Excerpt(datatype)}' is not a SigMF type such as cf32_le or ri16_le.");
        var channels = Number(global, "core:num_channels") ?? 1;
        Require.That(double.IsInteger(channels) && channels is >= 1 and <= FileLimits.Channels,
            $"core:num_channels is {channels}; 1 to {FileLimits.Channels} are read.");
        var rateHz = Number(global, "core:sample_rate");
        Require.That(rateHz is null or > 0, $"core:sample_rate must be above 0, but is {rateHz}.");

        JsonElement[] captures = Member(document.RootElement, "captures") is { ValueKind: JsonValueKind.Array } list
            ? [.. list.EnumerateArray()]
            : [];
        var frequencies = captures.Select(capture => Number(capture, "core:frequency")).Where(hertz => hertz > 0).Distinct().ToArray();
        if (frequencies.Length > 1)
            remarks.Warnings.Add($"{path}: The captures have {frequencies.Length} centre frequencies; the first is used for all.");
        Require.That(captures.Skip(1).All(capture => Number(capture, "core:header_bytes") is null or 0),
            "Headers between the captures (core:header_bytes) are not read. Save a conforming dataset.");
        var (header, trailer) = (Number(captures.FirstOrDefault(), "core:header_bytes") ?? 0, Number(global, "core:trailing_bytes") ?? 0);
        var bytes = InputFile.Read(dataPath, stream => stream.Length) - header - trailer;
        Require.That(header >= 0 && trailer >= 0 && bytes >= 0, "core:header_bytes or core:trailing_bytes does not fit the data file.");

        var kind = type.Groups["kind"].Value switch { "f" => SampleKind.Float, "i" => SampleKind.Signed, _ => SampleKind.Unsigned };
        var bits = int.Parse(type.Groups["bits"].Value, CultureInfo.InvariantCulture);
        var sample = new SampleType(kind, bits / 8, datatype.EndsWith("_be", StringComparison.Ordinal));
        var layout = new SampleLayout(sample, 1, (int)channels, (long)header, 0) { IsComplex = datatype[0] == 'c' };
        var (frames, spare) = Math.DivRem((long)bytes, layout.NumbersPerFrame * sample.Bytes);
        Require.That(frames > 0, "The recording holds no samples: it is cut off before its first frame.");
        if (spare > 0 || captures.Any(capture => Number(capture, "core:sample_start") - (Number(global, "core:offset") ?? 0) > frames))
            remarks.Warnings.Add($"{dataPath}: The recording is cut off. Reading the {frames} whole frames in the file.");
        return InputData.Streamed(dataPath, $"SigMF {datatype}", layout with { FrameCount = frames }) with
        {
            Name = path,
            RateHz = rateHz,
            CentreFrequencyHz = frequencies.FirstOrDefault(),
        };
    }

    private static void RequireOwnData(JsonElement global, string dataPath)
    {
        var (named, own) = (Member(global, "core:dataset").ToString(), Path.GetFileName(dataPath));
        Require.That(named == "" || named == own,
            $"core:dataset puts the samples in '{InputFile.Excerpt(named)}', but only {own} is read. Rename the file and remove that key.");
        Require.That(Member(global, "core:metadata_only").ValueKind != JsonValueKind.True || File.Exists(dataPath),
            "This is metadata that comes without its samples (core:metadata_only).");
    }

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member) ? member : default;

    private static double? Number(JsonElement parent, string name) =>
        Member(parent, name) is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } member
            ? TextFile.Number(member, name)
            : null;

    [GeneratedRegex(@"\A[rc](?:(?<kind>f)(?<bits>16|32|64)|(?<kind>[iu])(?<bits>8|16|32|64))(?:_[lb]e)?\z")]
    private static partial Regex Datatype();
}
