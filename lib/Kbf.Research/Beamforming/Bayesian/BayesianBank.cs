using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Beyond Lam and Singer: a Kalman filter for each candidate, weighted by its own likelihood (Magill, 1965), which is their (15)
/// without its approximations. Σv is rebuilt from the power found outside the candidates' sector, so that it never holds the signal.
/// It needs no loading and no noise power, but trusts the array's calibration. The output is the signal at the array's centre.
/// </summary>
[Listed("bayes-bank", "A Kalman filter per candidate (--toward), with the interference rebuilt from outside their sector", Told.Toward)]
public sealed record BayesianBank : IAlgorithm<BayesianBankStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "Filter bank";

    /// <summary>b, the signal's memory.</summary>
    [Setting("memory", "b, the signal's memory")]
    public Complex Memory { get; init => field = CandidateSet.CheckedMemory(value); } = 0.5;

    /// <summary>The candidates, in place of the setup's <see cref="Setup.Toward"/>. With neither, Lam and Singer's six.</summary>
    public IReadOnlyList<Direction>? Candidates { get; init => field = value is null ? null : [.. value]; }

    /// <summary>One number for each candidate, at any scale; uniform by default.</summary>
    [Setting("prior", "the candidates' prior probabilities, with commas; auto is uniform")]
    public IReadOnlyList<double>? Prior { get; init => field = CandidateSet.CheckedPrior(value); }

    /// <summary>Power from within this angle of a candidate counts as signal, and all other power as interference.</summary>
    [Setting("guard", "degrees around each candidate in which power counts as signal")]
    public Angle Guard { get; init => field = Angle.FromDegrees(Require.Between(value.Degrees, 0, 180)); } = Angle.FromDegrees(5);

    /// <summary>How finely the spatial spectrum is fitted. A stronger interferer needs a finer grid.</summary>
    [Setting("grid", "directions per beamwidth in the fitted spectrum")]
    public int GridDensity { get; init => field = Require.Between(value, 2, 1024); } = 16;

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => new CandidateSet(data.Setup, Candidates, Prior).Noted(data.Setup, data.Truth);

    /// <inheritdoc/>
    public IFilter<BayesianBankStep> Start(Setup setup) => new BayesianBankFilter(this, new(setup, Candidates, Prior));
}
