using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// The step that all of Hu and Lee's Kalman forms share. The state is w; the first measurement says that the output is 0,
/// and the others are the constraints. A form supplies only the innovation and its covariances.
/// </summary>
internal abstract class PenaltyFilter<TStep> : TapedFilter<TStep>
    where TStep : class
{
    // R must stay above the rounding in S, even while the output, and with it (61), is zero.
    private const double LeastVariance = 1e-13;

    [FilterState]
    private readonly Complex[] weights, covariance, snapshot;

    private readonly Complex[] innovation;
    private readonly PenaltySettings settings;
    private readonly double noiseAmplitude;

    [FilterState]
    private double outputPower;

    protected PenaltyFilter(string name, Setup setup, ReadOnlySpan<Complex> start, int measurementCount, PenaltySettings settings)
        : base(name, start.Length)
    {
        var size = start.Length;
        this.settings = settings;
        noiseAmplitude = Math.Sqrt(CaponSetup.NoisePower(setup, name));
        (snapshot, innovation, Update) = (new Complex[size], new Complex[measurementCount], new(size, measurementCount));
        (weights, covariance) = (start.ToArray(), new Complex[size * size]); // (57)
        Blas.SetIdentity(covariance, size);
        Blas.AddOuterProducts(covariance, -1 / Blas.SquaredNorm(weights), weights, size); // (58), (59)
    }

    public sealed override ReadOnlySpan<Complex> Weights => weights;

    public sealed override Complex? Output => StepNumber == 0 ? null : noiseAmplitude * Blas.Dot(weights, snapshot);

    /// <summary>x over the root of the noise power: the filter is not scale-invariant, and its settings presume unit noise.</summary>
    protected ReadOnlySpan<Complex> Snapshot => snapshot;

    protected ReadOnlySpan<Complex> Covariance => covariance;

    protected KalmanUpdate Update { get; }

    public sealed override TStep Read(StepTape.Reader tape)
    {
        var (n, count) = (SensorCount, innovation.Length);
        var shared = new PenaltyValues(
            tape.Vector(n), tape.Vector(n), tape.Hermitian(n), tape.Matrix(n, count), tape.Vector(count), tape.Reals(1)[0],
            tape.Matrix(count, count), tape.Vector(n), tape.Hermitian(n), noiseAmplitude);
        return ToRecord(shared, tape);
    }

    /// <summary>Fills the innovation, and the update's two covariances without R.</summary>
    protected abstract void PredictMeasurement(Span<Complex> innovation);

    /// <summary>Puts the values that only this form has on the tape.</summary>
    protected abstract void PutOwnValues(StepTape tape);

    /// <summary>The record, from the shared values and from those that <see cref="PutOwnValues"/> put.</summary>
    protected abstract TStep ToRecord(PenaltyValues shared, StepTape.Reader own);

    protected sealed override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        Predict(snapshots);
        Correct();
    }

    protected sealed override void AdvanceOnto(StepTape tape, ReadOnlySpan<Complex> snapshots)
    {
        Predict(snapshots);
        tape.Put(snapshot);
        tape.Put(weights);
        tape.PutHermitian(covariance, SensorCount);
        var gain = tape.Reserve(SensorCount * innovation.Length);
        if (Correct())
            Update.GetGain(gain);
        else
            gain.Clear();
        tape.Put(innovation);
        tape.Put(outputPower);
        tape.Put(Update.InnovationCovariance);
        tape.Put(weights);
        tape.PutHermitian(covariance, SensorCount);
        PutOwnValues(tape);
    }

    protected FilterFailedException Diverged() => Failed("its covariance is no longer finite and positive semi-definite",
        "Check that the noise power suits the data, or set a larger constraint-softness.");

    private void Predict(ReadOnlySpan<Complex> snapshots)
    {
        Blas.Scale(snapshot, 1 / noiseAmplitude, snapshots);
        Blas.AddToDiagonal(covariance, SensorCount, settings.ProcessVariance); // (38), (48)
    }

    private bool Correct()
    {
        PredictMeasurement(innovation);

        // Digital silence says nothing about the weights, and would shrink R until the constraints alone used up P.
        var inputPower = Blas.SquaredNorm(snapshot);
        if (inputPower > 0)
            outputPower = settings.Forgetting * outputPower + (1 - settings.Forgetting) * innovation[0].SquaredMagnitude(); // (61)
        Update.AddNoise(0, Math.Max(outputPower, LeastVariance * (1 + inputPower))); // (60)
        for (var i = 1; i < innovation.Length; i++)
            Update.AddNoise(i, Math.Max(settings.Softness * outputPower, LeastVariance));
        if (inputPower == 0)
        {
            Blas.MirrorLower(Update.InnovationCovariance, innovation.Length);
            return false;
        }

        if (!Update.TryApply(weights, covariance, innovation) || !double.IsFinite(Blas.SquaredNorm(weights)))
            throw Diverged();
        return true;
    }
}

/// <summary>κ of (60), α of (61) and σ₀² of (29).</summary>
internal readonly record struct PenaltySettings(double Softness, double Forgetting, double ProcessVariance)
{
    public static double CheckedForgetting(double value)
    {
        Require.That(value is >= 0 and < 1, $"The forgetting factor α must be from 0 to under 1, but is {value}.");
        return value;
    }
}

/// <summary>The values that every Kalman form's step record has.</summary>
internal sealed record PenaltyValues(
    Vector<Complex> Snapshot, Vector<Complex> PriorWeights, Matrix<Complex> PriorCovariance, Matrix<Complex> Gain,
    Vector<Complex> Innovation, double OutputPower, Matrix<Complex> InnovationCovariance, Vector<Complex> Weights,
    Matrix<Complex> PosteriorCovariance, double NoiseAmplitude)
{
    public Complex Output => NoiseAmplitude * Blas.Dot(Weights.AsArray(), Snapshot.AsArray());
}
