using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>KFVNM for a user's F and H. It works on zᴴ, the one row of a <see cref="KfvnmCore"/>.</summary>
internal sealed class GeneralKfvnmFilter : FilterBase<GeneralKfvnmStep>
{
    private readonly GeneralKfvnm settings;
    private readonly int size;
    private readonly double leastMeasurementNoise;
    private readonly Complex[] transition, observation, whitened, factor, prediction, priorCovariance, work, innovation, residual;

    [FilterState]
    private readonly KfvnmCore core;

    [FilterState]
    private readonly AdaptiveCovariance measurementNoise;

    [FilterState]
    private readonly RobustScale? scale;

    private bool accepted;

    public GeneralKfvnmFilter(GeneralKfvnm settings, int measured)
        : base(settings.Name, measured)
    {
        var model = settings.Model;
        (this.settings, size) = (settings, model.Transition(1).RowCount);
        (transition, priorCovariance, work) = (new Complex[size * size], new Complex[size * size], new Complex[size * size]);
        (observation, whitened, factor) = (new Complex[measured * size], new Complex[measured * size], new Complex[measured * measured]);
        (prediction, innovation, residual) = (new Complex[size], new Complex[measured], new Complex[measured]);

        var start = new Complex[size];
        if (model.InitialState is { } state)
            Read(state.Conjugate().ToColumnMatrix(), size, start, "The initial state");
        core = new(start, rows: 1, Covariance(model.InitialCovariance, size, settings.InitialVariance, "The initial covariance"),
            Covariance(model.ProcessNoise, size, settings.InitialProcessNoise, "The process noise"), settings);
        var noise = Covariance(model.MeasurementNoise, measured, settings.InitialMeasurementNoise, "The measurement noise");
        Require.That(Cholesky.TryFactor([.. noise], measured), "The measurement noise must be positive definite.");
        leastMeasurementNoise = KfvnmCore.LeastMeasurementNoise * Enumerable.Range(0, measured).Min(i => noise[i * (measured + 1)].Real);
        measurementNoise = new(measured, settings.MeasurementNoiseWindow, noise);
        scale = settings.Gate is { } gate ? new(gate.MedianLength) : null;
    }

    protected override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        Read(settings.Model.Transition(StepNumber), size, transition, "The transition matrix F");
        Read(settings.Model.Observation(StepNumber), SensorCount, observation, "The observation matrix H");
        core.Window.Update(core.State, StepNumber, settings);
        Predict();

        var energy = Subtract(snapshots, innovation);
        accepted = double.IsFinite(energy) ? scale is null || scale.Accepts(energy, settings.Gate!) : throw Diverged();
        var terms = core.AddTerms();
        if (accepted)
            FillTerms(terms, snapshots);
        if (!core.TryUpdate(accepted, settings))
            throw Diverged();

        if (accepted)
        {
            Subtract(snapshots, residual);
            Blas.AddOuterProduct(measurementNoise.AddSample(), 1, residual, residual);
            measurementNoise.Update(settings.MeasurementNoiseForgetting, leastMeasurementNoise); // (27)
        }
        else
        {
            measurementNoise.Skip();
        }
    }

    protected override GeneralKfvnmStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        Advance(snapshots);
        var window = core.Window;
        return new(snapshots.ToVector(), window.Variation, window.Change, window.MeanChange, window.ReferenceChange, window.Length,
            Dense.ToVector(prediction), Dense.ToMatrix(priorCovariance, size), Dense.ToVector(innovation), Blas.SquaredNorm(innovation),
            scale?.Variance, scale?.Threshold, accepted, core.WindowSums[size..].ToMatrix(size), Dense.ToMatrix(core.Covariance, size),
            Dense.ToVector(core.State).Conjugate(), core.ProcessNoise.Value.ToMatrix(size), measurementNoise.Value.ToMatrix(SensorCount));
    }

    private static Complex[] Covariance(Matrix<Complex>? given, int size, double otherwise, string what)
    {
        var values = KfvnmCore.Identity(size, otherwise);
        if (given is null)
            return values;
        Read(given, size, values, what);
        var rounding = 1e-10 * given.FrobeniusNorm();
        Require.That((given - given.ConjugateTranspose()).FrobeniusNorm() <= rounding && Hermitian.Eigen(given).Values[0] >= -rounding,
            $"{what} must be Hermitian and have no negative eigenvalue.");
        return values;
    }

    private static void Read(Matrix<Complex> matrix, int rows, Span<Complex> values, string what)
    {
        Require.That(matrix.RowCount == rows && matrix.ColumnCount * rows == values.Length,
            $"{what} must be {rows} × {values.Length / rows} to fit the state and the measurements, "
            + $"but is {matrix.RowCount} × {matrix.ColumnCount}.");
        for (var i = 0; i < values.Length; i++)
            values[i] = matrix.At(i % rows, i / rows);
        Require.That(Blas.IndexOfNonFinite(values) < 0, $"{what} has a value that is not finite.");
    }

    // z ← Fz and P ← FPFᴴ + Q.
    private void Predict()
    {
        Span<Complex> state = work.AsSpan(0, size), covariance = core.Covariance;
        Conjugate(state, core.State);
        Blas.Multiply(prediction, transition, state);
        Conjugate(core.State, prediction);

        for (var j = 0; j < size; j++)
            Blas.Multiply(work.AsSpan(j * size, size), transition, covariance.Slice(j * size, size));
        covariance.Clear();
        for (var j = 0; j < size; j++)
            Blas.AddOuterProduct(covariance, 1, work.AsSpan(j * size, size), transition.AsSpan(j * size, size));
        core.AddProcessNoise();
        Blas.MirrorLower(covariance, size);
        covariance.CopyTo(priorCovariance);
    }

    private static void Conjugate(Span<Complex> target, ReadOnlySpan<Complex> values)
    {
        for (var i = 0; i < values.Length; i++)
            target[i] = Complex.Conjugate(values[i]);
    }

    // rest ← x − Hz; returns its energy.
    private double Subtract(ReadOnlySpan<Complex> measurement, Span<Complex> rest)
    {
        measurement.CopyTo(rest);
        for (var j = 0; j < size; j++)
            Blas.AddScaled(rest, -Complex.Conjugate(core.State[j]), observation.AsSpan(j * SensorCount, SensorCount));
        return Blas.SquaredNorm(rest);
    }

    // xᴴR⁻¹H and HᴴR⁻¹H, from x and H whitened as in (10).
    private void FillTerms(Span<Complex> terms, ReadOnlySpan<Complex> measurement)
    {
        measurementNoise.Value.CopyTo(factor);
        if (!Cholesky.TryFactor(factor, SensorCount))
            throw Failed("its estimate of R is singular",
                "Drop a measurement that repeats another, or keep R fixed with a forgetting factor of 1.");
        measurement.CopyTo(residual);
        Cholesky.SolveLower(factor, residual);
        observation.CopyTo(whitened.AsSpan());
        for (var j = 0; j < size; j++)
            Cholesky.SolveLower(factor, whitened.AsSpan(j * SensorCount, SensorCount));
        for (var j = 0; j < size; j++)
        {
            var column = whitened.AsSpan(j * SensorCount, SensorCount);
            terms[j] = Blas.Dot(residual, column);
            Blas.MultiplyAdjoint(terms.Slice((j + 1) * size, size), whitened, column);
        }
    }

    private FilterFailedException Diverged() =>
        Failed("its state or covariance has diverged",
            "Check that H observes every part of the state that F makes grow, and the scales of P, Q and R.");
}
