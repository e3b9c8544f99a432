using Kbf.Research.Arrays;
using Kbf.Research.Filtering;

namespace Kbf.Research.Tracking;

/// <summary>One step of KFVNM or robust KFVNM, in the order of Liao, Zhang and Chan's Table I. All rows of W share P, Q and R.</summary>
/// <param name="Snapshot">x(t) of (1), scaled to unit noise power.</param>
/// <param name="PriorSubspace">W(t − 1).</param>
/// <param name="Variation">‖ê(t)‖, the distance of the state from its smoothed past: our reading of (12) with (13).</param>
/// <param name="VariationChange">G(t) of (14).</param>
/// <param name="MeanVariationChange">Ḡ(t), the mean of G over the last Ts steps.</param>
/// <param name="ReferenceVariationChange">Ḡ₀, the mean of G over the first Ts steps.</param>
/// <param name="WindowLength">L(t) of (15), the number of measurements used.</param>
/// <param name="Projection">y(t), the projection approximation; its transpose is H(t) of (18).</param>
/// <param name="Innovation">e(t), the part of the snapshot that the subspace misses.</param>
/// <param name="ErrorEnergy">‖e(t)‖², which the gate judges.</param>
/// <param name="RobustScale">σ̄²(t) of (21); null without a gate.</param>
/// <param name="Threshold">ξ²(t), on the scale of the error's energy; null without a gate.</param>
/// <param name="Accepted">q(t) of (25): whether the measurement was used.</param>
/// <param name="PriorCovariance">P(t/t − 1) of (9).</param>
/// <param name="WindowInformation">A, the window's part of H̄ᴴΩH̄ in (23).</param>
/// <param name="WindowCorrelation">B, the window's part of X̄ᴴΩH̄ in (23).</param>
/// <param name="PosteriorCovariance">P(t) of (11).</param>
/// <param name="Gain">The gain of the newest snapshot, whose share of the update is e gᴴ.</param>
/// <param name="Subspace">W(t), equal to the stacked solution (23).</param>
/// <param name="ProcessNoise">Q(t) of (26), for the next step.</param>
/// <param name="MeasurementNoise">R(t) of (27), for the next step.</param>
/// <param name="Directions">By ESPRIT, in rising order; null where they are not resolved or the array does not suit ESPRIT.</param>
[PseudoMeasurement(SubspaceTexts.WhyPseudoMeasurement)]
public sealed record KfvnmStep(
    [property: Equation(@"\mathbf{x}(t)", "(1)")] Vector<Complex> Snapshot,
    [property: Equation(@"\mathbf{W}(t-1)")] Matrix<Complex> PriorSubspace,
    [property: Equation(@"\|\hat e\| = \|\mathbf{W} - \tilde{\mathbf{W}}\|", "(12)")] double Variation,
    [property: Equation(SubspaceTexts.VariationChange, "(14)")] double VariationChange,
    [property: Equation(@"\bar G = \operatorname{mean}_{T_s} G", "(15)")] double MeanVariationChange,
    [property: Equation(@"\bar G_0 = \bar G(T_s)", "(15)")] double ReferenceVariationChange,
    [property: Equation(SubspaceTexts.WindowLength, "(15)")] int WindowLength,
    [property: Equation(@"\mathbf{y} = \mathbf{W}^H \mathbf{x}", "(18)")] Vector<Complex> Projection,
    [property: Equation(@"\mathbf{e} = \mathbf{x} - \mathbf{W}\mathbf{y}")] Vector<Complex> Innovation,
    [property: Equation(@"\|\mathbf{e}\|^2")] double ErrorEnergy,
    [property: Equation(SubspaceTexts.RobustScale, "(21)")] double? RobustScale,
    [property: Equation(SubspaceTexts.Threshold, "(20)")] double? Threshold,
    [property: Equation(SubspaceTexts.Accepted, "(25)")] bool Accepted,
    [property: Equation(@"\mathbf{P}^- = \mathbf{P} + \mathbf{Q}", "(9)")] Matrix<Complex> PriorCovariance,
    [property: Equation(@"\mathbf{A} = \sum_{k=t-L+1}^{t} \frac{q_k}{R_k} \mathbf{y}_k \mathbf{y}_k^H", "(23)")]
    Matrix<Complex> WindowInformation,
    [property: Equation(@"\mathbf{B} = \sum_{k=t-L+1}^{t} \frac{q_k}{R_k} \mathbf{x}_k \mathbf{y}_k^H", "(23)")]
    Matrix<Complex> WindowCorrelation,
    [property: Equation(@"\mathbf{P} = \bigl((\mathbf{P}^-)^{-1} + \mathbf{A}\bigr)^{-1}", "(11)")] Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"\mathbf{g} = q\,\mathbf{P}\mathbf{y} / R")] Vector<Complex> Gain,
    [property: Equation(@"\mathbf{W} \leftarrow \mathbf{W} + (\mathbf{B} - \mathbf{W}\mathbf{A})\,\mathbf{P}", "(23)")]
    Matrix<Complex> Subspace,
    [property: Equation(@"\mathbf{Q} \leftarrow \lambda_w \mathbf{Q} + (1 - \lambda_w) "
        + @"\operatorname{mean} \Delta\mathbf{W}^H \Delta\mathbf{W} / N", "(26)")]
    Matrix<Complex> ProcessNoise,
    [property: Equation(
        @"R \leftarrow \lambda_\delta R + (1 - \lambda_\delta) \operatorname{mean} \|\mathbf{x} - \mathbf{W}\mathbf{y}\|^2 / N", "(27)")]
    double MeasurementNoise,
    [property: Equation(SubspaceTexts.Esprit)] IReadOnlyList<Direction>? Directions);
