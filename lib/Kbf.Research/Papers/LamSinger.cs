using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;

namespace Kbf.Research.Papers;

/// <summary>C. J. Lam and A. C. Singer, "A Sequential Bayesian Beamformer for Gauss-Markov Signals".</summary>
public static class LamSinger
{
    /// <summary>The scene of Sec. 6.</summary>
    public static LamSingerScene Scene { get; } = new();

    /// <summary>The three beamformers of Fig. 4: Bayesian, mispointed at u = 0.123, and pointed at the truth, u = 0.09.</summary>
    public static IReadOnlyList<IAlgorithm> Algorithms { get; } = AlgorithmsWith(SignalStatistics.Estimated);

    internal static IAlgorithm[] AlgorithmsWith(SignalStatistics statistics) =>
    [
        new BayesianBeamformer { Statistics = statistics },
        new KalmanEstimator { Name = "Pointed at 0.123", Toward = Direction.FromSine(0.123), Statistics = statistics },
        new KalmanEstimator { Name = "Pointed at 0.09", Toward = Direction.FromSine(0.09), Statistics = statistics },
    ];
}
