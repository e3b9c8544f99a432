using static System.FormattableString;

namespace Kbf.Research.Arrays;

/// <summary>An array at one wavelength: it turns directions into steering vectors.</summary>
public sealed class NarrowbandArray
{
    internal NarrowbandArray(ArrayGeometry geometry, double wavesPerMetre) => (Geometry, WavesPerMetre) = (geometry, wavesPerMetre);

    /// <summary>The sensors' positions.</summary>
    public ArrayGeometry Geometry { get; }

    /// <summary>The number of sensors.</summary>
    public int Count => Geometry.Count;

    /// <summary>The wavelength in metres; 1 for positions given in wavelengths.</summary>
    public double Wavelength => 1 / WavesPerMetre;

    internal double WavesPerMetre { get; }

    /// <summary>An evenly spaced line with the phase reference at channel 1: a = exp(+j 2π d m sin θ).</summary>
    public static NarrowbandArray Line(int count, double spacingWavelengths = 0.5) =>
        InWavelengths(ArrayGeometry.Line(count, spacingWavelengths));

    /// <summary>An array whose positions are in wavelengths.</summary>
    public static NarrowbandArray InWavelengths(ArrayGeometry geometry) => new(geometry, 1);

    /// <summary>The same array with the phase reference at its centre.</summary>
    public NarrowbandArray RelativeToCentre() => new(Geometry.RelativeToCentre(), WavesPerMetre);

    /// <summary>The same array with the phase reference at channel 1.</summary>
    public NarrowbandArray RelativeToFirst() => new(Geometry.RelativeToFirst(), WavesPerMetre);

    /// <summary>The response to a plane wave: aₘ = exp(+j 2π pₘ·u / λ).</summary>
    public Vector<Complex> Steering(Direction direction)
    {
        var steering = new Complex[Count];
        Steering(direction, steering);
        return Vector<Complex>.Build.Dense(steering);
    }

    /// <summary>The steering vectors of several directions, one per column.</summary>
    public Matrix<Complex> SteeringMatrix(IEnumerable<Direction> directions)
    {
        Vector<Complex>[] columns = [.. directions.Select(Steering)];
        Require.That(columns.Length > 0, "A steering matrix needs a direction.");
        return Matrix<Complex>.Build.DenseOfColumnVectors(columns);
    }

    /// <summary>The beam pattern wᴴa of some weights in one direction.</summary>
    public Complex Response(Vector<Complex> weights, Direction direction)
    {
        Require.That(weights.Count == Count, $"There are {weights.Count} weights, but the array has {Count} sensors.");
        return weights.ConjugateDotProduct(Steering(direction));
    }

    /// <summary>The beam pattern's power in dB, floored at −300 dB so that an exact null stays finite.</summary>
    public double ResponseDb(Vector<Complex> weights, Direction direction) =>
        20 * Math.Log10(Math.Max(Response(weights, direction).Magnitude, 1e-15));

    /// <summary>Directions all round the array: −90° to 90° from broadside for a line, otherwise every azimuth at elevation 0°.</summary>
    public IReadOnlyList<Direction> Scan(double stepDeg = 0.5)
    {
        var steps = (int)Math.Round(180 / Require.Between(stepDeg, 1e-4, 90, "The step in degrees"));
        return Geometry.IsLine
            ? [.. Enumerable.Range(0, steps + 1).Select(i => Direction.FromBroadside(180.0 * i / steps - 90))]
            : [.. Enumerable.Range(0, 2 * steps).Select(i => Direction.FromAzimuth(180.0 * i / steps))];
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Count} sensors, {Geometry.Aperture * WavesPerMetre:G4} wavelengths across");

    internal void Steering(Direction direction, Span<Complex> steering)
    {
        var wave = 2 * Math.PI * WavesPerMetre * Geometry.UnitVector(direction);
        for (var m = 0; m < steering.Length; m++)
        {
            var (sin, cos) = Math.SinCos(Geometry.Positions[m].Dot(wave));
            steering[m] = new(cos, sin);
        }
    }
}
