using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Tracking;

namespace Kbf.Research.Papers;

/// <summary>The experiments of the paper on direction and power tracking by the covariance error.</summary>
public static class CovarianceEkfPaper
{
    /// <summary>Fig. 2: one source at −3 dB goes from 10° to −10°.</summary>
    public static CovarianceEkfScene Scene { get; } = new();

    /// <summary>Fig. 1: two equal sources, of which one is modelled. Their angles and level are our choice.</summary>
    internal static CovarianceEkfScene Pair { get; } =
        new() { FromDeg = 2, ToDeg = 2, SecondFromDeg = 8, SnrDb = 0, ModelsOneSource = true, GuessErrorDeg = -2, BlockCount = 20 };

    /// <summary>Beyond the paper: two sources like that of Fig. 2 that cross halfway.</summary>
    internal static CovarianceEkfScene Crossing { get; } = new() { SecondFromDeg = -10, SecondToDeg = 10 };

    /// <summary>The tracker with the angle drift that suits Fig. 2, under each weighting and named by it.</summary>
    internal static CovarianceEkf Tracker(CovarianceWeighting weighting) =>
        new() { Name = $"EKF, {weighting.ToString().ToLowerInvariant()}", Weighting = weighting, AngleDrift = Angle.FromDegrees(0.3) };

    /// <summary>The four weightings, and root-MUSIC on each block.</summary>
    public static IReadOnlyList<IAlgorithm> Algorithms { get; } =
        [.. Enum.GetValues<CovarianceWeighting>().Select(Tracker), new RootMusic { BlockLength = 500 }];
}
