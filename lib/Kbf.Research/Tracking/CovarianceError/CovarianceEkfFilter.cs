using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>The covariance-error tracker under way: predict, compare the block's covariance with the model, correct.</summary>
internal sealed class CovarianceEkfFilter : FilterBase<CovarianceEkfStep>
{
    private const int MostRecordedRows = 256;

    // A power has jumped when its fit moves by this share of its beam's power, and by this many deviations of that power.
    private const double LeastJump = 0.4, LeastJumpDeviations = 5;

    private const string Cure = "Start nearer to the sources, check the noise power, or set follow-level=true.";

    private readonly CovarianceEkf settings;
    private readonly CovarianceLayout layout;
    private readonly CovarianceModel model;
    private readonly CovarianceMeasurement measurement;
    private readonly CovarianceGain gain;
    private readonly double noiseUnit;
    private readonly double[] powers, priorVariances;
    private readonly Complex[] powerChanges;

    [FilterState]
    private readonly CovarianceState state;

    public CovarianceEkfFilter(CovarianceEkf settings, NarrowbandArray array, Direction[] guesses, double noiseUnit)
        : base(settings.Name, array.Count, settings.BlockLength)
    {
        (this.settings, this.noiseUnit) = (settings, noiseUnit);
        layout = new(guesses.Length, settings.TracksRate, settings.Noise == CovarianceNoise.Tracked);
        model = new(array, guesses.Length);
        measurement = new(model, layout, settings.Weighting, settings.BlockLength);
        gain = new(measurement, layout, settings.Weighting == CovarianceWeighting.Printed, settings.IsCoupled);
        state = new(settings, layout, guesses);
        (powers, priorVariances, powerChanges) = (new double[guesses.Length], new double[guesses.Length], new Complex[guesses.Length]);
    }

    public override ReadOnlySpan<Direction> Directions => state.Directions;

    public override ReadOnlySpan<double> Powers
    {
        get
        {
            for (var k = 0; k < powers.Length; k++)
                powers[k] = noiseUnit * state.Powers[k];
            return powers;
        }
    }

    private bool ProjectsNoise => settings.Noise is CovarianceNoise.Printed or CovarianceNoise.Unbiased;

    protected override void Advance(ReadOnlySpan<Complex> snapshots) =>
        Correct(Predict(snapshots, wholeMatrix: settings.Weighting == CovarianceWeighting.Full || settings.FollowsLevel || ProjectsNoise));

    protected override CovarianceEkfStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        var accepted = Predict(snapshots, wholeMatrix: true);
        var (priorState, prior) = (Dense.ToVector(state.Values), Dense.ToMatrix(state.Covariance, layout.Size).Real());
        Correct(accepted);

        var (sample, modelled) = (Dense.ToMatrix(model.Sample, SensorCount), Dense.ToMatrix(model.Modelled, SensorCount));
        var jacobian = Dense.ToMatrix(measurement.Jacobian, measurement.Size).Real();
        return new(
            sample, accepted, priorState, prior, modelled, sample - modelled, Dense.ToVector(measurement.Innovation).Real(), jacobian,
            measurement.Size > MostRecordedRows ? null : (jacobian * prior).TransposeAndMultiply(jacobian) + measurement.Noise(),
            gain.ToMatrix(), Dense.ToVector(state.Values), Dense.ToMatrix(state.Covariance, layout.Size).Real(), Directions.ToArray(),
            Vector<double>.Build.Dense(layout.Sources, k => double.RadiansToDegrees(Math.Sqrt(state.AngleVariance(k)))),
            Powers.ToVector(), noiseUnit * state.Noise);
    }

    // Brings the state and the model to this block. False for a block that holds nothing to measure.
    private bool Predict(ReadOnlySpan<Complex> snapshots, bool wholeMatrix)
    {
        if (StepNumber > 1)
            state.Predict(settings);
        model.Accumulate(snapshots, 1 / (BlockLength * noiseUnit), wholeMatrix);
        model.Steer(state.Directions);
        var heard = model.Sample[0].Real > 0 || (settings.Weighting == CovarianceWeighting.Full && Blas.SquaredNorm(model.Sample) > 0);
        if (heard && ProjectsNoise && model.PowerOutside() is { } outside)
            state.Noise = outside / (settings.Noise == CovarianceNoise.Printed ? SensorCount : SensorCount - layout.Sources); // (6)
        model.Build(state.Powers, state.Noise);
        if (heard && settings.FollowsLevel)
            RestartPowersThatJumped();
        return heard;
    }

    // The angle's Jacobian is proportional to the power, so a power that is far off spoils the angle's step too.
    private void RestartPowersThatJumped()
    {
        var jump = Math.Max(LeastJump, LeastJumpDeviations / Math.Sqrt(BlockLength));
        model.FitPowers(powerChanges);
        for (var k = 0; k < layout.Sources; k++)
        {
            if (Math.Abs(powerChanges[k].Real) > jump * model.BeamPower(k))
                state.RestartPower(settings, k, state.Powers[k] + powerChanges[k].Real);
        }
        model.Build(state.Powers, state.Noise);
    }

    private void Correct(bool accepted)
    {
        if (!measurement.TryMeasure(state.Powers))
            throw Failed("its model covariance is not positive definite", Cure);
        if (!accepted)
        {
            gain.Clear();
            return;
        }

        for (var k = 0; k < layout.Sources; k++)
            priorVariances[k] = state.AngleVariance(k);
        if (!gain.TryUpdate(state.Covariance))
            throw Failed("P is not positive definite", Cure);
        for (var i = 0; i < layout.Size; i++)
        {
            if (!double.IsFinite(state.Values[i] += gain.Correction(i))) // (20)
                throw Failed("its state is not finite", Cure);
        }
        for (var k = 0; settings.TurnThreshold is { } threshold && k < layout.Sources; k++)
            state.WatchForTurn(k, gain.Correction(layout.Angle(k)), priorVariances[k], threshold);
        state.Constrain();
    }
}
