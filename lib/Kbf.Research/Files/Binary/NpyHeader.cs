using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Kbf.Research.Files;

/// <summary>The header of an NPY file. It is matched as text and never evaluated.</summary>
internal sealed partial record NpyHeader(SampleType Type, bool IsComplex, bool IsFortranOrder, long[] Shape)
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NpyHeader Read(Stream stream)
    {
        var start = stream.ReadBytes(8);
        Require.That(start.AsSpan().StartsWith(Magic), "This is not an NPY file. Write one with numpy.save.");
        Require.That(start[6] is >= 1 and <= 3, $"NPY version {start[6]} is unknown; 1 to 3 are read.");
        var length = SampleType.Unsigned(stream.ReadBytes(start[6] == 1 ? 2 : 4), bigEndian: false);
        Require.That(length <= FileLimits.HeaderBytes, $"The header has {length} bytes; the limit is {FileLimits.HeaderBytes}.");
        var text = Encoding.Latin1.GetString(stream.ReadBytes((int)length));

        Match description = Description().Match(text), order = Order().Match(text), shape = Dimensions().Match(text);
        Require.That(!description.Groups["fields"].Success, "This is a structured array, not a numeric one. Save one of its fields.");
        Require.That(description.Success && order.Success && shape.Success, "The NPY header is damaged. Save the file again.");
        var code = description.Groups["code"].Value;
        Require.That(!code.StartsWith('O'), "The array holds pickled Python objects, which are never loaded. Save a numeric array.");
        var (kind, bytes) = code switch
        {
            "f2" or "f4" or "f8" => (SampleKind.Float, code[1] - '0'),
            "c8" => (SampleKind.Float, 4),
            "c16" => (SampleKind.Float, 8),
            "i1" or "i2" or "i4" or "i8" => (SampleKind.Signed, code[1] - '0'),
            "b1" or "u1" or "u2" or "u4" or "u8" => (SampleKind.Unsigned, code[1] - '0'),
            _ => throw new InvalidInputException(
                $"The type '{InputFile.Excerpt(code)}' is not a numeric type that is read. Save the array as float64 or complex128."),
        };
        return new(new(kind, bytes, description.Groups["order"].Value == ">"), code[0] == 'c', order.Groups[1].Value == "True",
            [.. shape.Groups[1].Captures.Select(n => long.Parse(n.Value, CultureInfo.InvariantCulture))]);
    }

    /// <summary>Writes the header of a row-major float64 or complex128 array.</summary>
    public static void Write(Stream stream, IReadOnlyList<long> shape, bool isComplex)
    {
        const int Preamble = 10, Alignment = 64;
        var dimensions = string.Join(", ", shape) + (shape.Count == 1 ? "," : "");
        var text = $"{{'descr': '{(isComplex ? "<c16" : "<f8")}', 'fortran_order': False, 'shape': ({dimensions}), }}";
        var length = (Preamble + text.Length + Alignment) / Alignment * Alignment - Preamble;
        stream.Write([.. Magic, 1, 0, (byte)length, (byte)(length >> 8), .. Encoding.ASCII.GetBytes(text.PadRight(length - 1) + "\n")]);
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*(?:(?<fields>\[)|['"](?<order>[<>|=]?)(?<code>[^'"]{0,32})['"])""")]
    private static partial Regex Description();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex Order();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>([0-9]{1,18})L?\s*(?:,\s*|(?=\))))*\)""")]
    private static partial Regex Dimensions();
}
