using System.Globalization;

namespace Kbf.Research.Files;

/// <summary>Writes numbers as text that reads back exactly, with complex ones as 1.5-2j, which NumPy and MATLAB both parse.</summary>
internal static class Csv
{
    public static void Write(Stream stream, IEnumerable<ReadOnlyMemory<double>> blocks, int columns, bool isComplex, char separator)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        var width = isComplex ? 2 * columns : columns;
        Span<char> text = stackalloc char[32];
        foreach (var block in blocks)
        {
            var values = block.Span;
            for (var i = 0; i < values.Length; i++)
            {
                var isImaginary = isComplex && i % 2 == 1;
                values[i].TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
                if (isImaginary && text[0] != '-')
                    writer.Write('+');
                writer.Write(text[..(double.IsInfinity(values[i]) ? length - "inity".Length : length)]);
                if (isImaginary)
                    writer.Write('j');
                if (isImaginary || !isComplex)
                    writer.Write((i + 1) % width == 0 ? '\n' : separator);
            }
        }
    }
}
