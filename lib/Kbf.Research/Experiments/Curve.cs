using Kbf.Research.Numerics;

namespace Kbf.Research.Experiments;

/// <summary>A named series of measurements, such as one algorithm's SINR against time.</summary>
public sealed class Curve
{
    private readonly double[] xs;

    /// <summary>A curve of measurements with intervals.</summary>
    public Curve(string name, IEnumerable<double> x, IEnumerable<Measurement> y)
    {
        (Name, xs, Y) = (name, [.. x], [.. y]);
        Require.That(xs.Length == Y.Count, $"The curve '{name}' has {xs.Length} x values but {Y.Count} y values.");
    }

    /// <summary>The name in a legend.</summary>
    public string Name { get; }

    /// <summary>Where it was measured.</summary>
    public IReadOnlyList<double> X => xs;

    /// <summary>The measurement at each x.</summary>
    public IReadOnlyList<Measurement> Y { get; }

    /// <summary>The last measurement, which is the only one of a metric that gives one value per trial.</summary>
    public Measurement Last => Y.Count > 0 ? Y[^1] : throw new InvalidInputException($"The curve '{Name}' has no value in any trial.");

    /// <summary>Each x with its measurement.</summary>
    public IEnumerable<(double X, Measurement Y)> Points => xs.Zip(Y);

    /// <summary>Whether this is an optimum, a bound or the truth, which is drawn dashed and dark.</summary>
    public bool IsReference { get; private init; }

    /// <summary>A curve with no sampling error.</summary>
    public static Curve Exact(string name, IEnumerable<double> x, IEnumerable<double> y) => new(name, x, y.Select(Measurement.Exact));

    /// <summary>A function's exact values.</summary>
    public static Curve Of(string name, IEnumerable<double> x, Func<double, double> function)
    {
        double[] points = [.. x];
        return Exact(name, points, points.Select(function));
    }

    /// <summary>The measurement at one of the curve's x values.</summary>
    public Measurement At(double x)
    {
        var index = Array.FindIndex(xs, known => Math.Abs(known - x) <= 1e-9 * Math.Abs(x) || known == x);
        Require.That(index >= 0, $"The curve '{Name}' has no value at {x}.");
        return Y[index];
    }

    /// <summary>This curve as an optimum, a bound or the truth.</summary>
    public Curve AsReference() => new(Name, xs, Y) { IsReference = true };

    /// <summary>This curve under another name.</summary>
    public Curve Named(string name) => new(name, xs, Y) { IsReference = IsReference };

    /// <summary>The points whose x lies from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public Curve Between(double first, double last)
    {
        var kept = Points.Where(point => first <= point.X && point.X <= last).ToArray();
        return new(Name, kept.Select(point => point.X), kept.Select(point => point.Y)) { IsReference = IsReference };
    }

    /// <summary>The points as the cases of a <see cref="Claim"/>, each named by a format such as "SNR {0} dB".</summary>
    public IEnumerable<(string Condition, Measurement Measured)> Cases(string format) =>
        Points.Select(point => (string.Format(System.Globalization.CultureInfo.InvariantCulture, format, point.X), point.Y));

    /// <inheritdoc/>
    public override string ToString() => Y.Count == 1 ? $"{Name}: {Last}" : $"{Name}: {Y.Count} points";
}
