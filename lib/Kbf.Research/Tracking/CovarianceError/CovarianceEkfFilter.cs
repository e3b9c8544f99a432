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

    private const double SettledDeviations = 3;

    private const string Cure = "Start nearer to the sources, check the noise power, or set follow-level=true.";

    private readonly CovarianceEkf settings;
    private readonly CovarianceLayout layout;
    private readonly CovarianceModel model;
    private readonly CovarianceMeasurement measurement;
    private readonly CovarianceGain gain;
    private readonly double noiseUnit;
    private readonly double[] powers, priorState;
    private readonly Complex[] powerChanges, priorCovariance;
    private int iterations;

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
        (powers, powerChanges) = (new double[guesses.Length], new Complex[guesses.Length]);
        (priorState, priorCovariance) = (new double[layout.Size], new Complex[layout.Size * layout.Size]);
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
        Correct(accepted);

        var prior = Dense.ToMatrix(priorCovariance, layout.Size).Real();
        var (sample, modelled) = (Dense.ToMatrix(model.Sample, SensorCount), Dense.ToMatrix(model.Modelled, SensorCount));
        var jacobian = Dense.ToMatrix(measurement.Jacobian, measurement.Size).Real();
        return new(
            sample, accepted, Dense.ToVector(priorState), prior, iterations, modelled, sample - modelled,
            Dense.ToVector(measurement.Innovation).Real(), jacobian,
            measurement.Size > MostRecordedRows ? null : (jacobian * prior).TransposeAndMultiply(jacobian) + measurement.Noise(),
            gain.ToMatrix(), Dense.ToVector(state.Values), Dense.ToMatrix(state.Covariance, layout.Size).Real(), Directions.ToArray(),
            Vector<double>.Build.Dense(layout.Sources, k => double.RadiansToDegrees(Math.Sqrt(state.AngleVariance(k)))),
            Powers.ToVector(), noiseUnit * state.Noise);
    }

    // Brings the state and the model to this block. False for a block that holds nothing to measure.
    private bool Predict(ReadOnlySpan<Complex> snapshots, bool wholeMatrix)
    {
        // With one source, a rate and a tracked noise power make states of the same size.
        Require.That(state.Layout == layout, "The new settings change what the filter's state holds: run it from the start.");
        if (StepNumber > 1)
            state.Predict(settings);
        model.Accumulate(snapshots, 1 / (BlockLength * noiseUnit), wholeMatrix);
        model.Steer(state.Directions);
        var heard = model.Sample[0].Real > 0 || (settings.Weighting == CovarianceWeighting.Full && Blas.SquaredNorm(model.Sample) > 0);
        if (heard && ProjectsNoise && model.PowerOutside() is { } outside)
            state.Noise = outside / (settings.Noise == CovarianceNoise.Printed ? SensorCount : SensorCount - layout.Sources); // (6)
        BuildModel(heard);
        return heard;
    }

    // The angle's Jacobian is proportional to the power, so a power that is far off spoils the angle's step too.
    private void BuildModel(bool heard)
    {
        model.Build(state.Powers, state.Noise);
        if (!heard || !settings.FollowsLevel)
            return;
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
        state.Values.CopyTo(priorState.AsSpan());
        iterations = 0;
        Linearise();
        if (!accepted)
        {
            gain.Clear();
            return;
        }

        // A strong source that is a little off leaves a second-order error above the noise, which would throw the weak ones.
        // So the point of linearisation moves one angle at a time, the surest first.
        UpdateCovariance();
        while (iterations < settings.MostIterations && LeastSettledAngle() is { } angle)
        {
            state.Values[angle] = Corrected(angle);
            priorCovariance.CopyTo(state.Covariance.AsSpan());
            state.Settle();
            model.Steer(state.Directions);
            BuildModel(heard: true);
            Linearise();
            UpdateCovariance();
        }

        for (var i = 0; i < layout.Size; i++)
            state.Values[i] = Corrected(i);
        for (var k = 0; settings.TurnThreshold is { } threshold && k < layout.Sources; k++)
            state.WatchForTurn(k, gain.Correction(layout.Angle(k)), priorCovariance[layout.Variance(layout.Angle(k))].Real, threshold);
        state.Constrain();
    }

    // The state is the prior, with any restarted powers, except for the angles that iterations have moved.
    private void Linearise()
    {
        iterations++;
        state.Powers.CopyTo(priorState);
        state.Covariance.CopyTo(priorCovariance.AsSpan());
        if (!measurement.TryMeasure(state.Powers))
            throw Failed("its model covariance is not positive definite", Cure);
        for (var k = 0; k < layout.Sources; k++)
            measurement.AddOffset(layout.Angle(k), state.Values[layout.Angle(k)] - priorState[layout.Angle(k)]);
    }

    private void UpdateCovariance()
    {
        if (!gain.TryUpdate(state.Covariance))
            throw Failed("P is not positive definite", Cure);
    }

    // (20).
    private double Corrected(int index) => priorState[index] + gain.Correction(index) is var value && double.IsFinite(value)
        ? value
        : throw Failed("its state is not finite", Cure);

    // The angle that the update moves by the most deviations, if that is far and stays in front of a line.
    private int? LeastSettledAngle()
    {
        var (farthest, most) = (default(int?), SettledDeviations);
        for (var k = 0; k < layout.Sources; k++)
        {
            var angle = Corrected(layout.Angle(k));
            var deviations = Math.Abs(angle - state.Values[layout.Angle(k)]) / Math.Sqrt(state.AngleVariance(k));
            if (deviations > most && !state.IsBeyondEndfire(angle))
                (farthest, most) = (layout.Angle(k), deviations);
        }
        return farthest;
    }
}
