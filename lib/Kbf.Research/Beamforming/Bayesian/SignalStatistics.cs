namespace Kbf.Research.Beamforming;

/// <summary>Where one of Lam and Singer's beamformers gets its covariance and its powers.</summary>
public enum SignalStatistics
{
    /// <summary>From the data so far, as in their Sec. 5.</summary>
    Estimated,

    /// <summary>Σv, σu² and σw² from a simulated scene's truth at its first snapshot.</summary>
    Known,
}
