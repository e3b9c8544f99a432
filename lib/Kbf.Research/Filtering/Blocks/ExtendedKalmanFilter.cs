namespace Kbf.Research.Filtering;

/// <summary>
/// The Kalman filter for a model that is linearised at each estimate. The linear calls serve for any part that is linear.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="Complex"/>.</typeparam>
/// <param name="state">The first state.</param>
/// <param name="covariance">Its covariance, which may be singular.</param>
public sealed class ExtendedKalmanFilter<T>(Vector<T> state, Matrix<T> covariance) : KalmanFilter<T>(state, covariance)
    where T : struct, IEquatable<T>, IFormattable
{
    /// <summary>Predicts x ← f(x) and P ← FPFᴴ + Q, with the Jacobian F at the present state.</summary>
    public void Predict(Func<Vector<T>, Vector<T>> transition, Func<Vector<T>, Matrix<T>> jacobian, Matrix<T> processNoise) =>
        PredictLinearised(transition(State.Clone()), jacobian(State.Clone()), processNoise);

    /// <summary>Takes in a measurement z = h(x) + v, with the Jacobian of h at the present state.</summary>
    /// <exception cref="FilterFailedException">S is singular, P becomes indefinite, or the result is not finite.</exception>
    public KalmanStep<T> Update(
        Vector<T> measurement, Func<Vector<T>, Vector<T>> model, Func<Vector<T>, Matrix<T>> jacobian, Matrix<T> measurementNoise) =>
        UpdateLinearised(measurement, model(State.Clone()), jacobian(State.Clone()), measurementNoise);
}
