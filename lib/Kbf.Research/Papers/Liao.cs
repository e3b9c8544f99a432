using Kbf.Research.Filtering;
using Kbf.Research.Tracking;

namespace Kbf.Research.Papers;

/// <summary>
/// B. Liao, Z. G. Zhang and S. C. Chan, "A New Robust Kalman Filter-Based Subspace Tracking Algorithm in an Impulsive Noise Environment",
/// IEEE Transactions on Circuits and Systems II, 2010.
/// </summary>
public static class Liao
{
    /// <summary>The scene of Figs 1 to 3.</summary>
    public static LiaoScene Scene { get; } = new();

    /// <summary>The four trackers that the paper compares, with its settings.</summary>
    public static IReadOnlyList<IAlgorithm> Algorithms { get; } = [new Past(), new Kfvnm(), new RobustPast(), new RobustKfvnm()];
}
