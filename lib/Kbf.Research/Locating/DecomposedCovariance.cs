using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Locating;

/// <summary>A checked covariance without its silent channels, in units of its mean eigenvalue, with its eigenvectors.</summary>
internal sealed class DecomposedCovariance
{
    /// <summary>Eigenvalues this far below the largest are rounding.</summary>
    public const double Rounding = 1e-13;

    // Wide enough for a matrix that was saved as text or in single precision.
    private const double FileTolerance = 1e-3;

    public DecomposedCovariance(NarrowbandArray array, Matrix<Complex> covariance)
    {
        WholeArray = array;
        var live = LiveChannels(covariance);
        Channels = live.Length > 1 ? live : [.. Enumerable.Range(0, array.Count)];
        Array = Count == array.Count ? array : new(array.Geometry.Remaining(Channels.Select(m => m + 1)), array.WavesPerMetre);
        var silent = Enumerable.Range(0, array.Count).Except(Channels).Select(m => m + 1);
        if (Count < array.Count)
            Notes.Add($"Left out as silent: channel {string.Join(", ", silent)}.");

        var mean = Channels.Average(m => covariance[m, m].Magnitude);
        Unit = mean > 0 ? mean : 1;
        Matrix = Matrix<Complex>.Build.Dense(Count, Count, (i, j) => covariance[Channels[i], Channels[j]] / Unit);
        (Values, Vectors) = Hermitian.Eigen(Matrix);
        Require.That((Matrix - Matrix.ConjugateTranspose()).FrobeniusNorm() <= FileTolerance * Count,
            "The matrix is not Hermitian, so it is no covariance. If it holds snapshots, take their covariance first.");
        Require.That(Values[0] >= -FileTolerance * Count, "The matrix has a negative eigenvalue, so it is no covariance.");
        Rank = Values.Count(value => value > Math.Max(Rounding * Values[^1], -2 * Values[0]));
        Blindness = live is [var only] ? $"Only channel {only + 1} has any power, and one sensor shows no direction."
            : IsFeatureless ? "The covariance is zero or white, so it shows no direction."
            : Array.Geometry.IsLine && !array.Geometry.IsLine
                ? "The other sensors lie on a line, which cannot give an azimuth and an elevation. Give them alone, as a line."
            : null;
    }

    /// <summary>The array with its silent channels.</summary>
    public NarrowbandArray WholeArray { get; }

    /// <summary>The array of the channels in use.</summary>
    public NarrowbandArray Array { get; }

    /// <summary>The channels in use, counted from 0.</summary>
    public int[] Channels { get; }

    public int Count => Channels.Length;

    /// <summary>The mean power of a sensor, in the data's units.</summary>
    public double Unit { get; }

    public Matrix<Complex> Matrix { get; }

    /// <summary>The eigenvalues, smallest first.</summary>
    public Vector<double> Values { get; }

    public Matrix<Complex> Vectors { get; }

    public int Rank { get; }

    public List<string> Notes { get; } = [];

    /// <summary>Why no method can find a direction here, as a sentence; null where one may.</summary>
    public string? Blindness { get; }

    public bool IsFeatureless => Values[^1] - Values[0] <= Rounding * Values[^1];

    /// <summary>The channels, counted from 0, that have any power. A value that is not finite is refused.</summary>
    public static int[] LiveChannels(Matrix<Complex> covariance)
    {
        Require.That(covariance.ForAll(Complex.IsFinite), "The covariance has a value that is not finite.");
        var loudest = covariance.Diagonal().AbsoluteMaximum().Real;
        return [.. Enumerable.Range(0, covariance.RowCount).Where(m => covariance[m, m].Magnitude > Rounding * loudest)];
    }

    public Matrix<Complex> SignalSubspace(int sourceCount) => Vectors.SubMatrix(0, Count, Count - sourceCount, sourceCount);

    public Matrix<Complex> NoiseSubspace(int sourceCount) => Vectors.SubMatrix(0, Count, 0, Count - sourceCount);
}
