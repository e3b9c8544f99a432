using Kbf.Research.Arrays;
using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>One step of the <see cref="BayesianBank"/>. Equation numbers are Lam and Singer's.</summary>
/// <param name="Snapshot">xₖ.</param>
/// <param name="Candidates">θᵢ, in the order of every vector over candidates here.</param>
/// <param name="SignalPower">σs², the fitted power inside the sector.</param>
/// <param name="NoisePower">σw², the fitted white noise.</param>
/// <param name="InterferenceCovariance">Σv, from the noise and the fitted power outside the sector.</param>
/// <param name="CandidateWeights">w(θᵢ) of (13), a column for each candidate.</param>
/// <param name="CandidateOutputs">zᵢ, each beam's output.</param>
/// <param name="BeamNoisePowers">1/β(θᵢ) of (11), the interference and noise left in each beam.</param>
/// <param name="CandidatePriorCovariances">eₖ² of (12) for each filter; at the first step, σs².</param>
/// <param name="CandidateInnovations">Each beam's output less its own filter's prediction.</param>
/// <param name="LogLikelihoods">The logarithm of each candidate's likelihood in (19), less that of no signal.</param>
/// <param name="Posterior">p(θᵢ | Xₖ) of (19).</param>
/// <param name="CandidateGains">Each filter's gain in (10).</param>
/// <param name="CandidateEstimates">Each filter's estimate, (10).</param>
/// <param name="Weights">The beams mixed by the posterior.</param>
/// <param name="Output">ŝ[k] of (15).</param>
public sealed record BayesianBankStep(
    [property: Equation(@"\mathbf x_k", "(4)")] Vector<Complex> Snapshot,
    [property: Equation(@"\theta_i")] IReadOnlyList<Direction> Candidates,
    [property: Equation(@"\sigma_s^2 = \textstyle\sum_{g \in \text{sector}} P_g")] double SignalPower,
    [property: Equation(@"\sigma_w^2")] double NoisePower,
    [property: Equation(@"\Sigma_v = \sigma_w^2 I + \textstyle\sum_{g \notin \text{sector}} P_g \mathbf a_g \mathbf a_g^H")]
    Matrix<Complex> InterferenceCovariance,
    [property: Equation(@"\mathbf w_i = \Sigma_v^{-1} \mathbf a_i / \beta_i", "(13)")] Matrix<Complex> CandidateWeights,
    [property: Equation(@"z_i = \mathbf w_i^H \mathbf x_k")] Vector<Complex> CandidateOutputs,
    [property: Equation(@"1 / \beta_i = 1 / \mathbf a_i^H \Sigma_v^{-1} \mathbf a_i", "(11)")] Vector<double> BeamNoisePowers,
    [property: Equation(@"e_i^2 = |b|^2 v_{k-1,i} + (1 - |b|^2) \sigma_s^2", "(12)")] Vector<double> CandidatePriorCovariances,
    [property: Equation(@"\nu_i = z_i - b \hat s_{k-1,i}")] Vector<Complex> CandidateInnovations,
    [property: Equation(@"\ell_i = \beta_i |z_i|^2 - \frac{\beta_i |\nu_i|^2}{1 + \beta_i e_i^2} - \ln(1 + \beta_i e_i^2)", "(19)")]
    Vector<double> LogLikelihoods,
    [property: Equation(@"p_{k,i} \propto p_{k-1,i} \exp \ell_i", "(19)")] Vector<double> Posterior,
    [property: Equation(@"g_i = \beta_i e_i^2 / (1 + \beta_i e_i^2)", "(10)")] Vector<double> CandidateGains,
    [property: Equation(@"\hat s_{k,i} = b \hat s_{k-1,i} + g_i \nu_i", "(10)")] Vector<Complex> CandidateEstimates,
    [property: Equation(@"\mathbf w = \textstyle\sum_i p_{k,i} \mathbf w_i")] Vector<Complex> Weights,
    [property: Equation(@"\hat s_k = \textstyle\sum_i p_{k,i} \hat s_{k,i}", "(15)")] Complex Output);
