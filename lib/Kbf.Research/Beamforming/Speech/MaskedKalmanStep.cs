using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>One step of <see cref="MaskedKalman"/>. λ is the share of the past that a step keeps.</summary>
/// <param name="Snapshot">z.</param>
/// <param name="Mask">μ, the probability that the snapshot is the talker's.</param>
/// <param name="MeanPower">The mean power at a sensor over the snapshots so far that were not zero.</param>
/// <param name="PriorCovariance">P after fading.</param>
/// <param name="MeasurementVariance">σr² of the measurement 0 = zᴴw: huge for the talker's snapshots, which are then ignored.</param>
/// <param name="PosteriorCovariance">P after that measurement, and after 0 = wₘ for one sensor m in turn, which restores the prior.</param>
/// <param name="TalkerCovariance">Φs, which includes a little of the plane wave a.</param>
/// <param name="TransferFunction">h, relative to the first sensor.</param>
/// <param name="ConstraintVariance">σc², the part of the talker that h does not explain.</param>
/// <param name="Weights">w after measuring 1 = hᴴw.</param>
/// <param name="Output">y.</param>
[PseudoMeasurement("The filter is told that its output is 0 and its response to the talker is 1; neither is measured.")]
public sealed record MaskedKalmanStep(
    [property: Equation(@"\mathbf z")] Vector<Complex> Snapshot,
    [property: Equation(@"\mu = \Pr(\text{talker} \mid \mathbf z)")] double Mask,
    [property: Equation(@"\bar p = \operatorname{mean} \|\mathbf z\|^2 / M")] double MeanPower,
    [property: Equation(@"\mathbf P^- = \mathbf P / \lambda")] Matrix<Complex> PriorCovariance,
    [property: Equation(@"\sigma_r^2 = \bar p / (1 - \mu)")] double MeasurementVariance,
    [property: Equation(@"\mathbf P^{-1} = (\mathbf P^-)^{-1} + \mathbf z \mathbf z^H / \sigma_r^2"
        + @" + M (1 - \lambda) \mathbf e_m \mathbf e_m^T / p_0")]
    Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"\Phi_s = \lambda \Phi_s + \mu \mathbf z \mathbf z^H / \bar p + 0.1 (1 - \lambda) \mathbf a \mathbf a^H")]
    Matrix<Complex> TalkerCovariance,
    [property: Equation(@"\mathbf h = \Phi_s \mathbf e_1 / \Phi_{s,11}")] Vector<Complex> TransferFunction,
    [property: Equation(@"\sigma_c^2 = \operatorname{tr}(\mathbf P \Phi_s) / \Phi_{s,11} - \mathbf h^H \mathbf P \mathbf h")]
    double ConstraintVariance,
    [property: Equation(@"\mathbf w = \mathbf P \mathbf h / (\mathbf h^H \mathbf P \mathbf h + \sigma_c^2)")] Vector<Complex> Weights,
    [property: Equation(@"y = \mathbf w^H \mathbf z")] Complex Output);
