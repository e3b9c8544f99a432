using System.Text;

namespace Kbf.Notebooks;

/// <summary>Lays cells out as a table. A large one keeps its first and last rows and columns, and says so.</summary>
internal static class HtmlTable
{
    /// <summary>A cell's HTML. Text is set left and wraps; a number is set right.</summary>
    public readonly record struct Cell(string Html, bool IsText = false)
    {
        public static Cell Text(string? text) => new(Page.Escape(text), IsText: true);
    }

    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="heading">A column's heading, as text.</param>
    /// <param name="cell">The cell at a row and a column, both counted from 0.</param>
    /// <param name="most">The most rows and columns to show.</param>
    /// <param name="numbered">Whether the rows show their numbers, from 1.</param>
    public static string Of(
        long rows, int columns, Func<int, string> heading, Func<long, int, Cell> cell, (int Rows, int Columns) most, bool numbered)
    {
        var shownColumns = Shown(columns, most.Columns);
        var html = new StringBuilder("<table><thead><tr>").Append(numbered ? "<th></th>" : "");
        foreach (var column in shownColumns)
            html.Append(column is { } c
                ? Element("th", new(Page.Escape(heading((int)c)), rows > 0 && cell(0, (int)c).IsText))
                : "<th>⋯</th>");
        html.Append("</tr></thead><tbody>");
        foreach (var row in Shown(rows, most.Rows))
        {
            html.Append("<tr>").Append(numbered ? Element("th", new($"{row + 1}")) : "");
            foreach (var column in shownColumns)
                html.Append(Element("td", row is null ? new("⋮") : column is null ? new("⋯") : cell(row.Value, (int)column)));
            html.Append("</tr>");
        }
        html.Append("</tbody></table>");
        return rows > most.Rows || columns > most.Columns
            ? html + Caption(
                FormattableString.Invariant($"Abridged from {rows:N0} rows and {columns:N0} {(columns == 1 ? "column" : "columns")}."))
            : html.ToString();
    }

    /// <summary>A table of a few columns with one row per item.</summary>
    public static string Of<T>(IReadOnlyList<T> items, params (string Heading, Func<T, Cell> Cell)[] columns) =>
        Of(items.Count, columns.Length, c => columns[c].Heading,
            (r, c) => columns[c].Cell(items[(int)r]), (40, columns.Length), numbered: false);

    /// <summary>A table of names, as HTML, and their values.</summary>
    public static string Pairs(IEnumerable<(string Name, string Value)> pairs) => "<table class=\"kbf-record\"><tbody>"
        + string.Concat(pairs.Select(pair => $"<tr>{Element("th", new(pair.Name, true))}{Element("td", new(pair.Value, true))}</tr>"))
        + "</tbody></table>";

    public static string Caption(string text) => $"<div class=\"kbf-caption\">{Page.Escape(text)}</div>";

    /// <summary>The indices to show, with null for the gap.</summary>
    public static long?[] Shown(long count, int most)
    {
        var tail = most / 3;
        return count <= most ? [.. Range(0, (int)count)] : [.. Range(0, most - tail), null, .. Range(count - tail, tail)];

        static IEnumerable<long?> Range(long first, int length) => Enumerable.Range(0, length).Select(i => (long?)first + i);
    }

    private static string Element(string tag, Cell cell) => $"<{tag}{(cell.IsText ? " class=\"kbf-text\"" : "")}>{cell.Html}</{tag}>";
}
