using System.Globalization;
using Kbf.Research.Files;
using Kbf.Research.Numerics;
using Microsoft.Data.Analysis;
using nietras.SeparatedValues;

namespace Kbf.Research.Experiments;

/// <summary>A finished sweep: a row for each grid point, algorithm and metric, as results.csv holds it.</summary>
internal sealed class SweepResults
{
    private const int FormatVersion = 1;
    private const string VersionColumn = "version", OtherColumns = $"This is not a sweep's {SweepFolder.TableName}: its columns differ.";

    private static readonly string[] Columns = ["algorithm", "metric", "value", "low", "high", "trials", "note", VersionColumn];

    public SweepResults(SweepPlan plan, Func<int, SweepBatch> batchAt, KbfBuild build)
    {
        (Spec, Build) = (plan.Spec, build);
        var cases = Enumerable.Range(0, plan.CaseCount)
            .Select(c => Summarise([.. Enumerable.Range(c * plan.BatchesPerCase, plan.BatchesPerCase).Select(batchAt)])).ToArray();
        Rows =
        [
            .. plan.Rows.SelectMany(row => Spec.Metrics.Zip(
                cases[row.Case], (metric, result) => new Row(row.Point, row.Algorithm, metric, result.Measured, result.Note))),
        ];
    }

    public SweepSpec Spec { get; }

    /// <summary>The build that ran the trials.</summary>
    public KbfBuild Build { get; }

    public string KbfVersion => Build.Version;

    public IReadOnlyList<Row> Rows { get; }

    /// <summary>Numbers as doubles, which a guess from the first rows would not give; an empty cell is null.</summary>
    public static DataFrame ReadCsv(Stream stream)
    {
        using var decoded = TextFile.Open(stream);
        using var reader =
            Sep.New(',').Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true }).From(decoded);
        Require.That(reader.MoveNext(), OtherColumns);
        List<string> names = [.. Enumerable.Range(0, reader.Current.ColCount).Select(column => reader.Current[column].ToString())];
        var cells = names.Select(_ => new List<string>()).ToArray();
        var versionColumn = names.IndexOf(VersionColumn);
        Require.That(versionColumn >= 0, OtherColumns);
        while (reader.MoveNext())
        {
            var row = reader.Current;
            Require.That(row.ColCount == names.Count && Number(row[versionColumn].ToString()) is not null,
                $"Row {cells[0].Count + 1} is cut off or damaged. Run kbf merge again.");
            for (var column = 0; column < names.Count; column++)
                cells[column].Add(row[column].ToString());
        }

        // The version comes first, because a newer table may have other columns.
        var other = cells[versionColumn].Find(version => Number(version) != FormatVersion);
        Require.That(other is null, $"The table has format version {other}, and this kbf reads {FormatVersion}. Update kbf.");
        Require.That(names.TakeLast(Columns.Length).SequenceEqual(Columns) && names.Distinct().Count() == names.Count, OtherColumns);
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
