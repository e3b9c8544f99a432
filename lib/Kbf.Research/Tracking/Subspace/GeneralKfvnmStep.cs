using Kbf.Research.Filtering;

namespace Kbf.Research.Tracking;

/// <summary>One step of <see cref="GeneralKfvnm"/>. Numbers are those of Liao, Zhang and Chan.</summary>
/// <param name="Snapshot">The measurement x(t) of (5).</param>
/// <param name="Variation">‖ê(t)‖, the distance of the state from its smoothed past: our reading of (12) with (13).</param>
/// <param name="VariationChange">G(t) of (14).</param>
/// <param name="MeanVariationChange">Ḡ(t), the mean of G over the last Ts steps.</param>
/// <param name="ReferenceVariationChange">Ḡ₀, the mean of G over the first Ts steps.</param>
/// <param name="WindowLength">L(t) of (15), the number of measurements used.</param>
/// <param name="PriorState">The prediction F(t) ẑ(t − 1).</param>
/// <param name="PriorCovariance">P(t/t − 1) of (9).</param>
/// <param name="Innovation">δ(t) at the prediction.</param>
/// <param name="ErrorEnergy">‖e(t)‖², which the gate judges.</param>
/// <param name="RobustScale">σ̄²(t) of (21); null without a gate.</param>
/// <param name="Threshold">ξ²(t), on the scale of the error's energy; null without a gate.</param>
/// <param name="Accepted">q(t) of (25): whether the measurement was used.</param>
/// <param name="WindowInformation">A, the window's part of H̄ᴴΩH̄ in (23).</param>
/// <param name="PosteriorCovariance">P(t) of (11).</param>
/// <param name="State">ẑ(t), equal to the stacked solution (23).</param>
/// <param name="ProcessNoise">Q(t) of (26), for the next step.</param>
/// <param name="MeasurementNoise">R(t) of (27), for the next step.</param>
[PseudoMeasurement("A measurement is used again at every step that it stays in the window, so P understates the error.")]
public sealed record GeneralKfvnmStep(
    [property: Equation(@"\mathbf{x}(t)", "(5)")] Vector<Complex> Snapshot,
    [property: Equation(@"\|\hat e\| = \|\mathbf{z} - \tilde{\mathbf{z}}\|", "(12)")] double Variation,
    [property: Equation(SubspaceTexts.VariationChange, "(14)")] double VariationChange,
    [property: Equation(@"\bar G = \operatorname{mean}_{T_s} G", "(15)")] double MeanVariationChange,
    [property: Equation(@"\bar G_0 = \bar G(T_s)", "(15)")] double ReferenceVariationChange,
    [property: Equation(SubspaceTexts.WindowLength, "(15)")] int WindowLength,
    [property: Equation(@"\mathbf{z}^- = \mathbf{F}\mathbf{z}", "(4)")] Vector<Complex> PriorState,
    [property: Equation(@"\mathbf{P}^- = \mathbf{F}\mathbf{P}\mathbf{F}^H + \mathbf{Q}", "(9)")] Matrix<Complex> PriorCovariance,
    [property: Equation(@"\mathbf{e} = \mathbf{x} - \mathbf{H}\mathbf{z}^-", "(5)")] Vector<Complex> Innovation,
    [property: Equation(@"\|\mathbf{e}\|^2")] double ErrorEnergy,
    [property: Equation(SubspaceTexts.RobustScale, "(21)")] double? RobustScale,
    [property: Equation(SubspaceTexts.Threshold, "(20)")] double? Threshold,
    [property: Equation(SubspaceTexts.Accepted, "(25)")] bool Accepted,
    [property: Equation(@"\mathbf{A} = \sum_{k=t-L+1}^{t} q_k \mathbf{H}_k^H \mathbf{R}_k^{-1} \mathbf{H}_k", "(23)")]
    Matrix<Complex> WindowInformation,
    [property: Equation(@"\mathbf{P} = \bigl((\mathbf{P}^-)^{-1} + \mathbf{A}\bigr)^{-1}", "(11)")] Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"\mathbf{z} = \mathbf{z}^- + \mathbf{P} "
        + @"\sum_k q_k \mathbf{H}_k^H \mathbf{R}_k^{-1} (\mathbf{x}_k - \mathbf{H}_k \mathbf{z}^-)", "(23)")]
    Vector<Complex> State,
    [property: Equation(@"\mathbf{Q} \leftarrow \lambda_w \mathbf{Q} + (1 - \lambda_w) "
        + @"\operatorname{mean} \tilde{\mathbf{w}} \tilde{\mathbf{w}}^H", "(26)")]
    Matrix<Complex> ProcessNoise,
    [property: Equation(@"\mathbf{R} \leftarrow \lambda_\delta \mathbf{R} + (1 - \lambda_\delta) "
        + @"\operatorname{mean} \tilde{\mathbf{d}} \tilde{\mathbf{d}}^H", "(27)")]
    Matrix<Complex> MeasurementNoise);
