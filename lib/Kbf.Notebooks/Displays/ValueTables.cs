using Kbf.Research.Experiments;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;
using Microsoft.Data.Analysis;
using static System.FormattableString;
using Cell = Kbf.Notebooks.HtmlTable.Cell;

namespace Kbf.Notebooks;

/// <summary>Shows the library's values as tables. Its name comes late, so that a rule for one particular record wins.</summary>
internal sealed class ValueTables : IDisplayRule
{
    private const string DrawFormulas = "<script>window.kbfOutputs?.draw()</script>";

    private static readonly (Type Type, Func<object, string> Show)[] Kinds =
    [
        Kind<Complex>(number => NumberText.Of(number)),
        Kind<Vector<Complex>>(ValueHtml.Vector),
        Kind<Complex[]>(ValueHtml.Vector),
        Kind<Vector<double>>(ValueHtml.Vector),
        Kind<Matrix<Complex>>(ValueHtml.Matrix),
        Kind<Matrix<double>>(ValueHtml.Matrix),
        Kind<NumericArray>(Numbers),
        Kind<DataFrame>(Frame),
        Kind<DataFrameColumn>(column => Frame(new(column))),
        Kind<Curves>(Table),
        Kind<Curve>(curve => Table(new Curves("x", "Values", [curve]))),
        Kind<Measurement>(measured => Table([measured])),
        Kind<IReadOnlyList<Measurement>>(Table),
        Kind<Diagnosis>(diagnosis => HtmlTable.Caption($"Diagnostics of {diagnosis.Name}") + DiagnosisView.Table(diagnosis.All)),
        Kind<Diagnostic>(test => DiagnosisView.Table([test])),
        Kind<IReadOnlyList<TraceEvent>>(Table),
        Kind<TraceEvent>(Sentence),
        Kind<TraceComparison>(Sentence),
        Kind<ITrace>(Summary),
        Kind<Dataset>(Sentence),
        Kind<Snapshots>(Sentence),
        Kind<IReadOnlyList<Research.Arrays.Direction>>(directions => HtmlTable.Of(directions, ("Direction", d => ValueHtml.Scalar(d)))),
        Kind<Research.Arrays.Direction>(direction => Sentence(direction)),
        Kind<Research.Arrays.Angle>(angle => Sentence(angle)),
        Kind<IReadOnlyList<IAlgorithm>>(algorithms => HtmlTable.Of(algorithms, ("Algorithm", algorithm => Cell.Text(algorithm.Name)))),
        Kind<IAlgorithm>(algorithm => ValueHtml.Record(algorithm)),
    ];

    public bool Accepts(Type type) => Array.Exists(Kinds, kind => type.IsAssignableTo(kind.Type)) || IsOurRecord(type);

    public string ToHtml(object value)
    {
        var body = Array.Find(Kinds, kind => kind.Type.IsInstanceOfType(value)).Show?.Invoke(value) ?? ValueHtml.Record(value);
        var formulas = body.Contains("class=\"kbf-math\"", StringComparison.Ordinal) ? DrawFormulas : "";
        var figures = value is Diagnosis diagnosis ? DiagnosisView.Figures(diagnosis) : "";
        return $"<style>{Page.Resource("tables.css")}</style><div class=\"kbf-values\">{body}</div>{formulas}{figures}";
    }

    private static (Type, Func<object, string>) Kind<T>(Func<T, string> show) => (typeof(T), value => show((T)value));

    /// <summary>The library's records, and a user's that hold its kind of numbers.</summary>
    private static bool IsOurRecord(Type type) => StepField.IsRecord(type) && (IsOurs(type) || IsOurs(type.BaseType)
        || StepField.Properties(type).Any(property => IsOurs(property.PropertyType) || property.PropertyType == typeof(Complex)
            || property.PropertyType.Assembly == typeof(Matrix<>).Assembly));

    private static bool IsOurs(Type? type) => type?.Assembly == typeof(ITrace).Assembly;

    private static string Sentence(object value) => Page.Escape(value.ToString());

    private static string Numbers(NumericArray array) => (array.Shape.Count, array.IsComplex) switch
    {
        (0, var isComplex) => isComplex ? NumberText.Of(array.ToArray()[0]) : NumberText.Of(array.ToRealArray()[0]),
        (1, true) => ValueHtml.Vector(array.ToArray()),
        (1, false) => ValueHtml.Vector(array.ToRealArray()),
        (2, true) => ValueHtml.Matrix(array.ToMatrix()),
        (2, false) => ValueHtml.Matrix(array.ToRealMatrix()),
        _ => Sentence(array),
    };

    private static string Frame(DataFrame frame) => HtmlTable.Of(
        frame.Rows.Count, frame.Columns.Count, c => frame.Columns[c].Name,
        (r, c) => ValueHtml.Scalar(frame[r, c]), (30, 15), numbered: false);

    private static string Table(IReadOnlyList<Measurement> all) => HtmlTable.Of(all,
        ("Value", m => ValueHtml.Scalar(m.Value)),
        ("95% interval", m => new(m.IsExact ? "exact" : $"{NumberText.Of(m.Low)} to {NumberText.Of(m.High)}")),
        ("Trials", m => ValueHtml.Scalar(m.IsExact ? null : m.Trials)));

    private static string Table(Curves curves)
    {
        double[] xs = [.. curves.All.SelectMany(curve => curve.X).Distinct().Order()];
        var points = curves.All.Select(curve => curve.Points.DistinctBy(point => point.X).ToDictionary(point => point.X, point => point.Y))
            .ToArray();
        var caption =
            HtmlTable.Caption(curves.YLabel + (curves.All.Any(curve => curve.Y.Any(y => !y.IsExact)) ? ", with 95% intervals" : ""));
        return caption + (xs.Length == 1
            ? HtmlTable.Of([.. curves.All.Index()], ("", curve => Cell.Text(curve.Item.Name)),
                ($"{curves.XLabel} {NumberText.Of(xs[0])}", curve => At(0, curve.Index)))
            : HtmlTable.Of(xs.Length, points.Length + 1, c => c == 0 ? curves.XLabel : curves.All[c - 1].Name,
                (r, c) => c == 0 ? ValueHtml.Scalar(xs[r]) : At(r, c - 1), (18, 15), numbered: false));

        Cell At(long row, int curve) => ValueHtml.Scalar(points[curve].TryGetValue(xs[row], out var y) ? y : null);
    }

    private static string Table(IReadOnlyList<TraceEvent> events) => events.Count == 0 ? "No events." : HtmlTable.Of(events,
        ("Step", e => new(e.Step == e.LastStep ? $"{e.Step}" : $"{e.Step} to {e.LastStep}")),
        ("Kind", e => Cell.Text(e.Kind.ToString())),
        ("What happened", e => Cell.Text(e.Description)));

    private static string Summary(ITrace trace) => HtmlTable.Caption($"Trace of {trace.Name}") + HtmlTable.Pairs(
    [
        ("Steps", Invariant($"{trace.StepCount:N0}, of which {trace.KeptSteps.Count:N0} are in memory")),
        ("Fields", Page.Escape(string.Join(", ", trace.Fields))),
        .. trace.Content.Notes.Select(note => ("Note", Page.Escape(note))),
    ]);
}
