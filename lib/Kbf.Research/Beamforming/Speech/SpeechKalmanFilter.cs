using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary><see cref="SpeechKalman"/> on narrowband snapshots: a bank of one filter.</summary>
internal sealed class SpeechKalmanFilter : FilterBase<SpeechKalmanStep>
{
    private readonly SpeechKalman settings;
    private readonly Complex[] weights;

    [FilterState]
    private readonly SpeechKalmanBank bank;

    public SpeechKalmanFilter(SpeechKalman settings, Setup setup)
        : base(settings.Name, setup.Array.Count)
    {
        (this.settings, weights) = (settings, new Complex[SensorCount]);
        bank = new(settings, 1, SensorCount, setup.Toward.Count, setup.Nulls.Count);
        bank.Steer(0, LinearConstraints.For(setup, null).Vectors.AsColumnMajorArray());
    }

    public override ReadOnlySpan<Complex> Weights
    {
        get
        {
            bank.Filters.Weights.Get(0, weights);
            return weights;
        }
    }

    public override Complex? Output => StepNumber == 0 ? null : LastOutput;

    private Complex LastOutput => new(bank.Outputs.All[0], bank.Outputs.All[1]);

    protected override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        bank.Snapshots.Set(0, snapshots);
        bank.Predict(settings, StepNumber);
        bank.Update(settings, StepNumber);
    }

    protected override SpeechKalmanStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        bank.Snapshots.Set(0, snapshots);
        bank.Predict(settings, StepNumber);
        var (z, priorWeights, prior) = (snapshots.ToVector(), Weights.ToVector(), bank.Filters.Covariance());
        var innovation = -Complex.Conjugate(LastOutput);
        bank.Update(settings, StepNumber);
        var cross = prior * z;
        var s = z.ConjugateDotProduct(cross).Real + bank.Variances[0];
        return new(z, priorWeights, prior, bank.Powers[0], innovation, bank.Variances[0], s, cross * (1 / s),
            Weights.ToVector(), bank.Filters.Covariance(), LastOutput);
    }
}
