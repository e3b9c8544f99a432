using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Kbf.Research.Files;

/// <summary>The one place where text is decoded: UTF-8, UTF-16 and UTF-32 with or without a mark, or a legacy code page.</summary>
internal static class TextFile
{
    /// <summary>A reader from the start of the stream, which it leaves open.</summary>
    public static StreamReader Open(Stream stream)
    {
        stream.Position = 0;
        var start = stream.ReadBytes((int)Math.Min(stream.Length, 1 << 16));
        stream.Position = 0;
        return new(stream, Unmarked(start), detectEncodingFromByteOrderMarks: true, leaveOpen: true);
    }

    public static string ReadAll(Stream stream)
    {
        Require.That(stream.Length <= FileLimits.DescriptionBytes,
            $"The file has {stream.Length >> 20} MiB; the limit for JSON and XML is {FileLimits.DescriptionBytes >> 20} MiB.");
        using var reader = Open(stream);
        return reader.ReadToEnd().Trim().Trim('\uFEFF', '\x1A');
    }

    public static JsonDocument ReadJson(Stream stream)
    {
        try
        {
            var document = JsonDocument.Parse(ReadAll(stream),
                new() { MaxDepth = FileLimits.Nesting, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            // A string with half a surrogate pair fails only when it is first used, so use them all now.
            using var nowhere = new Utf8JsonWriter(Stream.Null);
            document.WriteTo(nowhere);
            return document;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            var line = error is JsonException { LineNumber: { } number } ? $" on line {number + 1}" : "";
            throw new InvalidInputException($"The JSON is not valid{line}: {error.Message.Split(" LineNumber")[0]}", error);
        }
    }

    /// <summary>A finite number from JSON, where some programs put it in quotes.</summary>
    public static double Number(JsonElement element, string name) => Number(element.ToString(), name);

    public static double Number(string text, string name)
    {
        Require.That(ParsedNumber.TryParse(text, out var number) && !number.IsComplex && double.IsFinite(number.Value.Real),
            $"{name} is '{InputFile.Excerpt(text)}', which is not a finite number.");
        return number.Value.Real;
    }

    // Only labels hold letters beyond ASCII, so which legacy code page it is does not matter.
    private static Encoding Unmarked(byte[] start) => start switch
    {
        [not 0, 0, 0, 0, ..] or [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [_, _, _, _, ..] when ZerosAt(start, 1) => Encoding.Unicode,
        [_, _, _, _, ..] when ZerosAt(start, 0) => Encoding.BigEndianUnicode,
        _ => Utf8.ToUtf16(start, new char[start.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false)
            == System.Buffers.OperationStatus.InvalidData ? Encoding.Latin1 : Encoding.UTF8,
    };

    private static bool ZerosAt(byte[] start, int parity) =>
        start.Where((value, i) => i % 2 == parity && value == 0).Count() > start.Length / 4;
}
