using System.Globalization;
using Kbf.Research.Numerics;
using Microsoft.Data.Analysis;
using nietras.SeparatedValues;

namespace Kbf.Research.Experiments;

/// <summary>A finished sweep: a row for each grid point, algorithm and metric, as results.csv holds it.</summary>
internal sealed class SweepResults
{
    private const int FormatVersion = 1;

    private static readonly string[] Columns = ["algorithm", "metric", "value", "low", "high", "trials", "note", "version"];

    public SweepResults(SweepPlan plan, Func<int, SweepBatch> batchAt, string kbfVersion)
    {
        (Spec, KbfVersion) = (plan.Spec, kbfVersion);
        var cases = Enumerable.Range(0, plan.CaseCount)
            .Select(c => Summarise([.. Enumerable.Range(c * plan.BatchesPerCase, plan.BatchesPerCase).Select(batchAt)])).ToArray();
        Rows =
        [
            .. plan.Rows.SelectMany(row => Spec.Metrics.Zip(
                cases[row.Case], (metric, result) => new Row(row.Point, row.Algorithm, metric, result.Measured, result.Note))),
        ];
    }

    public SweepSpec Spec { get; }

    /// <summary>The version of kbf that ran the trials.</summary>
    public string KbfVersion { get; }

    public IReadOnlyList<Row> Rows { get; }

    /// <summary>Numbers as doubles, which a guess from the first rows would not give; an empty cell is null.</summary>
    public static DataFrame ReadCsv(Stream stream)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true, DisableColCountCheck = true }).From(stream);
        var names = reader.Header.ColNames;
        Require.That(names.TakeLast(Columns.Length).SequenceEqual(Columns),
            $"This is not a sweep's {SweepFolder.TableName}: its columns differ.");
        var cells = names.Select(_ => new List<string>()).ToArray();
        foreach (var row in reader)
        {
            Require.That(row.ColCount == names.Count, $"Line {row.LineNumberFrom} is cut off or damaged. Run kbf merge again.");
            for (var column = 0; column < names.Count; column++)
                cells[column].Add(row[column].ToString());
        }
        Require.That(cells[^1].All(version => version == $"{FormatVersion}"),
            $"Its version is not {FormatVersion}, the one that this kbf reads.");
        return new(names.SkipLast(1).Zip(cells, DataFrameColumn (name, texts) =>
            name is "algorithm" or "metric" or "note" || texts.Any(text => text != "" && Number(text) is null)
                ? new StringDataFrameColumn(name, texts)
                : name is "trials" ? new Int32DataFrameColumn(name, texts.Select(text => (int?)Number(text)))
                : new DoubleDataFrameColumn(name, texts.Select(Number))));

        static double? Number(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) ? x : null;
    }

    public string ToCsv()
    {
        var lines = Rows.Select(row => (IEnumerable<string>)
        [
            .. row.Point, row.Algorithm, row.Metric.Label, Cell(row.Measured?.Value), Cell(row.Measured?.Low), Cell(row.Measured?.High),
            Cell(row.Measured?.Trials ?? 0), row.Note, Cell(FormatVersion),
        ]);
        return string.Concat(lines.Prepend(Spec.Grid.Select(axis => axis.Key).Concat(Columns))
            .Select(line => string.Join(',', line.Select(Quoted)) + "\n"));

        static string Cell(double? number) => number is { } x && double.IsFinite(x) ? x.ToString(CultureInfo.InvariantCulture) : "";

        static string Quoted(string text) =>
            text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    // A mean over only the trials that did not fail would flatter the algorithm, so one failure voids the case.
    private (Measurement? Measured, string Note)[] Summarise(SweepBatch[] batches)
    {
        var metrics = Spec.Metrics;
        if (Array.Find(batches, batch => batch.Failure is not null) is { Failure: { } failure })
            return [.. metrics.Select(_ => ((Measurement?)null, failure))];
        var means = new RunningMean[metrics.Length];
        foreach (var (i, value) in batches.SelectMany(batch => batch.Values).Index())
        {
            if (value is not null)
                means[i % metrics.Length].Add(value.Value);
        }
        return [.. means.Zip(metrics, (Measurement?, string) (mean, metric) =>
            mean.Count == 0 ? (null, "No trial gave this metric a value.") : (CurveAccumulator.Report(mean, metric.Metric.Scale), ""))];
    }

    public sealed record Row(string[] Point, string Algorithm, SweepMetric Metric, Measurement? Measured, string Note);
}
