using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Numerics;

public class GeneralMatrixTests
{
    public static TheoryData<int> Sizes => [1, 2, 3, 4, 7, 16];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Eigenvalues_match_MathNet(int n)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var matrix = Random(n, n, seed) * Math.Pow(10, seed - 15);
            Close.To(matrix.Evd().EigenValues.OrderBy(z => z.Real), Eigenvalues(matrix).OrderBy(z => z.Real), 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void A_cycle_has_the_roots_of_unity_and_a_shift_has_zeros(int n)
    {
        var cycle = Eigenvalues(Matrix<Complex>.Build.Dense(n, n, (i, j) => i == (j + 1) % n ? 1 : 0));
        Assert.All(Enumerable.Range(0, n), k =>
            Assert.Contains(cycle, z => (z - Complex.FromPolarCoordinates(1, Math.Tau * k / n)).Magnitude < 1e-12));
        Assert.All(Eigenvalues(Matrix<Complex>.Build.Dense(n, n, (i, j) => j == i + 1 ? 1 : 0)), z => Assert.Equal(Complex.Zero, z));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Solving_matches_MathNet(int n)
    {
        Matrix<Complex> a = Random(n, n, 1), b = Random(n, 3, 2);
        var solution = b.ToColumnMajorArray();
        Assert.True(GeneralMatrix.TrySolve(a.ToColumnMajorArray(), solution, n));
        Close.To(a.Solve(b).ToColumnMajorArray(), solution);
    }

    [Fact]
    public void Orthonormalising_transforms_the_companion_alike()
    {
        Matrix<Complex> a = Random(7, 3, 1), mix = Random(7, 7, 2), q = a.Clone(), companion = mix * a;
        Assert.True(GeneralMatrix.TryOrthonormalise(q.AsColumnMajorArray(), 7, companion.AsColumnMajorArray()));
        Close.To(Matrix<Complex>.Build.DenseIdentity(3), q.ConjugateTranspose() * q);
        Close.To(a, q * q.ConjugateTranspose() * a);
        Close.To(mix * q, companion);
    }

    [Fact]
    public void Singular_and_non_finite_matrices_are_refused()
    {
        Assert.False(GeneralMatrix.TrySolve([1, 2, 2, 4], [1, 1], 2));
        Assert.False(GeneralMatrix.TrySolve([1, 2, double.NaN, 4], [1, 1], 2));
        Assert.False(GeneralMatrix.TryOrthonormalise([1, 2, 2, 4], 2));
        Assert.False(GeneralMatrix.TryEigenvalues([1, 2, double.NaN, 4], new Complex[2]));
    }

    private static Complex[] Eigenvalues(Matrix<Complex> matrix)
    {
        var values = new Complex[matrix.RowCount];
        Assert.True(GeneralMatrix.TryEigenvalues(matrix.ToColumnMajorArray(), values));
        return values;
    }

    private static Matrix<Complex> Random(int rows, int columns, int seed) => new SeededRandom(seed).Matrix(rows, columns);
}
