using Kbf.Research.Arrays;
using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>One step of Lam and Singer's Bayesian beamformer, or of their Kalman estimator, which has one candidate.</summary>
/// <param name="Snapshot">xₖ.</param>
/// <param name="Candidates">θᵢ, in the order of every vector over candidates here.</param>
/// <param name="InverseCovariance">The inverse of the loaded sample covariance, (32); Σv⁻¹ with known statistics.</param>
/// <param name="CandidateWeights">w(θᵢ) of (13) and (14), a column for each candidate.</param>
/// <param name="CandidatePowers">The power that each beam passes: the terms of (34); 1/β(θᵢ) with known statistics.</param>
/// <param name="DrivingPower">σu² of (34), from the previous posterior.</param>
/// <param name="NoisePower">σw², the smallest eigenvalue of the loaded sample covariance.</param>
/// <param name="Precision">β, the reciprocal of the noise power in a beam: N/σw², or (11) for a known Kalman estimator.</param>
/// <param name="Sharpness">γ of (26), which sets how fast the posterior converges.</param>
/// <param name="Difference">Δₖ of (23).</param>
/// <param name="LogLikelihoods">The exponents of (24): each candidate's log-likelihood, up to a common constant.</param>
/// <param name="Posterior">p(θᵢ | Xₖ) of (24).</param>
/// <param name="CandidateOutputs">w(θᵢ)ᴴxₖ.</param>
/// <param name="Weights">The beams mixed by the posterior, (18). The output is this beam's after the Kalman filter.</param>
/// <param name="Prediction">b ŝ[k−1].</param>
/// <param name="PriorCovariance">eₖ² of (12), the prediction's variance.</param>
/// <param name="Innovation">The mixed beam's output less the prediction.</param>
/// <param name="InnovationCovariance">The innovation's variance under the model.</param>
/// <param name="Gain">The share of the innovation that (27) takes.</param>
/// <param name="PosteriorCovariance">The output's error variance under the model.</param>
/// <param name="Output">ŝ[k] of (27).</param>
public sealed record BayesianStep(
    [property: Equation(@"\mathbf x_k", "(4)")] Vector<Complex> Snapshot,
    [property: Equation(@"\theta_i")] IReadOnlyList<Direction> Candidates,
    [property: Equation(@"\hat\Sigma_k^{-1} = k (\textstyle\sum_{n \le k} \mathbf x_n \mathbf x_n^H + \sigma_{DL}^2 I)^{-1}", "(32)")]
    Matrix<Complex> InverseCovariance,
    [property: Equation(@"\mathbf w_i = \hat\Sigma_k^{-1} \mathbf a_i / \mathbf a_i^H \hat\Sigma_k^{-1} \mathbf a_i", "(14)")]
    Matrix<Complex> CandidateWeights,
    [property: Equation(@"P_i = 1 / \mathbf a_i^H \hat\Sigma_k^{-1} \mathbf a_i", "(34)")] Vector<double> CandidatePowers,
    [property: Equation(@"\sigma_u^2 = (1 - |b|^2) \textstyle\sum_i p_{k-1,i} P_i", "(34)")] double DrivingPower,
    [property: Equation(@"\sigma_w^2 = 1 / \lambda_{\max}(\hat\Sigma_k^{-1})")] double NoisePower,
    [property: Equation(@"\beta \approx N / \sigma_w^2", "(11)")] double Precision,
    [property: Equation(@"\gamma = \frac{1}{1 + |b|^2} \frac{\sigma_u^2 \beta^2}{1 + |b|^2 + \sigma_u^2 \beta}", "(26)")] double Sharpness,
    [property: Equation(@"\Delta_k = \mathbf x_k - b \mathbf x_{k-1}", "(23)")] Vector<Complex> Difference,
    [property: Equation(@"\ell_i = \gamma |\mathbf w_i^H \Delta_k|^2", "(24)")] Vector<double> LogLikelihoods,
    [property: Equation(@"p_{k,i} \propto p_{k-1,i} \exp \ell_i", "(24)")] Vector<double> Posterior,
    [property: Equation(@"\mathbf w_i^H \mathbf x_k", "(18)")] Vector<Complex> CandidateOutputs,
    [property: Equation(@"\mathbf w = \textstyle\sum_i p_{k,i} \mathbf w_i", "(18)")] Vector<Complex> Weights,
    [property: Equation(@"b \hat s_{k-1}", "(27)")] Complex Prediction,
    [property: Equation(@"e_k^2 = |b|^2 v_{k-1} + \sigma_u^2", "(12)")] double PriorCovariance,
    [property: Equation(@"\nu_k = \mathbf w^H \mathbf x_k - b \hat s_{k-1}", "(27)")] Complex Innovation,
    [property: Equation(@"e_k^2 + 1 / \beta")] double InnovationCovariance,
    [property: Equation(@"g_k = \beta e_k^2 / (1 + \beta e_k^2)", "(27)")] double Gain,
    [property: Equation(@"v_k = e_k^2 / (1 + \beta e_k^2)", "(12)")] double PosteriorCovariance,
    [property: Equation(@"\hat s_k = b \hat s_{k-1} + g_k \nu_k", "(27)")] Complex Output);
