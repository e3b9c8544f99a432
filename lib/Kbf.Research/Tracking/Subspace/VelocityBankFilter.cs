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
    private bool recording;
    private (Matrix<Complex> Subspace, Matrix<Complex> Covariance) prior;

    public VelocityBankFilter(string name, Setup setup, double[] processVariances, ImpulseGate gate, double memory, bool blend)
        : base(name, setup)
    {
        (this.processVariances, this.gate, this.memory, this.blend) = (processVariances, gate, memory, blend);
        models = Array.ConvertAll(processVariances, _ => new VelocityModel(SensorCount, Rank));
        (scores, weights, blended) = (new double[models.Length], new double[models.Length], new Complex[SensorCount * Rank]);
        scale = new(gate.MedianLength);
    }

    public override ReadOnlySpan<Complex> Subspace => blend ? Blend() : models[leader].Subspace;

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
        if (recording)
            prior = (Dense.ToMatrix(models[leader].Subspace, SensorCount), models[leader].Covariance.ToMatrix(2 * Rank));

        var sound = true;
        foreach (var model in models)
            sound &= model.TryUpdate(accepted);
        return sound;
    }

    protected override VelocityStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        recording = true;
        Advance(snapshots);
        recording = false;
        var (model, projection) = (models[leader], models[leader].Projection);
        return new(Snapshot.ToVector(), Dense.ToVector(scores), FilterWeights().ToVector(), leader + 1, prior.Subspace, prior.Covariance,
            projection.Coordinates.ToVector(), projection.Residual.ToVector(), projection.Energy, scale.Variance, scale.Threshold, accepted,
            model.Gain(), model.Covariance.ToMatrix(2 * Rank), Dense.ToMatrix(model.Velocity, SensorCount), Subspace.ToMatrix(SensorCount),
            CopyDirections());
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
