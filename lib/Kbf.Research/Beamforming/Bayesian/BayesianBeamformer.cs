using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Lam and Singer's sequential Bayesian beamformer, (24) to (34): an MVDR beam for each candidate direction, mixed by the
/// candidates' posterior probabilities and smoothed by one scalar Kalman filter.
/// </summary>
[Listed("bayes", "Lam and Singer's Bayesian beamformer; each --toward is a candidate", Told.Toward | Told.NoisePower)]
public sealed record BayesianBeamformer() : GaussMarkovBeamformer("Bayesian")
{
    /// <summary>The candidates, in place of the setup's <see cref="Setup.Toward"/>. With neither, the paper's six.</summary>
    public IReadOnlyList<Direction>? Candidates { get; init => field = value is null ? null : [.. value]; }

    /// <summary>q of (25), one number for each candidate, at any scale; uniform by default.</summary>
    [Setting("prior", "q, the candidates' prior probabilities, with commas; auto is uniform")]
    public IReadOnlyList<double>? Prior { get; init => field = CandidateSet.CheckedPrior(value); }

    internal override CandidateSet CandidatesFor(Setup setup) => new(setup, Candidates, Prior);
}
