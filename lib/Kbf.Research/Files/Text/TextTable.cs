using System.Globalization;
using System.Text.RegularExpressions;

namespace Kbf.Research.Files;

/// <summary>A CSV or TSV file as people save it. A cell that is no number is an error only if its column is used.</summary>
internal sealed partial class TextTable
{
    private readonly string path;
    private readonly Remarks remarks;
    private readonly List<TextColumn> columns = [];

    // For each decimal mark, the first number that has it, and whether any has it beyond doubt.
    private readonly Dictionary<char, (string Where, bool IsCertain)> marks = [];
    private int firstLine;

    private TextTable(string path, Remarks remarks) => (this.path, this.remarks) = (path, remarks);

    public IReadOnlyList<TextColumn> Columns => columns;

    public int RowCount { get; private set; }

    public static TextTable Read(string path, Stream stream, Remarks remarks)
    {
        var (separator, sample) = TextRows.Sniff(stream);
        var first = FirstDataRow(sample);
        var table = new TextTable(path, remarks) { firstLine = sample[first].Line };
        var header = Header(sample, first);
        if (separator == ',' && header.Length < 2)
            CheckNotOneColumn(sample[first..]);
        foreach (var row in TextRows.Read(stream, separator))
        {
            if (row.Line < table.firstLine || row.IsComment || (row.Cells.SequenceEqual(header) && row.NumberCount == 0))
                continue;
            if (SummaryLabel().IsMatch(row.Cells[0]))
                remarks.Warnings.Add($"{path}: Leaving out line {row.Line}, which is a summary ({InputFile.Excerpt(row.Cells[0])}).");
            else
                table.Add(row);
        }
        // R leaves the column of row names out of the header.
        var unnamed = header.Length == table.columns.Count - 1 && (table.columns[0].Counts || !table.columns[0].HasNumbers) ? 1 : 0;
        foreach (var (column, name) in table.columns.Zip([.. Enumerable.Repeat("", unnamed), .. header]))
            column.Name = name;
        table.CheckDecimalMarks(separator);
        if (first > 0 && sample[first - 1].NumberCount > 0)
            remarks.Notes.Add($"{path}: Line {sample[first - 1].Line} is read as a heading, not as data.");
        return table;
    }

    /// <summary>The columns of data, without those of labels, row numbers or times.</summary>
    public List<TextColumn> DataColumns()
    {
        var data = columns.Where(column => column.HasNumbers).ToList();
        if (data.Count > 1 && (data[0].IsNamedAsIndex || (data[0].Counts && !data[0].IsComplex && data.Skip(1).All(c => c.IsComplex))))
            data.RemoveAt(0);
        foreach (var column in columns.Except(data).Where(column => column.HasContent).Take(10))
        {
            if (column.HasNumbers || column.Number == 1)
                remarks.Notes.Add($"{path}: Leaving out {column}, which labels the rows.");
            else
                remarks.Warnings.Add($"{path}: Leaving out {column}, which holds no numbers. {column.Fault}");
        }
        return data;
    }

    /// <summary>The data as rows × columns. Columns that the header names as real and imaginary parts are joined.</summary>
    public NumericArray ToArray()
    {
        var data = DataColumns();
        var pairs = ColumnPairs.Find(data);
        (data, pairs) = pairs is null ? (InNumberedOrder(data, column => column), null) : (data, InNumberedOrder(pairs, pair => pair.Real));
        var width = pairs?.Count ?? data.Count;
        var values = new Complex[RowCount * width];
        for (var m = 0; m < width; m++)
        {
            var (first, second) = pairs is null ? (data[m].Values, null) : (pairs[m].Real.Values, pairs[m].Imaginary.Values);
            for (var i = 0; i < RowCount; i++)
                values[i * width + m] = second is null ? first[i] : new(first[i].Real, second[i].Real);
        }
        return pairs is not null || data.Any(column => column.IsComplex)
            ? new(values, RowCount, width)
            : new(Array.ConvertAll(values, value => value.Real), RowCount, width);
    }

    /// <summary>Columns headed ch3, ch1, ch2 are put in the order of those numbers.</summary>
    private List<T> InNumberedOrder<T>(List<T> items, Func<T, TextColumn> column)
    {
        var names = items.ConvertAll(item => NumberedName().Match(column(item).Name ?? ""));
        if (!names.All(name => name.Success)
            || names.DistinctBy(name => (name.Groups[1].Value, name.Groups[3].Value.Trim())).Count() > 1)
            return items;
        List<T> sorted = [.. items.Zip(names).OrderBy(pair => int.Parse(pair.Second.Groups[2].Value, CultureInfo.InvariantCulture))
            .Select(p => p.First)];
        if (!sorted.SequenceEqual(items))
            remarks.Notes.Add($"{path}: The columns are put in the order of the numbers in their headings.");
        return sorted;
    }

    private void Add(TextRow row)
    {
        while (columns.Count < row.Cells.Length)
        {
            columns.Add(new(columns.Count + 1));
            if (RowCount > 0)
                columns[^1].StartsLate($"Line {row.Line} has {row.Cells.Length} cells, but line {firstLine} has fewer.");
        }
        RowCount++;
        Require.That(16L * RowCount * columns.Count <= FileLimits.ArrayBytes,
            $"The table passes the limit of {FileLimits.ArrayBytes / 16} cells at line {row.Line}. Save it as NPY.");
        foreach (var column in columns)
        {
            var cell = row.Cells.ElementAtOrDefault(column.Number - 1) ?? "";
            if (column.Add(cell, row.Line) is { DecimalMark: { } mark } number
                && (!marks.TryGetValue(mark, out var seen) || (!seen.IsCertain && !number.MayBeThousands)))
            {
                marks[mark] = ($"'{cell}' on line {row.Line}", !number.MayBeThousands);
            }
        }
    }

    private void CheckDecimalMarks(char separator)
    {
        if (!marks.TryGetValue(',', out var comma))
            return;
        Require.That(!marks.TryGetValue('.', out var point),
            $"{comma.Where} has a comma and {point.Where} a point. Save the file with one decimal mark and no thousands separators.");
        Require.That(comma.IsCertain || separator == ';',
            $"{comma.Where} may have a decimal comma or a thousands separator. Save the file with decimal points and no separators.");
    }

    /// <summary>Passes over titles and headers. A row that looks like the data but has a bad cell is data, and will be refused.</summary>
    private static int FirstDataRow(List<TextRow> sample)
    {
        var numeric = sample.Select(row => (row.NumberCount, row.Cells.Length)).Where(row => row.NumberCount > 0).ToArray();
        var seen = sample.LastOrDefault(row => !row.IsComment);
        Require.That(numeric.Length > 0, seen is null ? "The file holds no data."
            : $"The file holds no numbers: line {seen.Line} starts with '{InputFile.Excerpt(seen.Cells[0])}'.");
        var (numbers, cells) = Enumerable.Reverse(numeric).CountBy(row => row).MaxBy(group => group.Value).Key;
        var first = sample.FindIndex(row => row.NumberCount is > 0 and var count
            && (count >= numbers || count == row.Cells.Length || (row.Cells.Length == cells && 2 * count >= numbers)));
        return first + 1 < sample.Count && IsNumberedHeader(sample[first], sample[first + 1]) ? first + 1 : first;
    }

    /// <summary>pandas names columns 0, 1, 2, … and writes its data with fractions, or behind an index.</summary>
    private static bool IsNumberedHeader(TextRow row, TextRow next)
    {
        var names = row.Cells[0] == "" ? row.Cells[1..] : row.Cells;
        return names.SequenceEqual(Enumerable.Range(0, names.Length).Select(n => n.ToString(CultureInfo.InvariantCulture)))
            && (row.Cells[0] == ""
            ? next.Cells[0] == "0" : names.Length > 1 && next.Cells.All(cell => cell.Any(c => c is '.' or ',' or 'j' or 'e')));
    }

    /// <summary>The nearest line above the data that is as wide, past a line of units, which is appended to the names.</summary>
    private static string[] Header(List<TextRow> sample, int first)
    {
        var width = sample[first].Cells.Length;
        var above = sample[..first].Where(row => row.Cells.Length >= Math.Min(width, Math.Max(2, width - 1))).ToArray();
        if (above is [.., var names, var units] && units.Cells.All(cell => UnitLabel().IsMatch(cell)))
            return [.. names.Cells.Select((name, i) =>
                $"{name} ({units.Cells.ElementAtOrDefault(i)?.Trim('(', ')', '[', ']')})".Replace(" ()", ""))];
        return above.LastOrDefault()?.Cells ?? [];
    }

    private static void CheckNotOneColumn(List<TextRow> rows)
    {
        var odd = rows.Find(row => !row.IsComment && row.Cells.Skip(1).Any(cell => cell is ['0', _, ..] && cell.All(char.IsAsciiDigit)));
        Require.That(odd is null || rows.Any(row => row.Cells.Any(cell => cell.Contains('.', StringComparison.Ordinal))),
            $"Line {odd?.Line} seems to use commas as decimal marks and as separators. Save it with decimal points, or with semicolons.");
    }

    [GeneratedRegex(@"^([^0-9]*)([0-9]{1,6})([^0-9(]*)[^0-9]*$")]
    private static partial Regex NumberedName();

    [GeneratedRegex(@"^(totals?|sum|mean|average)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SummaryLabel();

    [GeneratedRegex(@"^(|-|[(\[].*[)\]]|[cmµu]?[msV]|kg|units?|counts?|a\.u\.|%)$")]
    private static partial Regex UnitLabel();
}
