using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>Recursive least squares as a Kalman update with R = 1, for data in units of the noise.</summary>
internal static class LeastSquaresRecursion
{
    // Noise keeps P below its start, I. In a direction that gets none, such as a silent channel, forgetting would make it overflow.
    private const double MostMeanVariance = 100;

    public static double CheckedForgetting(double value)
    {
        Require.That(value is >= 0.5 and <= 1, $"The forgetting factor must be from 0.5 to 1, but is {value}.");
        return value;
    }

    /// <summary>P ← P / μ while P is bounded. Returns the factor used: μ or 1.</summary>
    public static double Forget(Span<Complex> covariance, int size, double forgetting)
    {
        var trace = 0.0;
        for (var j = 0; j < size; j++)
            trace += covariance[j * size + j].Real;
        if (forgetting == 1 || trace > MostMeanVariance * size)
            return 1;
        Blas.Scale(covariance, 1 / forgetting, covariance);
        return forgetting;
    }

    /// <summary>Takes in one measurement of regressorᴴ · state. False if P has lost its definiteness.</summary>
    public static bool TryLearn(
        KalmanUpdate update, Span<Complex> state, Span<Complex> covariance, ReadOnlySpan<Complex> regressor, Complex error)
    {
        update.Project(covariance, regressor);
        update.AddNoise(0, 1);
        return update.TryApply(state, covariance, new(in error));
    }
}
