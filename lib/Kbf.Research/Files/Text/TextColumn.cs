using System.Text.RegularExpressions;

namespace Kbf.Research.Files;

/// <summary>One column of a text table, counted from 1.</summary>
internal sealed partial class TextColumn(int number)
{
    private readonly List<Complex> values = [];

    public int Number => number;

    /// <summary>The heading, or null where the table has none.</summary>
    public string? Name { get; set; }

    /// <summary>The first cell that is no number, as a message.</summary>
    public string? Fault { get; private set; }

    public bool HasContent { get; private set; }

    public bool HasNumbers => values.Count > 0;

    public bool IsComplex { get; private set; }

    public IReadOnlyList<Complex> Values => Fault is null ? values : throw new InvalidInputException(Fault);

    /// <summary>Whether the values count the rows, from 0 or from 1.</summary>
    public bool Counts => values is [{ Real: 0 or 1 }, ..] && values.Select((value, i) => value - i).All(value => value == values[0]);

    public bool IsNamedAsIndex => Name is not null && (Name == "" ? Counts : IndexName().IsMatch(Name));

    public void StartsLate(string fault) => Fault = fault;

    public ParsedNumber? Add(string cell, int line)
    {
        HasContent |= cell.Length > 0;
        if (!ParsedNumber.TryParse(cell, out var parsed))
        {
            Fault ??= cell.Length == 0
                ? $"Line {line}, column {number} is empty. Fill it in, or remove the line."
                : $"Line {line}, column {number}: '{InputFile.Excerpt(cell)}' is not a number.";
            return null;
        }
        IsComplex |= parsed.IsComplex;
        values.Add(parsed.Value);
        return parsed;
    }

    public override string ToString() => string.IsNullOrEmpty(Name) ? $"column {number}" : $"column {number} ({InputFile.Excerpt(Name)})";

    [GeneratedRegex(@"^(#|index|idx|id|no|nr|n|k|row|unnamed: 0|sample|snapshot|frame|step|t|time|timestamp|seconds)"
        + @"([ _]*[(\[]?(m?s|sec)[)\]]?)?\.?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IndexName();
}
