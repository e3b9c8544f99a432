using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>What a yardstick reads of a scene's truth: a root S of Σv⁻¹ = SSᴴ, σs² and σw².</summary>
internal sealed record KnownStatistics(Complex[] InverseRoot, double SignalPower, double NoisePower)
{
    public static KnownStatistics Of(Setup setup, string algorithm)
    {
        if (setup.Revealed is not { InterferenceCovarianceAt: { } covarianceAt, Powers: [var signal, ..], NoisePower: { } noise })
        {
            throw new InvalidInputException(
                $"{algorithm} can only know the statistics of a simulated scene with a source. For other data set statistics=estimated.");
        }
        var sensors = setup.Array.Count;
        var root = new Complex[sensors * sensors];
        Require.That(noise > 0 && Beamforming.InverseRoot.TryFind(root, covarianceAt(1).ToColumnMajorArray(), sensors),
            $"{algorithm} cannot invert the true covariance of interference and noise, which is singular. Give every sensor some noise.");
        return new(root, signal, noise);
    }
}
