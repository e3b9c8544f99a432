using System.Text.RegularExpressions;

namespace Kbf.Research.Files;

/// <summary>Matches columns named as real and imaginary parts: re1 and im1, ch2_real and ch2_imag, I3 and Q3, in any order.</summary>
internal static partial class ColumnPairs
{
    /// <summary>The pairs, in the order of their real parts, or null where the header names none.</summary>
    public static List<(TextColumn Real, TextColumn Imaginary)>? Find(List<TextColumn> columns)
    {
        var reals = Named(columns, RealPart());
        var imaginaries = Named(columns, ImaginaryPart());
        if (reals.Count == 0 || imaginaries.Count == 0 || columns.Any(column => column.IsComplex))
            return null;
        var waiting = imaginaries.GroupBy(part => part.Sensor, part => part.Column).ToDictionary(g => g.Key, g => new Queue<TextColumn>(g));
        var pairs = new List<(TextColumn Real, TextColumn Imaginary)>();
        foreach (var (real, sensor) in reals)
        {
            if (waiting.TryGetValue(sensor, out var queue) && queue.TryDequeue(out var imaginary))
                pairs.Add((real, imaginary));
        }
        var single = columns.Except(pairs.SelectMany(pair => new[] { pair.Real, pair.Imaginary })).FirstOrDefault();
        // Columns lettered a, b, c, … hold an i and a q too.
        if (single is not null && columns.All(column => column.Name?.Length == 1))
            return null;
        Require.That(single is null && 2 * pairs.Count == columns.Count,
            $"The header names real and imaginary parts, but {single?.ToString() ?? "a column"} has no partner. "
            + $"Name them re1, im1, re2, …");
        return pairs;
    }

    private static List<(TextColumn Column, string Sensor)> Named(List<TextColumn> columns, Regex part) =>
    [
        .. columns.Where(column => part.IsMatch(Bare(column)))
            .Select(column => (column, string.Concat(part.Replace(Bare(column), "", 1).Where(char.IsLetterOrDigit)).ToUpperInvariant())),
    ];

    /// <summary>The heading without a unit in brackets. What is in the brackets of Re (1) stays.</summary>
    private static string Bare(TextColumn column) => TrailingUnit().Replace(column.Name ?? "", "");

    [GeneratedRegex(@" [(\[][^0-9]{1,16}[)\]]$")]
    private static partial Regex TrailingUnit();

    [GeneratedRegex(@"(?<!\p{L})(?i:real|re|i)(?!\p{L})|(?<=\p{Ll})(Real|Re)(?!\p{L})", RegexOptions.CultureInvariant)]
    private static partial Regex RealPart();

    [GeneratedRegex(@"(?<!\p{L})(?i:imaginary|imag|im|q)(?!\p{L})|(?<=\p{Ll})(Imag|Im)(?!\p{L})", RegexOptions.CultureInvariant)]
    private static partial Regex ImaginaryPart();
}
