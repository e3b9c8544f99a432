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

    public override KfvnmStep Read(StepTape.Reader tape)
    {
        var (n, r) = (SensorCount, Rank);
        var (priorSubspace, snapshot, y, e) = (tape.Matrix(n, r), tape.Vector(n), tape.Vector(r), tape.Vector(n));
        var (variation, change, meanChange, referenceChange) = tape.FourReals();
        var (energy, variance, threshold, usedWeight) = tape.FourReals();
        var lengthAndNoise = tape.Reals(2);
        var sums = tape.Values((n + r) * r);
        Matrix<Complex> prior = tape.Matrix(r, r), posterior = tape.Matrix(r, r), basis = tape.Matrix(n, r), drift = tape.Matrix(r, r);
        return new(snapshot, priorSubspace, variation, change, meanChange, referenceChange, (int)lengthAndNoise[0], y, e, energy,
            gate is null ? null : variance, gate is null ? null : threshold, usedWeight > 0, prior, sums[(n * r)..].ToMatrix(r),
            sums[..(n * r)].ToMatrix(n), posterior, posterior * y * usedWeight, basis, drift, lengthAndNoise[1], DirectionsOf(basis));
    }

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
            var least = KfvnmCore.LeastMeasurementNoise * settings.InitialMeasurementNoise;
            measurementNoise.Update(settings.MeasurementNoiseForgetting, least); // (27)
        }
        else
        {
            measurementNoise.Skip();
        }
        return true;
    }

    protected override void AdvanceOnto(StepTape tape, ReadOnlySpan<Complex> snapshots)
    {
        tape.Put(Subspace);
        Advance(snapshots);
        tape.Put(Snapshot);
        projection.PutOn(tape);
        tape.Put(core.Window.Variation, core.Window.Change, core.Window.MeanChange, core.Window.ReferenceChange);
        tape.Put(projection.Energy, scale?.Variance ?? 0, scale?.Threshold ?? 0, weight);
        tape.Put(core.Window.Length, measurementNoise.Value[0].Real);
        tape.Put(core.WindowSums);
        tape.Put(priorCovariance);
        tape.Put(core.Covariance);
        tape.Put(Subspace);
        tape.Put(core.ProcessNoise.Value);
    }
}
