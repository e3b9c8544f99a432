using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>One step of <see cref="Ckf"/>. Equation numbers are Hu and Lee's.</summary>
/// <param name="Snapshot">x, divided by the root of the noise power.</param>
/// <param name="PriorWeights">w(k − 1).</param>
/// <param name="PriorCovariance">P⁻, (38).</param>
/// <param name="Jacobian">F, with the rows xᴴ and aᴴ.</param>
/// <param name="Innovation">e, (39).</param>
/// <param name="OutputPower">The estimated σ₁², (61), in units of the noise power.</param>
/// <param name="InnovationCovariance">S, (40).</param>
/// <param name="Gain">K, (41); zero for an all-zero snapshot, which is passed over.</param>
/// <param name="Weights">w(k), (42).</param>
/// <param name="PosteriorCovariance">P⁺, (43).</param>
/// <param name="DistortionResidual">What the new weights leave of the constraint aᴴw = 1.</param>
/// <param name="Output">y, (1), in the data's units.</param>
[PseudoMeasurement(
    "The filter is told that its output is zero and its constraint is met; the innovation is the beamformer's output, not noise.")]
public sealed record CkfStep(
    [property: Equation(@"\mathbf x_k / \sigma_n")] Vector<Complex> Snapshot,
    [property: Equation(@"\mathbf w_{k-1}")] Vector<Complex> PriorWeights,
    [property: Equation(@"\mathbf P^- = \mathbf P^+_{k-1} + \sigma_0^2 \mathbf I", "(38)")] Matrix<Complex> PriorCovariance,
    [property: Equation(@"\mathbf F = [\mathbf x \;\; \mathbf a]^H")] Matrix<Complex> Jacobian,
    [property: Equation(@"\mathbf e = [0 \;\; 1]^T - \mathbf F \mathbf w_{k-1}", "(39)")] Vector<Complex> Innovation,
    [property: Equation(@"\sigma_1^2 \leftarrow \alpha \sigma_1^2 + (1 - \alpha) |e_1|^2", "(61)")] double OutputPower,
    [property: Equation(@"\mathbf S = \mathbf F \mathbf P^- \mathbf F^H + \sigma_1^2 \operatorname{diag}(1, \kappa)", "(40)")]
    Matrix<Complex> InnovationCovariance,
    [property: Equation(@"\mathbf K = \mathbf P^- \mathbf F^H \mathbf S^{-1}", "(41)")] Matrix<Complex> Gain,
    [property: Equation(@"\mathbf w_k = \mathbf w_{k-1} + \mathbf K \mathbf e", "(42)")] Vector<Complex> Weights,
    [property: Equation(@"\mathbf P^+ = (\mathbf I - \mathbf K \mathbf F) \mathbf P^-", "(43)")] Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"1 - \mathbf a^H \mathbf w_k")] Complex DistortionResidual,
    [property: Equation(@"y = \mathbf w_k^H \mathbf x_k", "(1)")] Complex Output);
