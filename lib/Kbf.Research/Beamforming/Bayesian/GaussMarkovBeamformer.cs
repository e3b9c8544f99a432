using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// The settings that Lam and Singer's two beamformers share. Both estimate a signal s[k] = b s[k−1] + u[k] as it is at the
/// array's centre, whatever the array's own phase reference.
/// </summary>
public abstract record GaussMarkovBeamformer : IAlgorithm<BayesianStep>
{
    private const double PrintedLoading = 10, PrintedNoisePower = 0.1;

    private protected GaussMarkovBeamformer(string name) => Name = name;

    /// <inheritdoc/>
    public string Name { get; init; }

    /// <summary>b of (2), the signal's memory.</summary>
    [Setting("memory", "b, the signal's memory")]
    public Complex Memory { get; init => field = CandidateSet.CheckedMemory(value); } = 0.5;

    /// <summary>Whether the statistics are estimated, as in the paper's experiments, or known.</summary>
    [Setting("statistics", "known ones need a simulated scene")]
    public SignalStatistics Statistics { get; init; }

    /// <summary>
    /// σ²DL of (31), in the data's units. By default 100 times the noise power, or the paper's 10 where that is not told.
    /// </summary>
    [Setting("loading", "first diagonal loading in the data's units; auto is 100 × the noise power, or 10 without one")]
    public double? Loading { get; init => field = value is { } loading ? Require.Positive(loading) : null; }

    /// <summary>Whether a noise power that is not told is estimated from all the data, so that the data's scale does not matter.</summary>
    [Setting("estimate-noise", "without a noise power, estimate one to scale the loading")]
    public bool EstimatesNoisePower { get; init; }

    /// <summary>Whether the loading stays at its first value. The paper lets it decay as 1/k, by (30).</summary>
    [Setting("hold-loading", "keep the loading instead of letting it decay as 1/k")]
    public bool HoldsLoading { get; init; }

    /// <inheritdoc/>
    public Setup Prepare(Dataset data)
    {
        var setup = Statistics == SignalStatistics.Known ? data.Setup with { Revealed = data.Truth ?? data.Setup.Revealed }
            : Loading is not null || data.Setup.NoisePower is not null ? data.Setup
            : EstimatesNoisePower ? NoisePowerEstimate.Complete(data)
            : data.Setup.Noting("No noise power was given, so the loading is the paper's 10, which suits a noise power near 0.1. "
                + "For data at another scale, give the noise power or set estimate-noise=true.");
        return CandidatesFor(setup).Noted(setup, data.Truth);
    }

    /// <inheritdoc/>
    public IFilter<BayesianStep> Start(Setup setup)
    {
        var candidates = CandidatesFor(setup);
        if (Statistics == SignalStatistics.Estimated)
        {
            var loading = Loading ?? PrintedLoading * ((setup.NoisePower ?? PrintedNoisePower) / PrintedNoisePower);
            return new BayesianFilter(this, candidates, loading);
        }
        return new BayesianFilter(this, candidates, KnownStatistics.Of(setup, Name));
    }

    internal abstract CandidateSet CandidatesFor(Setup setup);
}
