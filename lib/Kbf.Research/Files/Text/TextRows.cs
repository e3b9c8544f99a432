using nietras.SeparatedValues;

namespace Kbf.Research.Files;

/// <summary>A line of a text table that is not blank: its trimmed cells, without the empty ones at its end.</summary>
internal sealed record TextRow(int Line, string[] Cells, bool IsComment)
{
    public int NumberCount => IsComment ? 0 : Cells.Count(ParsedNumber.IsNumber);
}

/// <summary>Splits text into cells, and finds the separator that does so.</summary>
internal static class TextRows
{
    private const int SampleRows = 200, SampleCharacters = 1 << 18;

    /// <summary>The separator under which most digits of the first rows belong to numbers, and those rows.</summary>
    public static (char Separator, List<TextRow> Sample) Sniff(Stream stream)
    {
        // A title may hold any character, so only the later rows vote; of equals, one that splits them wins.
        return "\t;|, ".Select(separator => (Separator: separator, Sample: Sample(stream, separator))).MaxBy(candidate =>
        {
            var rows = candidate.Sample.Where(row => !row.IsComment).ToArray();
            var numbers = rows.Skip(rows.Length / 2).Select(row => row.Cells.Where(ParsedNumber.IsNumber).ToArray()).ToArray();
            var digits = numbers.Sum(row => row.Sum(cell => cell.Count(char.IsAsciiDigit)));
            return (candidate.Separator == ' ' ? 0.8 * digits : digits, numbers.Any(row => row.Length > 1));
        });
    }

    /// <summary>The rows under a separator. A space stands for any run of spaces and tabs.</summary>
    public static IEnumerable<TextRow> Read(Stream stream, char separator)
    {
        using var text = TextFile.Open(stream);
        var options = new SepReaderOptions(new Sep(separator == ' ' ? '\t' : separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
        };
        using var reader = WithinLimit(() => options.From(text));
        // Sep's own line numbers are wrong for the first row of a file without a header.
        for (var line = 1; WithinLimit(reader.MoveNext); line += 1 + reader.Current.Span.Count('\n'))
        {
            if (Row(reader, separator, line) is { Cells.Length: > 0 } row)
                yield return row;
        }
    }

    private static List<TextRow> Sample(Stream stream, char separator)
    {
        var characters = 0;
        return [.. Read(stream, separator).Take(SampleRows)
            .TakeWhile((row, i) => (characters += row.Cells.Sum(cell => cell.Length + 1)) < SampleCharacters || i < 4)];
    }

    private static TextRow Row(SepReader reader, char separator, int line)
    {
        var row = reader.Current;
        Require.That(!row.Span.Trim('\0').Contains('\0'), "This is neither text nor a WAV, NPY, NPZ, MAT or SigMF file.");
        Require.That(row.ColCount <= FileLimits.Columns,
            $"Line {line} has {row.ColCount} columns; the limit is {FileLimits.Columns}. Save one snapshot a row.");
        var isComment = row.Span.TrimStart() is ['#' or '%', ..] && !IsErrorValue(row[0].Span);
        // A quote that is never closed swallows the lines after it.
        Require.That(row.Span.Count('"') % 2 == 0 && !(isComment && row.Span.Trim().ContainsAny('\n', '\r')),
            $"Line {line} opens a quotation mark that it does not close. Remove it.");
        var cells = new List<string>(row.ColCount);
        for (var i = 0; i < row.ColCount; i++)
        {
            var cell = i == 0 && isComment ? row[i].Span.TrimStart().TrimStart("#%") : row[i].Span;
            if (separator == ' ')
                AddWords(cells, cell.ToString());
            else
                cells.Add(Trimmed(cell));
        }
        while (cells is [.., ""])
            cells.RemoveAt(cells.Count - 1);
        return new(line, [.. cells], isComment);
    }

    private static bool IsErrorValue(ReadOnlySpan<char> cell) => cell is "#N/A" or "#DIV/0!" or "#VALUE!" or "#NUM!" or "#REF!" or "#NAME?";

    private static string Trimmed(ReadOnlySpan<char> cell) => cell.Trim("\uFEFF\u200B\x1A\0").Trim().Trim('"').Trim().ToString();

    /// <summary>Splits at white space, but keeps 1.0 - 2.0im and x (mm) together.</summary>
    private static void AddWords(List<string> cells, string text)
    {
        var first = cells.Count;
        foreach (var word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(word => Trimmed(word)))
        {
            var joins = cells.Count > first && cells[^1].Length < 256
                && (word is "+" or "-" or ['(' or '[', >= 'a' and <= 'z', .., ')' or ']'] and not [.., 'j', ')']
                || cells[^1] is [.., '+' or '-']);
            if (joins)
                cells[^1] += word;
            else
                cells.Add(word);
        }
    }

    private static T WithinLimit<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException error)
        {
            throw new InvalidInputException("A line has more than 16 million characters, which is the limit. Save one snapshot a row.",
                error);
        }
    }
}
