using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// One bin of the <see cref="OnlineEnhancer"/>: a Kalman beamformer whose mask decides what it learns from. Snapshots that are not
/// the talker's teach it what to cancel, and those that are give it the transfer function for its constraint.
/// It needs sources that take turns, as speech does in a bin; it is no method for steady sources.
/// </summary>
[Listed("masked-kalman", "Kalman beamformer that learns by masks, for sources that take turns", Told.Toward | Told.Nulls)]
public sealed record MaskedKalman : IAlgorithm<MaskedKalmanStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "Masked Kalman";

    /// <summary>The steps over which the past fades to 1/e.</summary>
    [Setting("memory-steps", "steps over which the past fades to 1/e")]
    public double MemorySteps { get; init => field = Require.Between(value, 8, 1e9); } = 250;

    /// <summary>P₀ is this times I, and P returns to it in silence. A smaller one keeps the weights shorter.</summary>
    [Setting("initial-variance", "P₀ over I; a smaller one keeps the weights shorter")]
    public double InitialVariance { get; init => field = Require.Between(value, 1e-6, 1e6); } = 300;

    /// <summary>For each snapshot, the probability that it is the talker's. By default the filter judges from its own snapshots.</summary>
    public IReadOnlyList<double>? Masks { get; init => field = value?.Select(mask => Require.Between(mask, 0, 1, "A mask")).ToArray(); }

    internal double Fading => Math.Exp(-1 / MemorySteps);

    /// <inheritdoc/>
    public IFilter<MaskedKalmanStep> Start(Setup setup) => new Filter(this, setup);

    private sealed class Filter : FilterBase<MaskedKalmanStep>
    {
        private readonly MaskedKalman settings;
        private readonly Complex[] steering;
        private readonly double[] mask = new double[1];
        private Complex output;

        [FilterState]
        private readonly MaskedKalmanBank bank;

        [FilterState]
        private readonly OnlineMasks judge;

        public Filter(MaskedKalman settings, Setup setup)
            : base(settings.Name, setup.Array.Count)
        {
            Require.That(setup.Toward.Count > 0, $"{settings.Name} needs a direction to listen to: give one with --toward, or in Toward.");
            (this.settings, steering) = (settings, setup.Array.SteeringMatrix([.. setup.Toward, .. setup.Nulls]).ToColumnMajorArray());
            bank = new(settings, 1, SensorCount, setup.Toward.Count);
            judge = new([setup.Array], votingBins: 0, setup.Toward.Count, setup.Nulls.Count);
        }

        public override ReadOnlySpan<Complex> Weights => bank.Weights(0);

        public override Complex? Output => StepNumber == 0 ? null : output;

        protected override void Advance(ReadOnlySpan<Complex> snapshots)
        {
            Require.That(!(StepNumber > settings.Masks?.Count), $"{settings.Name} has no mask for snapshot {StepNumber}.");
            if (settings.Masks is { } given)
                mask[0] = given[StepNumber - 1];
            else
                judge.Step(snapshots, steering, settings.Fading, mask);
            bank.Step(settings, snapshots, steering, mask);
            output = Blas.Dot(Weights, snapshots);
        }

        protected override MaskedKalmanStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
        {
            var prior = bank.Filters.Covariance() * (1 / settings.Fading);
            Advance(snapshots);
            var (posterior, talker) = (bank.Filters.Covariance(), Dense.ToMatrix(bank.TalkerCovariance(0), SensorCount));
            var transfer = talker.Column(0) * (1 / talker[0, 0].Real);
            var unexplained = (posterior * talker).Trace().Real / talker[0, 0].Real - Hermitian.QuadraticForm(posterior, transfer);
            return new(snapshots.ToVector(), mask[0], bank.Powers[0], prior, bank.Variances[0], posterior, talker, transfer,
                Math.Max(0, unexplained), Weights.ToVector(), output);
        }
    }
}
