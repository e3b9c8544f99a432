using Kbf.Research.Numerics;

namespace Kbf.Research.Filtering;

/// <summary>
/// The Kalman filter that passes sigma points through its model, and so needs no Jacobian. A real state of n values has 2n + 1 points,
/// and a complex one 4n + 1, which probe the imaginary directions too. They come from P's Hermitian root, which a singular P has as well.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="Complex"/>.</typeparam>
/// <param name="state">The first state.</param>
/// <param name="covariance">Its covariance, which may be singular.</param>
/// <param name="alpha">α, which scales the points' distance from the mean.</param>
/// <param name="beta">β, the centre's added weight in a covariance; 2 suits a Gaussian.</param>
/// <param name="kappa">κ, which is added to the number of real dimensions.</param>
public sealed class UnscentedKalmanFilter<T>(Vector<T> state, Matrix<T> covariance, double alpha = 1, double beta = 2, double kappa = 0)
    : KalmanFilter<T>(state, covariance)
    where T : struct, IEquatable<T>, IFormattable
{
    private static readonly Complex[] Turns = typeof(T) == typeof(Complex) ? [1, -1, Complex.ImaginaryOne, -Complex.ImaginaryOne] : [1, -1];

    // α²(N + κ) for N real dimensions.
    private readonly double spread = Require.Positive(alpha, "alpha") * alpha
        * Require.Positive(Turns.Length / 2 * state.Count + kappa, "kappa plus the number of real dimensions");

    private readonly double centreBonus = 1 - alpha * alpha + Require.Finite(beta, "beta");

    /// <summary>Predicts the mean and covariance of f(x), and adds Q.</summary>
    public void Predict(Func<Vector<T>, Vector<T>> transition, Matrix<T> processNoise)
    {
        var (mean, offsets) = Centre(Map(SigmaPoints(), transition));
        Advance(mean, WeightedProduct(offsets, offsets), processNoise);
    }

    /// <summary>Takes in a measurement z = h(x) + v, where v has the covariance R.</summary>
    /// <exception cref="FilterFailedException">S is singular, P becomes indefinite, or the result is not finite.</exception>
    public KalmanStep<T> Update(Vector<T> measurement, Func<Vector<T>, Vector<T>> model, Matrix<T> measurementNoise)
    {
        var points = SigmaPoints();
        var images = Map(points, model);
        var (expected, offsets) = Centre(images);
        var cross = WeightedProduct(Centre(points).Offsets, offsets);
        var step = Correct(measurement, expected, cross, WeightedProduct(offsets, offsets), measurementNoise);
        return step with { SigmaPoints = points, SigmaImages = images };
    }

    private static Matrix<T> Map(Matrix<T> points, Func<Vector<T>, Vector<T>> function) =>
        Matrix<T>.Build.DenseOfColumnVectors(points.EnumerateColumns().Select(function));

    private Matrix<T> SigmaPoints()
    {
        var n = State.Count;
        var root = Hermitian.Apply(Wide(Covariance), value => Math.Sqrt(Math.Max(value, 0) * spread * 2 / Turns.Length));
        var mean = Wide(State.ToColumnMatrix());
        return Narrow(Matrix<Complex>.Build.Dense(n, Turns.Length * n + 1, (row, point) =>
            mean[row, 0] + (point == 0 ? 0 : Turns[(point - 1) / n] * root[row, (point - 1) % n])));
    }

    private double MeanWeight(int point, int count) => point == 0 ? 1 - (count - 1) / (2 * spread) : 1 / (2 * spread);

    private (Vector<T> Mean, Matrix<Complex> Offsets) Centre(Matrix<T> points)
    {
        var wide = Wide(points);
        var mean = wide * Matrix<Complex>.Build.Dense(points.ColumnCount, 1, (point, _) => MeanWeight(point, points.ColumnCount));
        return (Narrow(mean).Column(0), wide.MapIndexed((row, _, value) => value - mean[row, 0], Zeros.Include));
    }

    private Matrix<T> WeightedProduct(Matrix<Complex> left, Matrix<Complex> right) => Narrow(left
        .MapIndexed((_, point, value) => value * (MeanWeight(point, left.ColumnCount) + (point == 0 ? centreBonus : 0)))
        .ConjugateTransposeAndMultiply(right));
}
