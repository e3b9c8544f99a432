using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>One step of the KFB or the APA. The measurements are the output, then each constraint.</summary>
/// <param name="Snapshot">z(ℓ).</param>
/// <param name="PriorWeights">ŵ(ℓ|ℓ−1), from (4).</param>
/// <param name="PriorCovariance">P(ℓ|ℓ−1); for the APA εI, by (10).</param>
/// <param name="Jacobian">F(ℓ) of (7): zᴴ above Hᴴ.</param>
/// <param name="Innovation">e(ℓ) of (11).</param>
/// <param name="InnovationCovariance">F P Fᴴ + R, with R from (8).</param>
/// <param name="Gain">K(ℓ).</param>
/// <param name="Weights">ŵ(ℓ|ℓ).</param>
/// <param name="PosteriorCovariance">P(ℓ|ℓ).</param>
/// <param name="PriorOutput">The output of the weights before they saw this snapshot; not in the paper.</param>
/// <param name="Output">y(ℓ).</param>
[PseudoMeasurement("The filter is told that its output is 0, and its constraints are no measurements either; σr² is a regulariser.")]
public sealed record KfbStep(
    [property: Equation(@"\mathbf z_\ell", "(1)")] Vector<Complex> Snapshot,
    [property: Equation(@"\hat{\mathbf w}^- = \gamma \hat{\mathbf w}", "(4)")] Vector<Complex> PriorWeights,
    [property: Equation(@"\mathbf P^- = \gamma^2 \mathbf P + \sigma_w^2 \mathbf I \quad (\text{APA: } \varepsilon \mathbf I)", "Alg. 1")]
    Matrix<Complex> PriorCovariance,
    [property: Equation(@"\mathbf F = [\mathbf z_\ell \;\; \mathbf H]^H", "(7)")] Matrix<Complex> Jacobian,
    [property: Equation(@"\mathbf e = [0;\ \mathbf g] - \mathbf F \hat{\mathbf w}^-", "(11)")] Vector<Complex> Innovation,
    [property: Equation(@"\mathbf S = \mathbf F \mathbf P^- \mathbf F^H + \mathbf R", "(8)")] Matrix<Complex> InnovationCovariance,
    [property: Equation(@"\mathbf K = \mathbf P^- \mathbf F^H \mathbf S^{-1}", "Alg. 1")] Matrix<Complex> Gain,
    [property: Equation(@"\hat{\mathbf w} = \hat{\mathbf w}^- + \mathbf K \mathbf e", "Alg. 1")] Vector<Complex> Weights,
    [property: Equation(@"\mathbf P = (\mathbf I - \mathbf K \mathbf F) \mathbf P^-", "Alg. 1")] Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"y^- = (\hat{\mathbf w}^-)^H \mathbf z_\ell")] Complex PriorOutput,
    [property: Equation(@"y = \hat{\mathbf w}^H \mathbf z_\ell", "Alg. 1")] Complex Output);
