using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Lam and Singer's conventional beamformer, (10) to (12): one MVDR beam and a scalar Kalman filter. With known statistics
/// β = aᴴΣv⁻¹a, which makes it the MMSE estimator; with estimated ones it is the Bayesian beamformer with one candidate.
/// </summary>
[Listed("kalman-estimator", "Lam and Singer's Kalman estimator for one known direction", Told.Toward | Told.NoisePower)]
public sealed record KalmanEstimator() : GaussMarkovBeamformer("Kalman estimator")
{
    /// <summary>Where the beam points, in place of the setup's <see cref="Setup.Toward"/>.</summary>
    public Direction? Toward { get; init; }

    internal override CandidateSet CandidatesFor(Setup setup)
    {
        Require.That(Toward is not null || setup.Toward.Count == 1,
            $"{Name} needs one direction to point toward, but has {setup.Toward.Count}. For several candidates use bayes.");
        return new(setup, [Toward ?? setup.Toward[0]], prior: null);
    }
}
