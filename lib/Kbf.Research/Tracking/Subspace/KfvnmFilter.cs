using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>Table I: KFVNM on every row of W, with F = I and the observation matrix (18).</summary>
internal sealed class KfvnmFilter : SubspaceFilter<KfvnmStep>
{
    private readonly KfvnmSettings settings;
    private readonly ImpulseGate? gate;
    private readonly Projection projection;
    private readonly Complex[] residual, priorCovariance;

    [FilterState]
    private readonly KfvnmCore core;

    [FilterState]
    private readonly AdaptiveCovariance measurementNoise;

    [FilterState]
    private readonly RobustScale? scale;

    // q / R of the newest snapshot.
    private double weight;

    public KfvnmFilter(string name, Setup setup, KfvnmSettings settings, ImpulseGate? gate)
        : base(name, setup)
    {
        (this.settings, this.gate, projection, residual) = (settings, gate, new(SensorCount, Rank), new Complex[SensorCount]);
        priorCovariance = new Complex[Rank * Rank];
        var start = new Complex[SensorCount * Rank];
        Projection.SetStart(start, SensorCount);
        core = new(start, SensorCount,
            KfvnmCore.Identity(Rank, settings.InitialVariance), KfvnmCore.Identity(Rank, settings.InitialProcessNoise), settings);
        measurementNoise = new(1, settings.MeasurementNoiseWindow, [settings.InitialMeasurementNoise]);
        scale = gate is null ? null : new(gate.MedianLength);
    }

    public override ReadOnlySpan<Complex> Subspace => core.State;

    protected override bool TryTrack()
    {
        core.Window.Update(Subspace, StepNumber, settings);

        // A long gap must not take P past its start. A gain near 1 leaves no residual, so (27) takes R to 0, which keeps the gain there.
        if (!IsGap || Blas.SquaredNorm(core.Covariance) < Rank * settings.InitialVariance * settings.InitialVariance)
            core.AddProcessNoise();
        core.Covariance.CopyTo(priorCovariance);
        projection.Split(Snapshot, Subspace);
        if (!double.IsFinite(projection.Energy))
            return false;
        var accepted = Accepts(projection.Energy, scale, gate);

        weight = accepted ? 1 / measurementNoise.Value[0].Real : 0;
        var terms = core.AddTerms();
        Blas.AddOuterProduct(terms, weight, Snapshot, projection.Coordinates);
        Blas.AddOuterProduct(terms[Subspace.Length..], weight, projection.Coordinates, projection.Coordinates);
        if (!core.TryUpdate(accepted, settings))
            return false;

        if (accepted)
        {
            measurementNoise.AddSample()[0] = projection.Subtract(Snapshot, Subspace, residual) / SensorCount;
            measurementNoise.Update(settings.MeasurementNoiseForgetting, KfvnmCore.LeastMeasurementNoise * settings.InitialMeasurementNoise); // (27)
        }
        else
        {
            measurementNoise.Skip();
        }
        return true;
    }

    protected override KfvnmStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        var priorSubspace = Subspace.ToMatrix(SensorCount);
        Advance(snapshots);

        var gain = new Complex[Rank];
        Blas.Multiply(gain, core.Covariance, projection.Coordinates);
        Blas.Scale(gain, weight, gain);
        var sums = core.WindowSums();
        var window = core.Window;
        return new(Snapshot.ToVector(), priorSubspace, window.Variation, window.Change, window.MeanChange, window.ReferenceChange, window.Length,
            projection.Coordinates.ToVector(), projection.Residual.ToVector(), projection.Energy, scale?.Variance, scale?.Threshold, weight > 0,
            Dense.ToMatrix(priorCovariance, Rank), sums[Subspace.Length..].ToMatrix(Rank), sums[..Subspace.Length].ToMatrix(SensorCount),
            Dense.ToMatrix(core.Covariance, Rank), Vector<Complex>.Build.Dense(gain), Subspace.ToMatrix(SensorCount),
            core.ProcessNoise.Value.ToMatrix(Rank), measurementNoise.Value[0].Real, CopyDirections());
    }
}
