using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Filtering;

/// <summary>The noise power for methods that assume it is 1, when the user gave none.</summary>
internal static class NoisePowerEstimate
{
    // Eigenvalues this far below the largest are rounding: a dead channel, too few snapshots, or no noise.
    private const double Rounding = 1e-13;

    /// <summary>The data's setup, with the noise power estimated and noted if it was not given.</summary>
    public static Setup Complete(Dataset data)
    {
        if (data.Setup.NoisePower is not null)
            return data.Setup;
        var power = From(data.Snapshots.Covariance(), data.Setup.SourceCount);
        return (data.Setup with { NoisePower = power }).Noting(FormattableString.Invariant(
            $"No noise power was given: estimated {power:G4} from the smallest eigenvalues of the sample covariance."));
    }

    /// <summary>The mean of the eigenvalues beyond the sources', or of the smaller half where their number is unknown.</summary>
    public static double From(Matrix<Complex> covariance, int? sourceCount)
    {
        var values = Hermitian.Eigen(covariance).Values;
        var largest = values[^1];
        Require.That(largest > 0,
            "The snapshots are all zero, so the noise power cannot be estimated: check the data, or give the noise power.");
        var real = values.Where(value => value > Rounding * largest).ToArray();
        var noiseCount = real.Length - (sourceCount ?? (real.Length + 1) / 2);
        Require.That(noiseCount > 0,
            $"The data has rank {real.Length}, which leaves nothing to estimate the noise power from: give it, or use more snapshots.");
        return real.Take(noiseCount).Average();
    }
}
