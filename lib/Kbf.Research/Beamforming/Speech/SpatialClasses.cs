using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>
/// The classes of a mixture of complex angular central Gaussians (Ito, Araki and Nakatani, 2016) in one bin. A class with the shape B
/// gives a snapshot's direction u = z/‖z‖ the density (uᴴB⁻¹u)⁻ᴹ / det B. There is one for each given direction, then the background.
/// </summary>
internal static class SpatialClasses
{
    // Keeps a shape invertible where channels are dead or duplicated.
    private const double Loading = 1e-6;

    // The share of a source's sound that is presumed to arrive as echoes.
    private const double Spread = 0.3;

    /// <summary>The coherence of a diffuse field with a tenth of uncorrelated noise: what a room's echoes look like to the array.</summary>
    public static Complex[] Background(ArrayGeometry geometry, double wavesPerMetre) =>
        [.. geometry.Positions.SelectMany((a, i) => geometry.Positions.Select((b, j) =>
            (Complex)(i == j ? 1 : 0.9 * MathNet.Numerics.Trig.Sinc(2 * wavesPerMetre * (a - b).Length))))];

    /// <summary>The shape with which a class starts: its plane wave over some background, or for the last class background alone.</summary>
    public static void Start(Span<Complex> shape, int k, ReadOnlySpan<Complex> steering, ReadOnlySpan<Complex> background, int n)
    {
        background.CopyTo(shape);
        if (k * n == steering.Length)
            return;
        Blas.Scale(shape, Spread, shape);
        Blas.AddOuterProducts(shape, 1 - Spread, steering.Slice(k * n, n), n);
    }

    /// <summary>B⁻¹ scaled to a determinant of 1, so that the density is a power of zᴴB⁻¹z alone. The shape is overwritten.</summary>
    /// <returns>The factor by which that exceeds the inverse of B with a mean diagonal of 1.</returns>
    public static double Invert(Span<Complex> inverse, Span<Complex> shape, int n)
    {
        LoadAndFactor(shape, n, Loading);
        Cholesky.Invert(inverse, shape, n);
        var product = 1.0;
        for (var m = 0; m < n; m++)
            product *= shape[m * n + m].Real;
        var factor = Math.Pow(product, 2.0 / n);
        Blas.Scale(inverse, factor, inverse);
        return factor;
    }

    /// <summary>Scales a matrix to a mean diagonal of 1, loads it and factors it. A matrix of zeros counts as I.</summary>
    public static void LoadAndFactor(Span<Complex> matrix, int n, double loading)
    {
        var trace = Trace(matrix, n);
        Blas.Scale(matrix, trace > MeanPowers.Silence ? n / trace : 0, matrix);
        Blas.AddToDiagonal(matrix, n, loading);
        Require.That(Cholesky.TryFactor(matrix, n), "The recording is so loud that its power overflows. Scale it down.");
    }

    public static double Trace(ReadOnlySpan<Complex> matrix, int n)
    {
        var sum = 0.0;
        for (var m = 0; m < n; m++)
            sum += matrix[m * n + m].Real;
        return sum;
    }

    /// <summary>A ← D A Dᴴ with D = diag(turn): what a covariance becomes when its source moves.</summary>
    public static void Turn(Span<Complex> matrix, ReadOnlySpan<Complex> turn)
    {
        for (int j = 0, n = turn.Length; j < n; j++)
        {
            for (var i = j + 1; i < n; i++)
                matrix[j * n + i] *= turn[i] * Complex.Conjugate(turn[j]);
        }
        Blas.MirrorLower(matrix, turn.Length);
    }

    /// <summary>Whether a bin has a say in who is talking in a frame: only where speech has its power.</summary>
    public static bool Votes(double frequencyHz) => frequencyHz <= 8000;
}
