using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Filtering;

/// <summary>x ← Fx + w and z = Hx + v with known noises, for which the Kalman filter is exactly right.</summary>
internal sealed record LinearModel<T>(Matrix<T> F, Matrix<T> Q, Matrix<T> H, Matrix<T> R, Func<SeededRandom, T> Noise)
    where T : struct, IEquatable<T>, IFormattable
{
    public Vector<T> Start => Vector<T>.Build.Dense(F.RowCount);

    public Matrix<T> StartCovariance => Matrix<T>.Build.DenseIdentity(F.RowCount);

    public (Vector<T> State, Vector<T> Measurement)[] Draw(int steps, long seed)
    {
        var random = new SeededRandom(seed);
        Matrix<T> process = Q.Cholesky().Factor, measurement = R.Cholesky().Factor;
        var state = White(F.RowCount);
        return [.. Enumerable.Range(0, steps)
            .Select(_ => (state = F * state + process * White(F.RowCount), H * state + measurement * White(H.RowCount)))];

        Vector<T> White(int size) => Vector<T>.Build.Dense(size, _ => Noise(random));
    }

    public KalmanStep<T>[] Filter(IEnumerable<Vector<T>> measurements)
    {
        var filter = new KalmanFilter<T>(Start, StartCovariance);
        return [.. measurements.Select(z =>
        {
            filter.Predict(F, Q);
            return filter.Update(z, H, R);
        })];
    }
}

internal static class LinearModels
{
    /// <summary>A position and its velocity, of which the position is measured.</summary>
    public static LinearModel<double> Real { get; } = new(
        CreateMatrix.DenseOfArray(new double[,] { { 1, 1 }, { 0, 1 } }),
        CreateMatrix.DenseOfArray(new[,] { { 0.01 / 3, 0.005 }, { 0.005, 0.01 } }),
        CreateMatrix.DenseOfArray(new double[,] { { 1, 0 } }), CreateMatrix.DenseIdentity<double>(1), random => random.Gaussian());

    /// <summary>Two fading tones, seen through a mixture in correlated noise.</summary>
    public static LinearModel<Complex> Tones { get; } = new(
        CreateMatrix.DenseOfDiagonalArray([Complex.FromPolarCoordinates(0.98, 0.3), Complex.FromPolarCoordinates(0.9, -1)]),
        CreateMatrix.DenseOfArray(new Complex[,] { { 0.05, new(0, 0.02) }, { new(0, -0.02), 0.2 } }),
        CreateMatrix.DenseOfArray(new Complex[,] { { 1, new(0.5, 0.5) }, { new(0, 1), -1 }, { 0.3, 1 } }),
        CreateMatrix.DenseOfArray(new Complex[,] { { 1, new(0.3, 0.6), 0 }, { new(0.3, -0.6), 2, 0 }, { 0, 0, 0.5 } }),
        random => random.ComplexGaussian());
}
