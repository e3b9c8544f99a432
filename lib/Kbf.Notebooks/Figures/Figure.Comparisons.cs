using System.Globalization;
using Kbf.Research;
using Kbf.Research.Experiments;
using Kbf.Research.Numerics;
using Plotly.NET;
using Plotly.NET.LayoutObjects;
using static Kbf.Notebooks.PlotlyParts;

namespace Kbf.Notebooks;

public static partial class Figure
{
    /// <summary>Algorithms against scenes: each cell has a curve's last value and half its interval, darker where it is lower.</summary>
    /// <param name="title">The title.</param>
    /// <param name="scenes">One result per scene, each with a curve per algorithm.</param>
    /// <param name="valueRange">The values at the two ends of the colours.</param>
    public static GenericChart Scores(
        string title, IEnumerable<(string Name, Curves Results)> scenes, (double Low, double High)? valueRange = null)
    {
        (string Name, Curves Results)[] columns = [.. scenes];
        Require.That(columns.Length > 0, "There are no scenes to compare.");
        string[] rows = [.. columns.SelectMany(column => column.Results.All.Select(curve => curve.Name)).Distinct()];
        var cells = Array.ConvertAll(rows, row => Array.ConvertAll(columns, column =>
            column.Results.All.FirstOrDefault(curve => curve.Name == row) is { Y.Count: > 0 } curve ? curve.Last : (Measurement?)null));
        var isSmall = 2 * cells.Sum(row => row.Count(cell => Math.Abs(cell?.Value ?? 0) < 2)) > rows.Length * columns.Length;
        var label = Text(columns[0].Results.YLabel);
        var map = new Trace2D("heatmap").With(new
        {
            name = label,
            x = Array.ConvertAll(columns, column => Text(column.Name)),
            y = Array.ConvertAll(rows, Text),
            z = Array.ConvertAll(cells, row => Numbers(row.Select(cell => cell?.Value ?? double.NaN))),
            text = Array.ConvertAll(cells, row => Array.ConvertAll(row, Caption)),
            texttemplate = "%{text}",
            zmin = valueRange?.Low,
            zmax = valueRange?.High,
            xgap = 2,
            ygap = 2,
            colorscale = "Cividis",
            colorbar = new { title = new { text = label, side = "right" }, thickness = 14 },
        });
        var yAxis = Names().With(new { autorange = "reversed", dtick = 1 });
        return Assemble(title, Names(), yAxis, [map], legend: false, height: 170 + 27 * rows.Length);

        // Plotly would take names such as "10" for numbers, and sort and space them.
        static LinearAxis Names() => Axis("").With(new { type = "category", showgrid = false });

        string Caption(Measurement? cell) =>
            cell is { } measured ? $"{Digits(measured.Value)} ±{Digits((measured.High - measured.Low) / 2)}" : "";

        string Digits(double value) => value.ToString(isSmall ? "0.00" : "0.0", CultureInfo.InvariantCulture);
    }

    /// <summary>One point per algorithm, from the last values of its curves in two results, with both intervals.</summary>
    public static GenericChart TradeOff(string title, Curves cost, Curves accuracy, bool logY = false)
    {
        string[] names = [.. cost.All.Select(curve => curve.Name).Intersect(accuracy.All.Select(curve => curve.Name))];
        Require.That(names.Length > 0, "The two results have no algorithm in common.");
        var colours = Palette.For(names);
        var symbols = Palette.SymbolsFor(colours);
        var points = names.Select((name, i) => Scatter(new
        {
            name = Text(name),
            x = Numbers([cost[name].Last.Value]),
            y = Numbers([accuracy[name].Last.Value]),
            error_x = Bar(cost[name].Last),
            error_y = Bar(accuracy[name].Last),
            mode = "markers",
            marker = new { color = colours[i], size = 11, symbol = symbols[i] },
        }));
        return Assemble(title, Logarithmic(cost), logY ? Logarithmic(accuracy) : Axis(accuracy.YLabel), points, height: 600);

        LinearAxis Logarithmic(Curves results) => LogAxis(results.YLabel, names.Select(name => results[name].Last.Value));

        static object Bar(Measurement measured) => new
        {
            array = Numbers([measured.High - measured.Value]),
            arrayminus = Numbers([measured.Value - measured.Low]),
            thickness = 1,
            width = 0,
        };
    }
}
