using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>What the extended and the unscented forms share: the measurement model (25).</summary>
internal abstract class MrnckfFilter(Mrnckf settings, Setup setup, SignalModel model) : PenaltyFilter<MrnckfStep>(
    settings.Name, setup, model.Matched, MeasurementCount, new(settings.ConstraintSoftness, settings.Forgetting, settings.ProcessVariance))
{
    protected const int MeasurementCount = 3;

    /// <summary>Φs.</summary>
    protected ReadOnlySpan<Complex> SignalCovariance => model.Covariance;

    /// <summary>T.</summary>
    protected double NormTarget { get; } = NormConstraint.Target(model, settings.NormMargin, settings.Name);

    protected override MrnckfStep ToRecord(PenaltyValues shared, StepTape.Reader own) => new(
        shared.Snapshot, shared.PriorWeights, shared.PriorCovariance, null, null, null, null, null,
        shared.Innovation, shared.OutputPower, shared.InnovationCovariance, shared.Gain, shared.Weights, shared.PosteriorCovariance,
        1 - Blas.QuadraticForm(SignalCovariance, shared.Weights.AsArray()), NormTarget - Blas.SquaredNorm(shared.Weights.AsArray()),
        shared.Output);
}
