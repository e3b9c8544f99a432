using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Numerics;

public class FactorisationTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 1e-300)]
    [InlineData(7, 1e300)]
    [InlineData(10, 1)]
    [InlineData(33, 1e-9)]
    public void EigenSolver_agrees_with_MathNet(int size, double scale)
    {
        var random = new SeededRandom(size);
        var solver = new EigenSolver(size);
        for (var trial = 0; trial < 10; trial++)
        {
            var identity = Matrix<Complex>.Build.DenseIdentity(size);
            var line = random.Matrix(size, 1);
            Matrix<Complex>[] kinds =
            [
                Hermitian.Part(random.Matrix(size, size)), random.Gram(size, 1), identity,
                identity - line.ConjugateTransposeAndMultiply(line) * (0.5 / line.Column(0).ConjugateDotProduct(line.Column(0))),
                random.Gram(size, size).MapIndexed((i, j, value) => value * Math.Pow(10, -3 * (i + j))),
                random.Gram(size, size).MapIndexed((i, j, value) => value * Math.Pow(10, -3 * (2 * size - 2 - i - j))),
            ];
            foreach (var matrix in kinds)
            {
                var lower = (matrix * scale).LowerTriangle().ToColumnMajorArray();
                Assert.True(solver.TryFindValues(lower));
                var alone = solver.Values.ToArray();
                Assert.True(solver.TryDecompose(lower));
                Assert.Equal(alone, solver.Values.ToArray());

                var values = alone.Select(value => value / scale).ToArray();
                var vectors = solver.Vectors.ToMatrix(size);
                Close.To(Hermitian.Part(matrix).Evd(Symmetricity.Hermitian).EigenValues.Real(), values, 1e-13);
                Close.To(identity, vectors.ConjugateTransposeThisAndMultiply(vectors), 1e-13);
                Close.To(matrix, vectors.MapIndexed((_, j, value) => value * values[j]).ConjugateTransposeAndMultiply(vectors), 1e-13);
            }
        }
    }

    [Fact]
    public void EigenSolver_converges_on_large_matrices_of_low_rank()
    {
        var random = new SeededRandom(1);
        for (var size = 2; size <= 130; size += 1 + size / 30)
        {
            Matrix<Complex>[] factors =
            [
                Matrix<Complex>.Build.Dense(size, 1, 1), random.Matrix(size, 1), random.Matrix(size, 3),
                Matrix<Complex>.Build.Dense(size, 2, (m, k) => Complex.FromPolarCoordinates(1, 0.3 * m * (k + 1))),
            ];
            foreach (var factor in factors)
            {
                var matrix = factor.ConjugateTransposeAndMultiply(factor);
                var (values, vectors) = Hermitian.Eigen(matrix);
                var rebuilt = vectors.MapIndexed((_, j, value) => value * values[j]).ConjugateTransposeAndMultiply(vectors);
                Close.To(matrix, rebuilt, 1e-12);
            }
        }
    }

    [Fact]
    public void EigenSolver_takes_zero_and_refuses_NaN()
    {
        var solver = new EigenSolver(2);
        Assert.False(solver.TryDecompose([1, double.NaN, 0, 1]));
        Assert.False(solver.TryFindValues([double.PositiveInfinity, 0, 0, 1]));
        Assert.True(solver.TryDecompose(new Complex[4]));
        Assert.Equal([0.0, 0.0], solver.Values.ToArray());
        Assert.Equal<Complex>([1, 0, 0, 1], solver.Vectors.ToArray());
        BadInput.Says("empty", () => Hermitian.Eigen(Matrix<Complex>.Build.Dense(0, 0)));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 1e-200)]
    [InlineData(9, 1e200)]
    public void Cholesky_agrees_with_MathNet(int size, double scale)
    {
        var random = new SeededRandom(size);
        var matrix = random.Gram(size, 2 * size);
        var right = random.Matrix(size, 1).Column(0);
        Complex[] factor = (matrix * scale).ToColumnMajorArray(), solution = right.ToArray(), inverse = new Complex[size * size];

        Assert.True(Cholesky.TryFactor(factor, size));
        Cholesky.Solve(factor, solution);
        Cholesky.Invert(inverse, factor, size);

        Close.To((matrix.Cholesky().Factor * Math.Sqrt(scale)).ToColumnMajorArray(), factor);
        Close.To(matrix.Solve(right) * (1 / scale), solution);
        Close.To((matrix.Inverse() * (1 / scale)).ToColumnMajorArray(), inverse);
    }

    [Fact]
    public void Cholesky_reports_what_is_not_positive_definite()
    {
        Complex[][] matrices =
            [[1, 2, 2, 1], [1, 1, 1, 1], [0, 0, 0, 0], [-1, 0, 0, 1], [1, double.NaN, 0, 1], [double.PositiveInfinity, 0, 0, 1]];
        Assert.All(matrices, matrix => Assert.False(Cholesky.TryFactor(matrix, 2)));
        Assert.False(Cholesky.TryFactor(new SeededRandom(1).Gram(6, 3).ToColumnMajorArray(), 6, tolerance: 1e-12));
    }

    [Fact]
    public void Neither_factorisation_allocates()
    {
        // The runtime may allocate when code first runs, which depends on the tests that came before.
        Allocated();
        Assert.Equal(0, Allocated());

        static long Allocated()
        {
            Complex[] matrix = new SeededRandom(1).Gram(5, 9).ToColumnMajorArray(), inverse = new Complex[25];
            var solver = new EigenSolver(5);
            var before = GC.GetAllocatedBytesForCurrentThread();
            var solved = solver.TryDecompose(matrix) && Cholesky.TryFactor(matrix, 5);
            Cholesky.Invert(inverse, matrix, 5);
            var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(solved);
            return bytes;
        }
    }
}
