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
    [Setting("memory", "steps over which the past fades to 1/e")]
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

        public override Complex? Output => output;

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
    [property: Equation(@"\mathbf P^{-1} = (\mathbf P^-)^{-1} + \mathbf z \mathbf z^H / \sigma_r^2 + M (1 - \lambda) \mathbf e_m \mathbf e_m^T / p_0")]
    Matrix<Complex> PosteriorCovariance,
    [property: Equation(@"\Phi_s = \lambda \Phi_s + \mu \mathbf z \mathbf z^H / \bar p + 0.1 (1 - \lambda) \mathbf a \mathbf a^H")]
    Matrix<Complex> TalkerCovariance,
    [property: Equation(@"\mathbf h = \Phi_s \mathbf e_1 / \Phi_{s,11}")] Vector<Complex> TransferFunction,
    [property: Equation(@"\sigma_c^2 = \operatorname{tr}(\mathbf P \Phi_s) / \Phi_{s,11} - \mathbf h^H \mathbf P \mathbf h")] double ConstraintVariance,
    [property: Equation(@"\mathbf w = \mathbf P \mathbf h / (\mathbf h^H \mathbf P \mathbf h + \sigma_c^2)")] Vector<Complex> Weights,
    [property: Equation(@"y = \mathbf w^H \mathbf z")] Complex Output);
