using System.Globalization;
using Kbf.Research.Experiments;
using Kbf.Research.Metrics;
using Row = Kbf.Research.Experiments.SweepResults.Row;

namespace Kbf.Notebooks;

/// <summary>A sweep's page: each metric against the grid's first numeric axis, a figure for each point of the other axes.</summary>
internal static class SweepPage
{
    private const int MostFigures = 48, MostRows = 1000;

    private const string Style = ".kbf-sweep :is(th, td) { padding: 3px 20px 3px 0; text-align: left; border-top: 1px solid #eceef1; }";

    // The ratio of largest to smallest from which an axis is logarithmic.
    private const double WideRange = 50;

    public static string ToHtml(SweepResults results)
    {
        var spec = results.Spec;
        var along = Array.FindIndex(spec.Grid, axis => axis.Values.Length > 1 && axis.Numbers() is not null);
        var panels = results.Rows.Where(row => along >= 0 && row.Measured is not null).GroupBy(row => Title(spec, row, along)).ToArray();
        var empty = results.Rows.Where(row => row.Measured is null).ToArray();
        return Page.Standalone(spec.Title, $"""
            <style>{Style}</style>
            <p class="kbf-brand">Kbf</p>
            <h1>{Page.Escape(spec.Title)}</h1>
            <p class="kbf-lead">{spec.Trials} trials at each point, with seed {spec.Seed.ToString(CultureInfo.InvariantCulture)}, run by
            kbf {Page.Escape(results.KbfVersion)}. Every algorithm saw the same data. Bands are 95% intervals of the mean.
            All the numbers are in {SweepFolder.TableName}.</p>
            {Notice(empty.Length > 0, $"{empty.Length} of {results.Rows.Count} rows have no value. The table says why.")}
            {Notice(panels.Length > MostFigures, $"These are the first {MostFigures} of {panels.Length} figures.")}
            {string.Concat(panels.Take(MostFigures).Select(panel => Plot(panel.Key, [.. panel], spec.Grid[along], along)))}
            <details class="kbf-sweep"{(panels.Length == 0 || empty.Length > 0 ? " open" : "")}><summary>Table</summary>
            {Notice(results.Rows.Count > MostRows, $"These are {MostRows} of {results.Rows.Count} rows.")}
            {Table(spec, empty.Concat(results.Rows.Where(row => row.Measured is not null)).Take(MostRows))}
            </details>
            """);
    }

    private static string Notice(bool needed, string text) => needed ? $"<p class=\"kbf-notice\">{text}</p>" : "";

    private static string Title(SweepSpec spec, Row row, int along) =>
        string.Join(", ",
            spec.Grid.Zip(row.Point, (axis, value) => $"{axis.Key} = {value}").Where((_, i) => i != along).Prepend(row.Metric.Label));

    private static string Plot(string title, Row[] rows, SweepSpec.Axis axis, int along)
    {
        var curves = rows.OrderBy(X).GroupBy(row => row.Algorithm, (name, own) =>
        {
            var curve = new Curve(name, own.Select(X), own.Select(row => row.Measured!.Value));
            return name == SweepCatalog.Optimum ? curve.AsReference() : curve;
        });
        var metric = rows[0].Metric.Metric;
        double[] xs = [.. axis.Numbers()!.Order()];
        var isGeometric = IsWide(xs) && xs[(xs.Length - 1) / 2] < xs[^1] / 4;
        var logY = metric.Scale != MetricScale.Decibels && IsWide([.. rows.Select(row => row.Measured!.Value.Value)]);
        return Page.Figure(new Curves(axis.Key, metric.Name, curves).Plot(title, isGeometric, logY));

        double X(Row row) => double.Parse(row.Point[along], CultureInfo.InvariantCulture);

        static bool IsWide(double[] values) => values.Min() > 0 && values.Max() >= WideRange * values.Min();
    }

    private static string Table(SweepSpec spec, IEnumerable<Row> rows)
    {
        var head = Cells("th", [.. spec.Grid.Select(axis => axis.Key), "algorithm", "metric", "value [95% interval]"]);
        var body = rows.Select(row => Cells("td", [.. row.Point, row.Algorithm, row.Metric.Label, row.Measured?.ToString() ?? row.Note]));
        return $"<table><thead>{head}</thead><tbody>{string.Concat(body)}</tbody></table>";

        static string Cells(string tag, string[] texts) =>
            $"<tr>{string.Concat(texts.Select(text => $"<{tag}>{Page.Escape(text)}</{tag}>"))}</tr>\n";
    }
}
