using Kbf.Research.Arrays;
using Kbf.Research.Filtering;

namespace Kbf.Research.Locating;

/// <summary>A direction finder's estimate from one block, or from all snapshots so far.</summary>
/// <param name="SampleCovariance">R̂, the mean of xxᴴ, in the data's units.</param>
/// <param name="IsResolved">Whether every source has a direction of its own.</param>
/// <param name="Directions">The directions by rising angle; null where they are not resolved.</param>
/// <param name="Powers">Their powers, in the data's units, where the finder gives them.</param>
public sealed record FinderStep(
    [property: Equation(@"\hat{\mathbf R} = \tfrac1K \sum_k \mathbf x_k \mathbf x_k^H")] Matrix<Complex> SampleCovariance,
    [property: Equation(@"\#\{\hat\theta_i\} = d")] bool IsResolved,
    [property: Equation(@"\hat\theta_i(\hat{\mathbf R})")] IReadOnlyList<Direction>? Directions,
    [property: Equation(@"\hat p_i = [\mathbf A^+ (\hat{\mathbf R} - \hat\sigma^2 \mathbf I) \mathbf A^{+H}]_{ii}")]
    Vector<double>? Powers);
