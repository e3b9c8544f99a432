using Kbf.Research.Arrays;
using Kbf.Research.Filtering;

namespace Kbf.Research.Tracking;

/// <summary>
/// One block of the covariance-error tracker. The state is the powers, the angles in radians, then the rates in radians per block and
/// the noise power where those are tracked. Everything is in units of the noise power, except the last two fields.
/// After more than one linearisation, C, H and K are those of the last, at xᵢ, and the innovation includes H(xᵢ − x⁻).
/// </summary>
/// <param name="SampleCovariance">Ĉ, from this block.</param>
/// <param name="Accepted">False for a block of digital silence, through which the filter coasts with a gain of zero.</param>
/// <param name="PriorState">x, predicted from the last block.</param>
/// <param name="PriorCovariance">P, its covariance.</param>
/// <param name="Iterations">How often the block was linearised; the paper does it once.</param>
/// <param name="ModelCovariance">C of (2), for the predicted state.</param>
/// <param name="CovarianceError">Ĉ − C, whose norm is (7).</param>
/// <param name="Innovation">
/// e of (18): the real parts of the error's first column, then its imaginary parts but the first. With the full weighting, the N² real
/// numbers of L⁻¹(Ĉ − C)L⁻ᴴ for C = LLᴴ: each column from the diagonal down, with √2 Re and √2 Im of each element below it.
/// </param>
/// <param name="Jacobian">H of (19), the same numbers of ∂C/∂x.</param>
/// <param name="InnovationCovariance">S, the matrix that (21) inverts, with R added; null where it would have over 256 rows.</param>
/// <param name="Gain">K of (21).</param>
/// <param name="State">x after (20), with the powers floored and the angles folded at endfire.</param>
/// <param name="PosteriorCovariance">P after the update.</param>
/// <param name="Directions">The directions, each source in its own place.</param>
/// <param name="DirectionDeviationsDeg">The filter's own standard deviation of each angle.</param>
/// <param name="Powers">The sources' powers, in the data's units.</param>
/// <param name="NoisePower">σ², in the data's units.</param>
public sealed record CovarianceEkfStep(
    [property: Equation(@"\hat{\mathbf C} = \tfrac1K \sum_k \mathbf x_k \mathbf x_k^H")] Matrix<Complex> SampleCovariance,
    [property: Equation(@"\hat{\mathbf C} \ne \mathbf 0")] bool Accepted,
    [property: Equation(@"\mathbf x^- = \mathbf F \mathbf x")] Vector<double> PriorState,
    [property: Equation(@"\mathbf P^- = \mathbf F \mathbf P \mathbf F^T + \mathbf Q")] Matrix<double> PriorCovariance,
    [property: Equation("i")] int Iterations,
    [property: Equation(@"\mathbf C = \sum_s p_s \mathbf a_s \mathbf a_s^H + \sigma^2 \mathbf I", "(2)")] Matrix<Complex> ModelCovariance,
    [property: Equation(@"\hat{\mathbf C} - \mathbf C")] Matrix<Complex> CovarianceError,
    [property: Equation(@"\mathbf e = \operatorname{reals}(\hat{\mathbf C} - \mathbf C)", "(18)")] Vector<double> Innovation,
    [property: Equation(@"\mathbf H = \operatorname{reals}(\partial \mathbf C / \partial \mathbf x)", "(19)")] Matrix<double> Jacobian,
    [property: Equation(@"\mathbf S = \mathbf H \mathbf P^- \mathbf H^T + \mathbf R")] Matrix<double>? InnovationCovariance,
    [property: Equation(@"\mathbf K = \mathbf P^- \mathbf H^T \mathbf S^{-1}", "(21)")] Matrix<double> Gain,
    [property: Equation(@"\mathbf x = \mathbf x^- + \mathbf K \mathbf e", "(20)")] Vector<double> State,
    [property: Equation(@"\mathbf P = (\mathbf I - \mathbf K \mathbf H) \mathbf P^-")] Matrix<double> PosteriorCovariance,
    [property: Equation(@"\theta_s")] IReadOnlyList<Direction> Directions,
    [property: Equation(@"\sqrt{P_{\theta_s \theta_s}}")] Vector<double> DirectionDeviationsDeg,
    [property: Equation(@"p_s")] Vector<double> Powers,
    [property: Equation(@"\sigma^2")] double NoisePower);
