using System.Text;

namespace Kbf.Research.Files;

/// <summary>Writes uncompressed MAT version 5, which MATLAB, Octave and SciPy all read.</summary>
internal static class MatWriter
{
    private const int Int8Type = 1, Int32Type = 5, UInt32Type = 6, DoubleType = 9;

    public static void Write(Stream stream, IEnumerable<(string Name, NumericArray Values)> variables)
    {
        stream.Write([.. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by Kbf".PadRight(116)), .. new byte[8], 0, 1, .. "IM"u8]);
        foreach (var (name, values) in variables)
        {
            // In column-major order the array is one long column.
            var parts = Reserve(stream, name, [.. values.Shape.Select(n => (long)n)], values.IsComplex);
            var column = InputData.Of(name, "array", values.Transposed().Reshaped(values.Count, 1));
            Fill(stream, parts, values.Count, 1, DataFile.Blocks(column, CancellationToken.None));
        }
    }

    /// <summary>Writes an input as the variable data, with its rate and centre frequency where it has them.</summary>
    public static void Write(Stream stream, InputData data, IEnumerable<ReadOnlyMemory<double>> blocks)
    {
        (string Name, double? Value)[] facts = [("rate_hz", data.RateHz), ("centre_frequency_hz", data.CentreFrequencyHz)];
        var variables = facts.Where(fact => fact.Value is not null).Select(fact => (fact.Name, new NumericArray([fact.Value!.Value])));
        Write(stream, data.IsStreamed ? variables : variables.Append(("data", data.Load())));
        if (data.IsStreamed)
            Fill(stream, Reserve(stream, "data", data.Shape, data.IsComplex), data.Size.Rows, data.Size.Columns, blocks);
    }

    /// <summary>Writes a variable's tags, and returns where its real and imaginary parts go.</summary>
    private static long[] Reserve(Stream stream, string name, IReadOnlyList<long> shape, bool isComplex)
    {
        Require.That(name.Length is > 0 and <= 63 && char.IsAsciiLetter(name[0]) && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_'),
            $"'{name}' is no MATLAB name: use a letter, then up to 62 letters, digits or underscores.");
        long[] dimensions = [.. shape, .. Enumerable.Repeat(1L, Math.Max(0, 2 - shape.Count))];
        var partBytes = dimensions.Aggregate(8L, (product, n) => product * n);
        var parts = new long[isComplex ? 2 : 1];
        var size = 32 + Padded(4 * dimensions.Length) + Padded(name.Length) + parts.Length * (8 + partBytes);
        Require.That(size <= int.MaxValue, $"A variable of a MAT file holds at most 2 GiB, but this takes {size >> 20} MiB. Write .npy.");

        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        void Integers(params long[] values) => Array.ForEach(values, value => writer.Write((int)value));
        Integers(Mat5.MatrixType, size, UInt32Type, 8, Mat5.DoubleClass | (isComplex ? Mat5.ComplexFlag : 0), 0);
        Integers([Int32Type, 4 * dimensions.Length, .. dimensions, .. new long[dimensions.Length % 2], Int8Type, name.Length]);
        writer.Write(Encoding.ASCII.GetBytes(name.PadRight(Padded(name.Length), '\0')));
        for (var part = 0; part < parts.Length; part++)
        {
            Integers(DoubleType, partBytes);
            parts[part] = stream.Position;
            stream.Position += partBytes;
        }
        return parts;
    }

    /// <summary>Puts each block of rows into its place in every column.</summary>
    private static void Fill(Stream stream, long[] parts, long rows, int columns, IEnumerable<ReadOnlyMemory<double>> blocks)
    {
        var (width, done, column) = (columns * parts.Length, 0L, Array.Empty<double>());
        foreach (var block in blocks)
        {
            Array.Resize(ref column, block.Length / width);
            for (var m = 0; m < width; m++)
            {
                var values = block.Span;
                for (var i = 0; i < column.Length; i++)
                    column[i] = values[i * width + m];
                stream.Position = parts[m % parts.Length] + 8 * (m / parts.Length * rows + done);
                Npy.WriteValues(stream, column);
            }
            done += column.Length;
        }
    }

    private static int Padded(int bytes) => bytes + 7 & ~7;
}
