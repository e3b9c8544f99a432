using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Locating;

/// <summary>A finder's level as a function of direction: a power for Bartlett and Capon, a pure number for MUSIC.</summary>
public sealed class SpatialSpectrum
{
    // Keeps an exact null, and its reciprocal, finite.
    private const double Least = 1e-30;

    private readonly NarrowbandArray array;
    private readonly Complex[] columns;
    private readonly Func<double, double> level;

    /// <summary>The spectrum level(‖Bᴴa‖²), which is the form of all three.</summary>
    internal SpatialSpectrum(NarrowbandArray array, Matrix<Complex> b, Func<double, double> level) =>
        (this.array, columns, this.level) = (array, b.ToColumnMajorArray(), level);

    /// <summary>The level in one direction.</summary>
    public double At(Direction direction)
    {
        Span<Complex> steering = stackalloc Complex[array.Count];
        array.Steering(direction, steering);
        var sum = Least;
        for (var start = 0; start < columns.Length; start += steering.Length)
            sum += Blas.Dot(columns.AsSpan(start, steering.Length), steering).SquaredMagnitude();
        return level(sum);
    }

    /// <summary>The levels in some directions, such as <see cref="NarrowbandArray.Scan"/>, in dB relative to the highest of them.</summary>
    public IReadOnlyList<double> RelativeDb(IEnumerable<Direction> directions)
    {
        double[] levels = [.. directions.Select(At)];
        var highest = levels.DefaultIfEmpty().Max();
        return Array.ConvertAll(levels, value => 10 * Math.Log10(value / highest));
    }
}
