using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>One step of <see cref="SpeechKalman"/>, whose one measurement on the data is 0 = zᴴw + noise.</summary>
/// <param name="Snapshot">z.</param>
/// <param name="PriorWeights">w after the prediction and the constraints.</param>
/// <param name="PriorCovariance">P after the prediction and the constraints.</param>
/// <param name="MeanPower">The mean power at a sensor over the snapshots so far that were not zero.</param>
/// <param name="Innovation">e.</param>
/// <param name="MeasurementVariance">σr².</param>
/// <param name="InnovationCovariance">s.</param>
/// <param name="Gain">k.</param>
/// <param name="Weights">w.</param>
/// <param name="PosteriorCovariance">P.</param>
/// <param name="Output">y.</param>
[PseudoMeasurement("The filter is told that its output is 0, with a variance taken from the innovation itself.")]
public sealed record SpeechKalmanStep(
    [property: Equation(@"\mathbf z")] Vector<Complex> Snapshot,
    [property: Equation(@"\mathbf w^- : \gamma \mathbf w \text{, then } \mathbf g = \mathbf H^H \mathbf w")] Vector<Complex> PriorWeights,
    [property: Equation(@"\mathbf P^- : \gamma^2 \mathbf P + \sigma_w^2 \mathbf I \text{, then the constraints}")]
    Matrix<Complex> PriorCovariance,
    [property: Equation(@"\bar p = \operatorname{mean} \|\mathbf z\|^2 / M")] double MeanPower,
    [property: Equation(@"e = -\mathbf z^H \mathbf w^-")] Complex Innovation,
    [property: Equation(@"\sigma_r^2 = |e|^2 + \text{floor} \cdot \bar p")] double MeasurementVariance,
    [property: Equation(@"s = \mathbf z^H \mathbf P^- \mathbf z + \sigma_r^2")] double InnovationCovariance,
    [property: Equation(@"\mathbf k = \mathbf P^- \mathbf z / s")] Vector<Complex> Gain,
    [property: Equation(@"\mathbf w = \mathbf w^- + \mathbf k e")] Vector<Complex> Weights,
    [property: Equation(@"\mathbf P = \mathbf P^- - s \mathbf k \mathbf k^H")] Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"y = \mathbf w^H \mathbf z")] Complex Output);
