using Kbf.Research.Numerics;

namespace Kbf.Research.Files;

/// <summary>Turns a covariance matrix into as many snapshots with that covariance, so that one path serves both.</summary>
internal static class CovarianceInput
{
    // Enough for a matrix saved as text with four or five digits.
    private const double Rounding = 1e-3;

    public static bool IsHermitian(Matrix<Complex> matrix) =>
        (matrix - matrix.ConjugateTranspose()).Enumerate().Max(z => z.Magnitude) <= Rounding * matrix.Enumerate().Max(z => z.Magnitude);

    public static InputData AsSnapshots(InputData data) => InputFile.Named(data.Name, () =>
    {
        var (rows, columns) = data.Size;
        Require.That(rows == columns, $"A covariance matrix is square, but this is {rows} × {columns}. For snapshots, drop --covariance.");
        Require.Between(columns, 1, FileLimits.Channels, "The number of sensors");
        var bad = Blas.IndexOfNonFinite(data.Load().ToArray());
        Require.That(bad < 0, $"Row {bad / columns + 1}, column {bad % columns + 1} is not finite.");
        var matrix = data.Load().ToMatrix();
        Require.That(IsHermitian(matrix), "A covariance matrix is Hermitian, but this is not. For snapshots, drop --covariance.");
        var (values, vectors) = Hermitian.Eigen(matrix);
        Require.That(values[0] >= -Rounding * columns * values[^1],
            $"A covariance matrix has no negative eigenvalue, but this one's run from {values[0]:G3} to {values[^1]:G3}.");
        var snapshots =
            Matrix<Complex>.Build.Dense(columns, columns, (k, m) => Math.Sqrt(columns * Math.Max(values[k], 0)) * vectors[m, k]);
        // The eigenvectors' rounding would bring a dead sensor back to life.
        foreach (var m in Enumerable.Range(0, columns).Where(m => matrix[m, m] == 0))
            snapshots.ClearColumn(m);
        return data.Holding(NumericArray.Of(snapshots));
    });
}
