using Kbf.Research.Numerics;

namespace Kbf.Research.Filtering;

/// <summary>The Kalman filter for a linear model, as a building block. A complex state and its noises are circular.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="Complex"/>.</typeparam>
public class KalmanFilter<T>
    where T : struct, IEquatable<T>, IFormattable
{
    private const string StateSize = "the state", MeasurementSize = "the measurement";

    // An eigenvalue of P may be this far below 0 by rounding, as a share of the largest variance that the filter has held.
    private const double Rounding = 1e-6;

    private int updates;
    private double largestVariance;

    /// <summary>A filter that starts from a state and its covariance, which may be singular.</summary>
    public KalmanFilter(Vector<T> state, Matrix<T> covariance)
    {
        Require.That(typeof(T) == typeof(double) || typeof(T) == typeof(Complex), "A Kalman filter's numbers must be double or Complex.");
        Require.That(Blas.IndexOfNonFinite(Wide(state).ToArray()) < 0, "The first state is not finite.");
        RequireCovariance(covariance, state.Count, "The first covariance", StateSize);
        Require.That(!CovarianceSpectrum.Of(FieldValue.Of(covariance))!.IsBroken, "The first covariance has a negative eigenvalue.");
        State = Vector<T>.Build.DenseOfVector(state);

        // An update never shrinks what is not Hermitian in P.
        Covariance = Narrow(Hermitian.Part(Wide(Matrix<T>.Build.DenseOfMatrix(covariance))));
        largestVariance = Wide(Covariance).Diagonal().AbsoluteMaximum().Real;
    }

    /// <summary>x. Each call of the filter puts a new vector here, so a record may hold on to it.</summary>
    public Vector<T> State { get; private set; }

    /// <summary>P, likewise.</summary>
    public Matrix<T> Covariance { get; private set; }

    /// <summary>Predicts a random walk: P ← P + Q.</summary>
    public void Predict(Matrix<T> processNoise) => Advance(State, Covariance, processNoise);

    /// <summary>Predicts x ← Fx and P ← FPFᴴ + Q.</summary>
    public void Predict(Matrix<T> transition, Matrix<T> processNoise)
    {
        RequireSize(transition, State.Count, "The transition matrix", StateSize);
        PredictLinearised(transition * State, transition, processNoise);
    }

    /// <summary>Takes in a measurement z = Hx + v, where v has the covariance R.</summary>
    /// <exception cref="FilterFailedException">S is singular, P becomes indefinite, or the result is not finite.</exception>
    public KalmanStep<T> Update(Vector<T> measurement, Matrix<T> model, Matrix<T> measurementNoise)
    {
        RequireSize(model, measurement.Count, "The measurement matrix", MeasurementSize);
        return UpdateLinearised(measurement, model * State, model, measurementNoise);
    }

    private protected static Matrix<Complex> Wide(Matrix<T> matrix) => matrix as Matrix<Complex> ?? (matrix as Matrix<double>)!.ToComplex();

    private protected static Matrix<T> Narrow(Matrix<Complex> matrix) => matrix as Matrix<T> ?? (matrix.Real() as Matrix<T>)!;

    private protected void PredictLinearised(Vector<T> predicted, Matrix<T> jacobian, Matrix<T> processNoise)
    {
        RequireSize(jacobian, State.Count, "The transition's Jacobian", StateSize);
        Advance(predicted, (jacobian * Covariance).ConjugateTransposeAndMultiply(jacobian), processNoise);
    }

    private protected KalmanStep<T> UpdateLinearised(Vector<T> measurement, Vector<T> expected, Matrix<T> jacobian, Matrix<T> noise)
    {
        RequireSize(jacobian, measurement.Count, "The measurement's Jacobian", MeasurementSize);
        var cross = Covariance.ConjugateTransposeAndMultiply(jacobian);
        return Correct(measurement, expected, cross, jacobian * cross, noise) with { Jacobian = jacobian.Clone() };
    }

    private protected void Advance(Vector<T> predicted, Matrix<T> spread, Matrix<T> processNoise)
    {
        Require.That(predicted.Count == State.Count, $"The transition gives {predicted.Count} values, but the state has {State.Count}.");
        RequireCovariance(processNoise, State.Count, "The process noise", StateSize);
        Accept(Wide(predicted).ToArray(), Hermitian.Part(Wide(spread + processNoise)).ToColumnMajorArray(), "prediction");
    }

    private protected KalmanStep<T> Correct(Vector<T> measurement, Vector<T> expected, Matrix<T> cross, Matrix<T> spread, Matrix<T> noise)
    {
        Require.That(expected.Count == measurement.Count,
            $"The model gives {expected.Count} values, but the measurement has {measurement.Count}.");
        Require.That(Blas.IndexOfNonFinite(Wide(measurement).ToArray()) < 0, $"The measurement of update {updates + 1} is not finite.");
        RequireCovariance(noise, measurement.Count, "The measurement noise", MeasurementSize);
        var (priorState, priorCovariance, innovation) = (State, Covariance, measurement - expected);
        var innovationCovariance = Hermitian.Part(Wide(spread + noise));

        var update = new KalmanUpdate(State.Count, measurement.Count);
        Wide(cross).ToColumnMajorArray().CopyTo(update.CrossCovariance);
        innovationCovariance.ToColumnMajorArray().CopyTo(update.InnovationCovariance);
        Complex[] state = Wide(State).ToArray(), covariance = Wide(Covariance).ToColumnMajorArray();
        if (!update.TryApply(state, covariance, Wide(innovation).ToArray()))
            throw Failed("the innovation's covariance is not positive definite", "Give every measurement some noise, and check the model.");
        Accept(state, covariance, "update");
        updates++;
        return new(priorState, priorCovariance, measurement.Clone(), null, null, null, innovation, Narrow(innovationCovariance),
            Narrow(update.Gain()), State, Covariance);
    }

    private static Vector<Complex> Wide(Vector<T> vector) => vector as Vector<Complex> ?? (vector as Vector<double>)!.ToComplex();

    private static void RequireCovariance(Matrix<T> covariance, int size, string name, string owner)
    {
        Require.That(covariance.RowCount == size && covariance.ColumnCount == size,
            $"{name} is {covariance.RowCount} × {covariance.ColumnCount}, but {owner} has {size} values.");
        var wide = Wide(covariance);
        Require.That(wide.Diagonal().All(variance => variance.Real >= 0)
            && (wide - wide.ConjugateTranspose()).L1Norm() <= 1e-8 * wide.L1Norm(),
            $"{name} must be finite and Hermitian, with no negative variance.");
    }

    private void RequireSize(Matrix<T> matrix, int rows, string name, string owner) =>
        Require.That(matrix.RowCount == rows && matrix.ColumnCount == State.Count,
            $"{name} is {matrix.RowCount} × {matrix.ColumnCount}, but must be {rows} × {State.Count}: a row for each value of {owner}.");

    private void Accept(Complex[] state, Complex[] covariance, string stage)
    {
        if (Blas.IndexOfNonFinite(state) >= 0 || Blas.IndexOfNonFinite(covariance) >= 0)
            throw Failed($"the {stage} is not finite", "Check the model and the scale of the noises.");
        var largest = Math.Max(largestVariance, covariance.Max(value => value.Real));
        Complex[] loaded = [.. covariance];
        Blas.AddToDiagonal(loaded, state.Length, Math.Max(Rounding * largest, 1e-300));
        if (!Cholesky.TryFactor(loaded, state.Length))
            throw Failed($"the {stage} leaves P indefinite", "Check that Q and R are covariances, and any sigma points' weights.");
        largestVariance = largest;
        State = Narrow(Matrix<Complex>.Build.Dense(state.Length, 1, state)).Column(0);
        Covariance = Narrow(Matrix<Complex>.Build.Dense(state.Length, state.Length, covariance));
    }

    private FilterFailedException Failed(string cause, string cure) => new("The Kalman filter", updates + 1, cause, cure);
}
