using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using MathNet.Numerics.Integration;

namespace Kbf.Research.Scenes;

/// <summary>How a scattered source's power spreads over angle from broadside, or over azimuth, around its central direction.</summary>
public sealed class AngularDensity
{
    private static readonly GaussLegendreRule Panel = new(0, 1, 16);

    private readonly Func<double, double> shape;
    private readonly double reachDeg;
    private readonly string name;

    private AngularDensity(string name, Func<double, double> shape, double reachDeg) =>
        (this.name, this.shape, this.reachDeg) = (name, shape, Math.Min(reachDeg, 180));

    /// <summary>A Gaussian density with this standard deviation; 0° is a point source.</summary>
    public static AngularDensity Gaussian(Angle deviation) =>
        Shaped("Gaussian", deviation, x => Math.Exp(-x * x / 2), reachInDeviations: 8);

    /// <summary>A uniform density with this standard deviation, which is its half-width over √3.</summary>
    public static AngularDensity Uniform(Angle deviation) => Shaped("uniform", deviation, _ => 1, reachInDeviations: Math.Sqrt(3));

    /// <summary>A Laplacian density with this standard deviation.</summary>
    public static AngularDensity Laplacian(Angle deviation) =>
        Shaped("Laplacian", deviation, x => Math.Exp(-Math.Sqrt(2) * Math.Abs(x)), reachInDeviations: 20);

    /// <summary>Any density, at any scale, as a function of the offset from the centre. It counts as zero beyond the reach.</summary>
    public static AngularDensity Of(Func<Angle, double> density, Angle reach) =>
        new("custom", offset => density(Angle.FromDegrees(offset)), Require.Positive(reach.Degrees, "A density's reach"));

    /// <summary>The density per degree at each offset from the centre, normalised to unit area.</summary>
    public IReadOnlyList<double> PerDegree(IEnumerable<Angle> offsets)
    {
        Require.That(reachDeg > 0, "A point source has no density.");
        var area = Nodes(panelsPerSide: 64).Sum(node => node.Weight);
        return [.. offsets.Select(offset => Math.Abs(offset.Degrees) <= reachDeg ? shape(offset.Degrees) / area : 0)];
    }

    /// <summary>∫ ρ(θ) a(θ) a(θ)ᴴ dθ for a source of unit power. What passes endfire of a line folds back.</summary>
    public Matrix<Complex> Covariance(NarrowbandArray array, Direction centre)
    {
        // Each panel spans at most one cycle of the fastest phase difference across the array.
        var cycles = array.Geometry.Aperture * array.WavesPerMetre * double.DegreesToRadians(reachDeg);
        var nodes = reachDeg == 0 ? [(0, 1)] : Nodes((int)Math.Clamp(Math.Ceiling(cycles), 8, 1 << 16));
        var area = nodes.Sum(node => node.Weight);
        Complex[] sum = new Complex[array.Count * array.Count], steering = new Complex[array.Count];
        foreach (var (offset, weight) in nodes)
        {
            array.Steering(centre.Turned(Angle.FromDegrees(offset)), steering);
            Blas.AddOuterProduct(sum, weight / area, steering, steering);
        }
        Blas.MirrorLower(sum, array.Count);
        return Matrix<Complex>.Build.Dense(array.Count, array.Count, sum);
    }

    /// <inheritdoc/>
    public override string ToString() => name;

    private static AngularDensity Shaped(string kind, Angle deviation, Func<double, double> standard, double reachInDeviations)
    {
        var degrees = Require.NonNegative(deviation.Degrees, "The spread");
        return new($"{kind}, deviation {deviation}", offset => standard(offset / degrees), reachInDeviations * degrees);
    }

    // The two sides are integrated apart, so that a corner at the centre costs no accuracy.
    private List<(double OffsetDeg, double Weight)> Nodes(int panelsPerSide)
    {
        var width = reachDeg / panelsPerSide;
        List<(double OffsetDeg, double Weight)> nodes = [];
        for (var panel = -panelsPerSide; panel < panelsPerSide; panel++)
        {
            for (var i = 0; i < Panel.Order; i++)
            {
                var offset = width * (panel + Panel.GetAbscissa(i));
                nodes.Add((offset, width * Panel.GetWeight(i) * Require.NonNegative(shape(offset), "An angular density")));
            }
        }
        Require.That(nodes.Any(node => node.Weight > 0), "The angular density is zero everywhere within its reach.");
        return nodes;
    }
}
