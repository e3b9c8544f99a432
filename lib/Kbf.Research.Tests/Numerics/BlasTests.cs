using CsCheck;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Numerics;

public class BlasTests
{
    private static Matrix<Complex> Draw(SeededRandom random, int rows, int columns) =>
        Matrix<Complex>.Build.Dense(rows, columns, (_, _) => random.ComplexGaussian());

    [Fact]
    public void Kernels_equal_MathNet_at_every_size() => Gen.Select(Gen.Int[1, 30], Gen.Int[1, 13], Gen.Int).Sample((rows, columns, seed) =>
    {
        var random = new SeededRandom(seed);
        var (a, x, y) = (Draw(random, rows, columns), Draw(random, columns, 1).Column(0), Draw(random, rows, 1).Column(0));
        Complex[] product = new Complex[rows], adjoint = new Complex[columns], updated = a.ToColumnMajorArray(), gram = new Complex[rows * rows];
        Blas.Multiply(product, a.AsColumnMajorArray(), x.AsArray());
        Blas.MultiplyAdjoint(adjoint, a.AsColumnMajorArray(), y.AsArray());
        Blas.AddOuterProduct(updated, -0.3, y.AsArray(), x.AsArray());
        Blas.AddOuterProducts(gram, 2, a.AsColumnMajorArray(), rows);
        Close.To(a * x, product);
        Close.To(a.ConjugateTranspose() * y, adjoint);
        Close.To((a - y.OuterProduct(x.Conjugate()) * 0.3).ToColumnMajorArray(), updated);
        Close.To((a * a.ConjugateTranspose() * 2).ToColumnMajorArray(), gram);
        var square = Matrix<Complex>.Build.Dense(rows, rows, gram);
        Assert.Equal(square.ConjugateTranspose(), square);
        Close.To(2 * Math.Pow((a.ConjugateTranspose() * y).L2Norm(), 2), Blas.QuadraticForm(gram, y.AsArray()));
    }, seed: "0000000000001", iter: 200, threads: 1);

    [Fact]
    public void Matrix_products_equal_MathNet_and_write_nothing_else() => Gen.Select(Gen.Int[1, 30], Gen.Int[1, 9], Gen.Int[1, 5], Gen.Int).Sample(
        (rows, depth, columns, seed) =>
        {
            var random = new SeededRandom(seed);
            var (a, b, c) = (Draw(random, rows, depth), Draw(random, depth, columns), Draw(random, rows, columns + 1));
            Complex[] replaced = c.ToColumnMajorArray(), added = c.ToColumnMajorArray(), first = new Complex[rows];
            Blas.Multiply(replaced, a.AsColumnMajorArray(), b.AsColumnMajorArray(), rows, depth, columns);
            Blas.AddProduct(added, -0.7, a.AsColumnMajorArray(), b.AsColumnMajorArray(), rows, depth, columns);
            Blas.AddFirstColumn(first, 3, a.AsColumnMajorArray());
            Close.To((a * b).Append(c.Column(columns).ToColumnMatrix()).ToColumnMajorArray(), replaced);
            Close.To((c - (a * b * 0.7).Append(Matrix<Complex>.Build.Dense(rows, 1))).ToColumnMajorArray(), added);
            Close.To((a * a.ConjugateTranspose() * 3).Column(0), first);
        }, seed: "0000000000001", iter: 300, threads: 1);

    [Fact]
    public void The_assignment_is_the_best_of_all_permutations()
    {
        var random = new SeededRandom(1);
        for (var round = 0; round < 300; round++)
        {
            int columns = random.Between(1, 6), rows = random.Between(1, columns);
            var costs = Enumerable.Range(0, rows * columns).Select(_ => (double)random.Between(0, 20)).ToArray();
            var chosen = new int[rows];
            Assignment.Solve(costs, columns, chosen);
            Assert.Distinct(chosen);
            Assert.Equal(Best(0, []), chosen.Select((column, row) => costs[row * columns + column]).Sum());

            double Best(int row, int[] taken) => row == rows ? 0
                : Enumerable.Range(0, columns).Except(taken).Min(column => costs[row * columns + column] + Best(row + 1, [.. taken, column]));
        }
    }
}
