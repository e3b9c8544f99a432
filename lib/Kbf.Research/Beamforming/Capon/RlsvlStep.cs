using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>One step of <see cref="Rlsvl"/>. B's M − 1 columns are orthonormal, and orthogonal to the presumed steering vector a.</summary>
/// <param name="Snapshot">x, divided by the root of the noise power.</param>
/// <param name="PriorWeights">w(k − 1).</param>
/// <param name="BlockedSnapshot">z, what is left of x without the presumed direction.</param>
/// <param name="PriorCovariance">P⁻, after forgetting.</param>
/// <param name="Innovation">e, the conjugate of the old weights' output.</param>
/// <param name="InnovationCovariance">s.</param>
/// <param name="Gain">k.</param>
/// <param name="PosteriorCovariance">P⁺.</param>
/// <param name="UnconstrainedSquaredNorm">‖w‖² after the least-squares step alone.</param>
/// <param name="Loading">λ, the step back towards the limit; 0 within it.</param>
/// <param name="AdaptiveWeights">wₐ.</param>
/// <param name="Weights">w(k).</param>
/// <param name="Output">y, in the data's units.</param>
[PseudoMeasurement("The filter is told that its output is zero; the innovation is the beamformer's output, not noise.")]
public sealed record RlsvlStep(
    [property: Equation(@"\mathbf x_k / \sigma_n")] Vector<Complex> Snapshot,
    [property: Equation(@"\mathbf w_{k-1}")] Vector<Complex> PriorWeights,
    [property: Equation(@"\mathbf z = \mathbf B^H \mathbf x")] Vector<Complex> BlockedSnapshot,
    [property: Equation(@"\mathbf P^- = \mathbf P^+_{k-1} / \mu")] Matrix<Complex> PriorCovariance,
    [property: Equation(@"e = \mathbf x^H \mathbf w_{k-1}")] Complex Innovation,
    [property: Equation(@"s = 1 + \mathbf z^H \mathbf P^- \mathbf z")] double InnovationCovariance,
    [property: Equation(@"\mathbf k = \mathbf P^- \mathbf z / s")] Vector<Complex> Gain,
    [property: Equation(@"\mathbf P^+ = \mathbf P^- - s \mathbf k \mathbf k^H")] Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"1/M + \|\tilde{\mathbf w}_a\|^2, \; \tilde{\mathbf w}_a = \mathbf w_a + \mathbf k e")]
    double UnconstrainedSquaredNorm,
    [property: Equation(@"\lambda : 1/M + \|(\mathbf I - \lambda \mathbf P^+) \tilde{\mathbf w}_a\|^2 = T")] double Loading,
    [property: Equation(@"\mathbf w_a = (\mathbf I - \lambda \mathbf P^+) \tilde{\mathbf w}_a")] Vector<Complex> AdaptiveWeights,
    [property: Equation(@"\mathbf w_k = \mathbf a / M - \mathbf B \mathbf w_a")] Vector<Complex> Weights,
    [property: Equation(@"y = \mathbf w_k^H \mathbf x_k")] Complex Output);
