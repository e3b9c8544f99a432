using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests;

/// <summary>Seeded matrices and sounds.</summary>
internal static class Samples
{
    /// <summary>Independent complex Gaussians of unit power.</summary>
    public static Matrix<Complex> Matrix(this SeededRandom random, int rows, int columns) =>
        Matrix<Complex>.Build.Dense(rows, columns, (_, _) => random.ComplexGaussian());

    /// <summary>An exactly Hermitian positive semi-definite matrix.</summary>
    public static Matrix<Complex> Gram(this SeededRandom random, int size, int rank)
    {
        var root = random.Matrix(size, rank);
        return Hermitian.Part(root.ConjugateTransposeAndMultiply(root));
    }

    /// <summary>White noise of unit power.</summary>
    public static Audio Noise(int samples, int channels = 1, int seed = 1, int rateHz = 16000)
    {
        var random = new SeededRandom(seed);
        double[][] sound = [.. Enumerable.Range(0, channels).Select(_ => new double[samples])];
        foreach (var channel in sound)
            random.FillGaussian(channel);
        return new(rateHz, sound);
    }

    public static Audio Tone(double hertz, int rateHz, int samples) =>
        new(rateHz, Enumerable.Range(0, samples).Select(n => double.SinPi(2 * hertz * n / rateHz)).ToArray());
}
