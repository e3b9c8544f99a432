using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;

namespace Kbf.Research.Papers;

/// <summary>
/// J.-S. Hu and M.-T. Lee, "Norm-Constrained Capon Beamforming Using Multirank Signal Models With Kalman Filter Implementation",
/// IEEE Transactions on Antennas and Propagation, 2014, doi:10.1109/TAP.2014.2333051.
/// </summary>
public static class HuLee
{
    /// <summary>The paper's scene.</summary>
    public static HuLeeScene Scene { get; } = new();

    /// <summary>The eight beamformers of Sec. VI, with the paper's settings.</summary>
    public static IReadOnlyList<IAlgorithm> Algorithms { get; } =
        [new Mrsmi(), new Mrlsmi(), new Rob(), new Ckf(), new Rlsvl(), new MrnckfFoe(), new MrnckfSoe(), new MrnckfUkf()];
}
