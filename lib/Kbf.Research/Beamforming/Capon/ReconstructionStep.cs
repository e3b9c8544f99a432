using Kbf.Research.Arrays;
using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>One step of a <see cref="Reconstruction"/>. Powers are in units of the noise power.</summary>
/// <param name="Snapshot">x, divided by the root of the noise power.</param>
/// <param name="InverseCovariance">P, the inverse of the sum of xxᴴ over n snapshots with I added.</param>
/// <param name="SpectrumDirectionsDeg">The G directions of the spectrum, in degrees from broadside or of azimuth.</param>
/// <param name="Spectrum">The Capon spectrum. In the recursive form a value is up to 15 steps old, and 0 before its first turn.</param>
/// <param name="InterferenceCovariance">C, rebuilt from the spectrum outside the sector and the noise.</param>
/// <param name="Candidates">The centres that the source may have.</param>
/// <param name="Scores">For each candidate, about how many times more power the data has there than C explains.</param>
/// <param name="Directions">The one candidate with the highest score.</param>
/// <param name="Weights">w, with wᴴΦs w = 1 for that candidate's Φs.</param>
/// <param name="Output">y, in the data's units.</param>
public sealed record ReconstructionStep(
    [property: Equation(@"\mathbf x_k / \sigma_n")] Vector<Complex> Snapshot,
    [property: Equation(@"\mathbf P = (\mathbf I + \textstyle\sum_i \mathbf x_i \mathbf x_i^H)^{-1}")] Matrix<Complex> InverseCovariance,
    [property: Equation(@"\theta_1 \dots \theta_G")] Vector<double> SpectrumDirectionsDeg,
    [property: Equation(@"p_g = 1 / (n \, \mathbf a_g^H \mathbf P \mathbf a_g)")] Vector<double> Spectrum,
    [property: Equation(@"\mathbf C = \mathbf I + \tfrac MG \textstyle\sum_{g \notin \text{sector}} p_g \mathbf a_g \mathbf a_g^H")]
    Matrix<Complex> InterferenceCovariance,
    [property: Equation(@"\theta_c")] IReadOnlyList<Direction> Candidates,
    [property: Equation(@"s_c = \operatorname{tr} \mathbf C^{-1} \mathbf\Phi_c \,/\, (n \operatorname{tr} \mathbf P \mathbf\Phi_c)")]
    Vector<double> Scores,
    [property: Equation(@"\hat c = \arg\max_c s_c")] IReadOnlyList<Direction> Directions,
    [property: Equation(@"\mathbf w \propto \mathbf C^{-1} \mathbf\Phi_{\hat c} \mathbf w")] Vector<Complex> Weights,
    [property: Equation(@"y = \mathbf w^H \mathbf x_k")] Complex Output);
