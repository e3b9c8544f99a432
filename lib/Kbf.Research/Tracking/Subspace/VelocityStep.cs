using Kbf.Research.Arrays;
using Kbf.Research.Filtering;

namespace Kbf.Research.Tracking;

/// <summary>One step of a velocity filter or bank. From the prior to the velocity, a bank shows the values of its leader.</summary>
/// <param name="Snapshot">x(t) of (1), scaled to unit noise power.</param>
/// <param name="Misfits">Each filter's recent log energy outside its prediction; lower is better.</param>
/// <param name="FilterWeights">Each filter's share of the reported subspace.</param>
/// <param name="Leader">The filter with the lowest score, counted from 1.</param>
/// <param name="PriorSubspace">The prediction, made orthonormal.</param>
/// <param name="PriorCovariance">The covariance of a row of [W V] after the prediction.</param>
/// <param name="Projection">y(t), the projection approximation; its transpose is H(t) of (18).</param>
/// <param name="Innovation">e(t), the part of the snapshot that the subspace misses.</param>
/// <param name="ErrorEnergy">‖e(t)‖², which the gate judges.</param>
/// <param name="RobustScale">σ̄²(t) of (21); null without a gate.</param>
/// <param name="Threshold">ξ²(t), on the scale of the error's energy; null without a gate.</param>
/// <param name="Accepted">q(t) of (25): whether the measurement was used.</param>
/// <param name="Gain">g(t), with h = [y; 0] and unit noise power.</param>
/// <param name="PosteriorCovariance">The covariance of a row of [W V] after the update.</param>
/// <param name="Velocity">V(t), the change of W in one step.</param>
/// <param name="Subspace">The reported basis: the leader's W, projected by each filter and averaged.</param>
/// <param name="Directions">By ESPRIT, in rising order; null where they are not resolved or the array does not suit ESPRIT.</param>
[PseudoMeasurement(SubspaceTexts.WhyPseudoMeasurement)]
public sealed record VelocityStep(
    [property: Equation(@"\mathbf{x}(t)", "(1)")] Vector<Complex> Snapshot,
    [property: Equation(@"s_k \leftarrow \mu s_k + \ln \|\mathbf{e}_k\|^2")] Vector<double> Misfits,
    [property: Equation(@"p_k \propto \exp(-(N - r)\, s_k)")] Vector<double> FilterWeights,
    [property: Equation(@"\arg\min_k s_k")] int Leader,
    [property: Equation(@"\mathbf{W}^- = \operatorname{orth}(\mathbf{W} + \mathbf{V})")] Matrix<Complex> PriorSubspace,
    [property: Equation(@"\mathbf{P}^- = \mathbf{F}\mathbf{P}\mathbf{F}^H + \operatorname{diag}(\mathbf{0}, \sigma_v^2 \mathbf{I})")]
    Matrix<Complex> PriorCovariance,
    [property: Equation(@"\mathbf{y} = \mathbf{W}^H \mathbf{x}", "(18)")] Vector<Complex> Projection,
    [property: Equation(@"\mathbf{e} = \mathbf{x} - \mathbf{W}\mathbf{y}")] Vector<Complex> Innovation,
    [property: Equation(@"\|\mathbf{e}\|^2")] double ErrorEnergy,
    [property: Equation(SubspaceTexts.RobustScale, "(21)")] double? RobustScale,
    [property: Equation(SubspaceTexts.Threshold, "(20)")] double? Threshold,
    [property: Equation(SubspaceTexts.Accepted, "(25)")] bool Accepted,
    [property: Equation(@"\mathbf{g} = q\,\mathbf{P}^- \mathbf{h} / (1 + \mathbf{h}^H \mathbf{P}^- \mathbf{h})")] Vector<Complex> Gain,
    [property: Equation(@"\mathbf{P} = \mathbf{P}^- - \mathbf{g}\,\mathbf{h}^H \mathbf{P}^-")] Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"[\mathbf{W}\ \mathbf{V}] \leftarrow [\mathbf{W}^-\ \mathbf{V}] + \mathbf{e}\,\mathbf{g}^H")]
    Matrix<Complex> Velocity,
    [property: Equation(@"\sum_k p_k \mathbf{W}_k \mathbf{W}_k^H \mathbf{W}_{\text{leader}}")] Matrix<Complex> Subspace,
    [property: Equation(SubspaceTexts.Esprit)] IReadOnlyList<Direction>? Directions);
