using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>Velocity filters side by side behind one gate; a single filter is a bank of one.</summary>
internal sealed class VelocityBankFilter : SubspaceFilter<VelocityStep>
{
    // Keeps the logarithm finite in silence; the noise power is 1.
    private const double LeastEnergy = 1e-12;

    private readonly double[] processVariances, weights;
    private readonly ImpulseGate gate;
    private readonly double memory;
    private readonly bool blend;
    private readonly Complex[] blended;

    [FilterState]
    private readonly VelocityModel[] models;

    [FilterState]
    private readonly double[] scores;

    [FilterState]
    private readonly RobustScale scale;

    [FilterState]
    private int leader;

    private bool accepted;

    // Set only during a recorded step.
    private StepTape? recording;

    public VelocityBankFilter(string name, Setup setup, double[] processVariances, ImpulseGate gate, double memory, bool blend)
        : base(name, setup)
    {
        (this.processVariances, this.gate, this.memory, this.blend) = (processVariances, gate, memory, blend);
        models = Array.ConvertAll(processVariances, _ => new VelocityModel(SensorCount, Rank));
        (scores, weights, blended) = (new double[models.Length], new double[models.Length], new Complex[SensorCount * Rank]);
        scale = new(gate.MedianLength);
    }

    public override ReadOnlySpan<Complex> Subspace => blend ? Blend() : models[leader].Subspace;

    public override VelocityStep Read(StepTape.Reader tape)
    {
        var (n, r, count) = (SensorCount, Rank, models.Length);
        Matrix<Complex> priorSubspace = tape.Matrix(n, r), prior = tape.Matrix(2 * r, 2 * r);
        var (energy, variance, threshold, verdict) = tape.FourReals();
        var step = new VelocityStep(
            tape.Vector(n), tape.Reals(count).ToVector(), tape.Reals(count).ToVector(), (int)tape.Reals(1)[0] + 1, priorSubspace, prior,
            tape.Vector(r), tape.Vector(n), energy, variance, threshold, verdict > 0, tape.Vector(2 * r), tape.Matrix(2 * r, 2 * r),
            tape.Matrix(n, r), tape.Matrix(n, r), null);
        return step with { Directions = DirectionsOf(step.Subspace) };
    }

    protected override bool TryTrack()
    {
        for (var k = 0; k < models.Length; k++)
        {
            if (!models[k].TryPredict(processVariances[k], Snapshot))
                return false;

            // The logarithm makes the score a likelihood with unknown noise power, in which an impulse favours no filter.
            scores[k] = memory * scores[k] + Math.Log(Math.Max(models[k].Projection.Energy, LeastEnergy));
        }
        leader = 0;
        for (var k = 1; k < models.Length; k++)
            leader = scores[k] < scores[leader] ? k : leader;
        accepted = Accepts(models[leader].Projection.Energy, scale, gate);
        recording?.Put(models[leader].Subspace);
        recording?.Put(models[leader].Covariance);

        var sound = true;
        foreach (var model in models)
            sound &= model.TryUpdate(accepted);
        return sound;
    }

    protected override void AdvanceOnto(StepTape tape, ReadOnlySpan<Complex> snapshots)
    {
        recording = tape;
        Advance(snapshots);
        recording = null;
        var model = models[leader];
        tape.Put(model.Projection.Energy, scale.Variance, scale.Threshold, accepted ? 1 : 0);
        tape.Put(Snapshot);
        tape.Put(scores);
        tape.Put(FilterWeights());
        tape.Put(leader);
        model.Projection.PutOn(tape);
        model.GetGain(tape.Reserve(2 * Rank));
        tape.Put(model.Covariance);
        tape.Put(model.Velocity);
        tape.Put(Subspace);
    }

    private ReadOnlySpan<double> FilterWeights()
    {
        var sum = 0.0;
        for (var k = 0; k < weights.Length; k++)
            sum += weights[k] = k == leader ? 1 : blend ? Math.Exp((SensorCount - Rank) * (scores[leader] - scores[k])) : 0;
        for (var k = 0; k < weights.Length; k++)
            weights[k] /= sum;
        return weights;
    }

    // Each filter has a basis of its own, so the bases cannot be averaged. Their projections of one basis can.
    private Complex[] Blend()
    {
        var shares = FilterWeights();
        blended.AsSpan().Clear();
        for (var k = 0; k < models.Length; k++)
        {
            Span<Complex> basis = models[k].Subspace, reference = models[leader].Subspace;
            for (var j = 0; j < blended.Length; j += SensorCount)
            {
                for (var i = 0; i < basis.Length; i += SensorCount)
                {
                    var column = basis.Slice(i, SensorCount);
                    Blas.AddScaled(blended.AsSpan(j, SensorCount), shares[k] * Blas.Dot(column, reference.Slice(j, SensorCount)), column);
                }
            }
        }
        return blended;
    }
}
