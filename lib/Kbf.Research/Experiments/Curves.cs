using Kbf.Research.Numerics;
using Microsoft.Data.Analysis;

namespace Kbf.Research.Experiments;

/// <summary>Curves on common axes: the result of an experiment, and the content of a figure.</summary>
public sealed class Curves
{
    /// <summary>Curves whose errors count as independent.</summary>
    public Curves(string xLabel, string yLabel, IEnumerable<Curve> curves)
        : this(xLabel, yLabel, curves, (_, _, _) => 0)
    {
    }

    internal Curves(string xLabel, string yLabel, IEnumerable<Curve> curves, Func<string, string, double, double> correlation)
    {
        (XLabel, YLabel, All, Correlation) = (xLabel, yLabel, [.. curves], correlation);
        RequireDistinct(All.Select(curve => curve.Name));
    }

    /// <summary>The x axis, with its unit.</summary>
    public string XLabel { get; }

    /// <summary>The y axis, with its unit.</summary>
    public string YLabel { get; }

    /// <summary>The curves.</summary>
    public IReadOnlyList<Curve> All { get; }

    /// <summary>The correlation over trials of two named curves at an x.</summary>
    internal Func<string, string, double, double> Correlation { get; }

    /// <summary>The curve with this name.</summary>
    public Curve this[string name] => All.FirstOrDefault(curve => curve.Name == name)
        ?? throw new InvalidInputException($"There is no curve '{name}'. The curves are {string.Join(", ", All.Select(c => c.Name))}.");

    /// <summary>Named numbers as curves of one point each, for a trial of your own to return.</summary>
    public static Curves OfValues(string yLabel, IEnumerable<(string Name, double Value)> values) =>
        new("x", yLabel, values.Select(value => Curve.Exact(value.Name, [0], [value.Value])));

    /// <summary>Each curve's name and last measurement, as the cases of a <see cref="Claim"/>.</summary>
    public IEnumerable<(string Condition, Measurement Measured)> Cases() => All.Select(curve => (curve.Name, curve.Last));

    /// <summary>These curves and some more.</summary>
    public Curves With(params Curve[] more) => new(XLabel, YLabel, [.. All, .. more], Correlation);

    /// <summary>Some of the curves, by name.</summary>
    public Curves Only(params string[] names) => new(XLabel, YLabel, names.Select(name => this[name]), Correlation);

    /// <summary>One curve less another. The interval allows for both having seen the same data, and so is usually narrow.</summary>
    public Curve Difference(string first, string second) => Combine(first, "−", second, (a, b) => (a - b, 1, -1));

    /// <summary>One curve over another, with a first-order interval that allows for both having seen the same data.</summary>
    public Curve Ratio(string first, string second) => Combine(first, "/", second, (a, b) => (a / b, 1 / b, -a / (b * b)));

    /// <summary>One row per point: the curve's name, x, the value, its 95% interval and the number of trials.</summary>
    public DataFrame ToDataFrame()
    {
        var rows = All.SelectMany(curve => curve.Points.Select(point => (curve.Name, point.X, point.Y))).ToArray();
        string[] taken = ["Curve", "Low (95%)", "High (95%)", "Trials"];
        var x = taken.Contains(XLabel) ? $"{XLabel} (x)" : XLabel;
        var y = taken.Contains(YLabel) || YLabel == x ? $"{YLabel} (y)" : YLabel;
        return new(
            new StringDataFrameColumn("Curve", rows.Select(row => row.Name)),
            new DoubleDataFrameColumn(x, rows.Select(row => row.X)),
            new DoubleDataFrameColumn(y, rows.Select(row => row.Y.Value)),
            new DoubleDataFrameColumn("Low (95%)", rows.Select(row => row.Y.Low)),
            new DoubleDataFrameColumn("High (95%)", rows.Select(row => row.Y.High)),
            new Int32DataFrameColumn("Trials", rows.Select(row => row.Y.Trials)));
    }

    /// <inheritdoc/>
    public override string ToString() => $"{YLabel} against {XLabel}: {string.Join("; ", All)}";

    internal static void RequireDistinct(IEnumerable<string> names)
    {
        var repeated = names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key;
        Require.That(repeated is null, $"'{repeated}' is the name of two curves or algorithms: give each a Name of its own.");
    }

    private Curve Combine(string first, string sign, string second, Func<double, double, (double Value, double PerA, double PerB)> combine)
    {
        var points = this[first].Points.Join(this[second].Points, a => a.X, b => b.X, (a, b) =>
        {
            var (value, perA, perB) = combine(a.Y.Value, b.Y.Value);
            double u = perA * (a.Y.High - a.Y.Low) / 2, v = perB * (b.Y.High - b.Y.Low) / 2;
            var half = double.IsFinite(u + v)
                ? Math.Sqrt(Math.Max(0, u * u + v * v + 2 * Correlation(first, second, a.X) * u * v))
                : double.PositiveInfinity;
            return (a.X, Y: new Measurement(value, value - half, value + half, Math.Max(a.Y.Trials, b.Y.Trials)));
        }).ToArray();
        return new($"{first} {sign} {second}", points.Select(point => point.X), points.Select(point => point.Y));
    }
}
