using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>Averages that restore the rank which coherent sources, or a single snapshot, take from a covariance.</summary>
public static class Smoothing
{
    /// <summary>The mean with the conjugate covariance of the array mirrored in its centre, which must be the same array.</summary>
    public static Matrix<Complex> ForwardBackward(ArrayGeometry geometry, Matrix<Complex> covariance)
    {
        CheckSize(geometry, covariance);
        var positions = geometry.RelativeToCentre().Positions;
        var tolerance = 1e-3 * positions.Max(p => p.Length);
        var mirror = positions.Select(p => Enumerable.Range(0, geometry.Count).MinBy(m => (positions[m] + p).Length)).ToArray();
        Require.That(positions.Select((p, m) => (positions[mirror[m]] + p).Length).Max() <= tolerance,
            "Forward-backward averaging needs an array that is symmetric about its centre, and this one is not: turn it off.");
        return covariance.MapIndexed((i, j, value) => (value + Complex.Conjugate(covariance[mirror[i], mirror[j]])) / 2, Zeros.Include);
    }

    /// <summary>The mean covariance of all runs of some adjacent sensors in an evenly spaced line. It belongs to the first run.</summary>
    public static Matrix<Complex> Spatial(ArrayGeometry geometry, Matrix<Complex> covariance, int subarraySize)
    {
        CheckSize(geometry, covariance);
        Require.That(geometry.UniformSpacing is not null, "Spatial smoothing needs an evenly spaced line in channel order: turn it off.");
        var shifts = geometry.Count - Require.Between(subarraySize, 2, geometry.Count, "The size of a subarray") + 1;
        var sum = Matrix<Complex>.Build.Dense(subarraySize, subarraySize);
        for (var shift = 0; shift < shifts; shift++)
            sum.Add(covariance.SubMatrix(shift, subarraySize, shift, subarraySize), sum);
        return sum / shifts;
    }

    /// <summary>Either average, both or none, with the array that the result belongs to.</summary>
    internal static (NarrowbandArray Array, Matrix<Complex> Covariance) Apply(
        NarrowbandArray array, Matrix<Complex> covariance, int? subarraySize, bool forwardBackward)
    {
        if (subarraySize is { } size)
        {
            covariance = Spatial(array.Geometry, covariance, size);
            array = new(array.Geometry.Select(Enumerable.Range(1, size)), array.WavesPerMetre);
        }
        return (array, forwardBackward ? ForwardBackward(array.Geometry, covariance) : covariance);
    }

    internal static void CheckSize(ArrayGeometry geometry, Matrix<Complex> covariance) =>
        Require.That(covariance.RowCount == geometry.Count && covariance.ColumnCount == geometry.Count,
            $"The covariance is {covariance.RowCount} × {covariance.ColumnCount}, but the array has {geometry.Count} sensors.");
}
