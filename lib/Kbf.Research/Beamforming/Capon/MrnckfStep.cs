using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>One step of a <see cref="Mrnckf"/>. The measurements are the output, wᴴΦs w and ‖w‖². What a form lacks is null.</summary>
/// <param name="Snapshot">x, divided by the root of the noise power.</param>
/// <param name="PriorWeights">w(k − 1).</param>
/// <param name="PriorCovariance">P⁻, (38) and (48).</param>
/// <param name="Jacobian">F, (34); extended forms.</param>
/// <param name="SecondOrderBias">π, (44); second-order form.</param>
/// <param name="SecondOrderCovariance">Λ, (45); second-order form.</param>
/// <param name="SigmaPoints">The 2M + 1 sigma points as columns, (46); unscented form.</param>
/// <param name="SigmaImages">Their three measurements as columns, (47); unscented form.</param>
/// <param name="Innovation">e, (39) and (52).</param>
/// <param name="OutputPower">The estimated σ₁², (61), in units of the noise power.</param>
/// <param name="InnovationCovariance">S, (40) and (53).</param>
/// <param name="Gain">K, (41) and (54); zero for an all-zero snapshot, which is passed over.</param>
/// <param name="Weights">w(k), (42) and (55).</param>
/// <param name="PosteriorCovariance">P⁺, (43) and (56).</param>
/// <param name="DistortionResidual">What the new weights leave of the constraint wᴴΦs w = 1, (26).</param>
/// <param name="NormResidual">What they leave of the constraint ‖w‖² = T, (27).</param>
/// <param name="Output">y, (1), in the data's units.</param>
[PseudoMeasurement(
    "The filter is told that its output is zero and its constraints are met; the innovation is the beamformer's output, not noise.")]
public sealed record MrnckfStep(
    [property: Equation(@"\mathbf x_k / \sigma_n")] Vector<Complex> Snapshot,
    [property: Equation(@"\mathbf w_{k-1}")] Vector<Complex> PriorWeights,
    [property: Equation(@"\mathbf P^- = \mathbf P^+_{k-1} + \sigma_0^2 \mathbf I", "(38), (48)")] Matrix<Complex> PriorCovariance,
    [property: Equation(@"\mathbf F = [\mathbf x \;\; \mathbf\Phi_s \mathbf w \;\; \mathbf w]^H", "(34)")] Matrix<Complex>? Jacobian,
    [property: Equation(
        @"\boldsymbol\pi = \tfrac12 [0 \;\; \operatorname{tr} \mathbf\Phi_s \mathbf P^- \;\; \operatorname{tr} \mathbf P^-]^T", "(44)")]
    Vector<double>? SecondOrderBias,
    [property: Equation(@"\Lambda_{ij} = \tfrac12 \operatorname{tr} \mathbf H_i \mathbf P^- \mathbf H_j \mathbf P^-, "
        + @"\; \mathbf H = (0, \mathbf\Phi_s, \mathbf I)", "(45)")]
    Matrix<double>? SecondOrderCovariance,
    [property: Equation(@"\mathbf W = [\mathbf w \;\; \mathbf w + \sqrt{M \mathbf P^-} \;\; \mathbf w - \sqrt{M \mathbf P^-}]", "(46)")]
    Matrix<Complex>? SigmaPoints,
    [property: Equation(@"\mathbf Z_i = \mathbf f(\mathbf W_i)", "(47)")] Matrix<Complex>? SigmaImages,
    [property: Equation(@"\mathbf e = [0 \;\; 1 \;\; T]^T - \bar{\mathbf z}", "(39), (52)")] Vector<Complex> Innovation,
    [property: Equation(@"\sigma_1^2 \leftarrow \alpha \sigma_1^2 + (1 - \alpha) |e_1|^2", "(61)")] double OutputPower,
    [property: Equation(@"\mathbf S = \mathbf P_{zz} + \sigma_1^2 \operatorname{diag}(1, \kappa, \kappa)", "(40), (53)")]
    Matrix<Complex> InnovationCovariance,
    [property: Equation(@"\mathbf K = \mathbf P_{wz} \mathbf S^{-1}", "(41), (54)")] Matrix<Complex> Gain,
    [property: Equation(@"\mathbf w_k = \mathbf w_{k-1} + \mathbf K \mathbf e", "(42), (55)")] Vector<Complex> Weights,
    [property: Equation(@"\mathbf P^+ = \mathbf P^- - \mathbf K \mathbf S \mathbf K^H", "(43), (56)")] Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"1 - \mathbf w_k^H \mathbf\Phi_s \mathbf w_k", "(26)")] double DistortionResidual,
    [property: Equation(@"T - \mathbf w_k^H \mathbf w_k", "(27)")] double NormResidual,
    [property: Equation(@"y = \mathbf w_k^H \mathbf x_k", "(1)")] Complex Output);
