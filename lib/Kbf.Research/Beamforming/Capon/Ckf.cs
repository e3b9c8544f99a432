using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>Chen and Chiang's constrained Kalman filter, as Hu and Lee describe it: a point source and no norm constraint.</summary>
[Listed("ckf", "Constrained Kalman filter for a point source (Hu and Lee)", Told.Toward | Told.NoisePower)]
public sealed record Ckf : IAlgorithm<CkfStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "CKF";

    /// <summary>κ of (60): a constraint's variance as a share of the output power.</summary>
    [Setting("constraint-softness", "κ, the variance of a constraint over the output power")]
    public double ConstraintSoftness { get; init => field = Require.Between(value, 1e-10, 1); } = 1e-5;

    /// <summary>α of (61).</summary>
    [Setting("forgetting", "α, the forgetting factor of the estimated output power")]
    public double Forgetting { get; init => field = PenaltySettings.CheckedForgetting(value); } = 0.9;

    /// <summary>σ₀² of (29); above 0 the weights can follow a changing scene.</summary>
    [Setting("process-variance", "σ₀², the variance of the weights' random walk in one step")]
    public double ProcessVariance { get; init => field = Require.Between(value, 0, 1); }

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => CaponSetup.WithNoisePower(data);

    /// <inheritdoc/>
    public IFilter<CkfStep> Start(Setup setup) => new Filter(this, setup, setup.Array.Steering(CaponSetup.Look(setup, Name)));

    private sealed class Filter(Ckf settings, Setup setup, Vector<Complex> steering) : PenaltyFilter<CkfStep>(
        settings.Name, setup, (steering / steering.Count).ToArray(), measurementCount: 2,
        new(settings.ConstraintSoftness, settings.Forgetting, settings.ProcessVariance))
    {
        private readonly Complex[] jacobianAdjoint = [.. new Complex[steering.Count], .. steering];

        protected override void PredictMeasurement(Span<Complex> innovation)
        {
            Snapshot.CopyTo(jacobianAdjoint);
            innovation[0] = -Blas.Dot(Snapshot, Weights);
            innovation[1] = DistortionResidual(Weights);
            Update.Project(Covariance, jacobianAdjoint);
        }

        protected override void PutOwnValues(StepTape tape) => tape.Put(jacobianAdjoint);

        protected override CkfStep ToRecord(PenaltyValues shared, StepTape.Reader own) => new(
            shared.Snapshot, shared.PriorWeights, shared.PriorCovariance, own.Matrix(SensorCount, 2).ConjugateTranspose(),
            shared.Innovation, shared.OutputPower, shared.InnovationCovariance, shared.Gain, shared.Weights, shared.PosteriorCovariance,
            DistortionResidual(shared.Weights.AsArray()), shared.Output);

        private Complex DistortionResidual(ReadOnlySpan<Complex> weights) => 1 - Blas.Dot(jacobianAdjoint.AsSpan(SensorCount), weights);
    }
}
