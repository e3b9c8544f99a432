using Kbf.Research.Arrays;
using Kbf.Research.Filtering;

namespace Kbf.Research.Tracking;

/// <summary>One step of PAST, OPAST or robust PAST. Numbers are those of Liao, Zhang and Chan.</summary>
/// <param name="Snapshot">x(t) of (1), scaled to unit noise power.</param>
/// <param name="PriorSubspace">W(t − 1).</param>
/// <param name="Projection">y(t), the projection approximation; its transpose is H(t) of (18).</param>
/// <param name="Innovation">e(t), the part of the snapshot that the subspace misses.</param>
/// <param name="ErrorEnergy">‖e(t)‖², which the gate judges.</param>
/// <param name="RobustScale">σ̄²(t) of (21); null without a gate.</param>
/// <param name="Threshold">ξ²(t), on the scale of the error's energy; null without a gate.</param>
/// <param name="Accepted">q(t) of (25): whether the measurement was used.</param>
/// <param name="PriorCovariance">P(t − 1) / β.</param>
/// <param name="Gain">g(t).</param>
/// <param name="PosteriorCovariance">P(t), the inverse of the weighted sum of yyᴴ.</param>
/// <param name="Subspace">W(t); OPAST then makes it orthonormal.</param>
/// <param name="Directions">By ESPRIT, in rising order; null where they are not resolved or the array does not suit ESPRIT.</param>
[PseudoMeasurement(SubspaceTexts.WhyPseudoMeasurement)]
public sealed record PastStep(
    [property: Equation(@"\mathbf{x}(t)", "(1)")] Vector<Complex> Snapshot,
    [property: Equation(@"\mathbf{W}(t-1)")] Matrix<Complex> PriorSubspace,
    [property: Equation(@"\mathbf{y} = \mathbf{W}^H \mathbf{x}", "(18)")] Vector<Complex> Projection,
    [property: Equation(@"\mathbf{e} = \mathbf{x} - \mathbf{W}\mathbf{y}")] Vector<Complex> Innovation,
    [property: Equation(@"\|\mathbf{e}\|^2")] double ErrorEnergy,
    [property: Equation(SubspaceTexts.RobustScale, "(21)")] double? RobustScale,
    [property: Equation(SubspaceTexts.Threshold, "(20)")] double? Threshold,
    [property: Equation(SubspaceTexts.Accepted, "(25)")] bool Accepted,
    [property: Equation(@"\mathbf{P}^- = \mathbf{P}(t-1) / \beta", "(3)")] Matrix<Complex> PriorCovariance,
    [property: Equation(@"\mathbf{g} = q\,\mathbf{P}^- \mathbf{y} / (1 + \mathbf{y}^H \mathbf{P}^- \mathbf{y})")] Vector<Complex> Gain,
    [property: Equation(@"\mathbf{P} = \mathbf{P}^- - \mathbf{g}\,\mathbf{y}^H \mathbf{P}^-")] Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"\mathbf{W} \leftarrow \mathbf{W} + \mathbf{e}\,\mathbf{g}^H")] Matrix<Complex> Subspace,
    [property: Equation(SubspaceTexts.Esprit)] IReadOnlyList<Direction>? Directions);
