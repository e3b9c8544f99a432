using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Numerics;

public class BlasTests
{
    private static IEnumerable<(int Rows, int Columns)> Sizes(int mostColumns) =>
        from rows in Enumerable.Range(1, 30) from columns in Enumerable.Range(1, mostColumns) select (rows, columns);

    [Fact]
    public void Kernels_equal_MathNet_at_every_size()
    {
        var random = new SeededRandom(1);
        foreach (var (rows, columns) in Sizes(13))
        {
            var (a, x, y) = (random.Matrix(rows, columns), random.Matrix(columns, 1).Column(0), random.Matrix(rows, 1).Column(0));
            Complex[] product = new Complex[rows], adjoint = new Complex[columns];
            Complex[] updated = a.ToColumnMajorArray(), gram = new Complex[rows * rows];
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
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Matrix_products_equal_MathNet_and_write_nothing_else(int columns)
    {
        var random = new SeededRandom(columns);
        foreach (var (rows, depth) in Sizes(9))
        {
            var (a, b, c) = (random.Matrix(rows, depth), random.Matrix(depth, columns), random.Matrix(rows, columns + 1));
            Complex[] replaced = c.ToColumnMajorArray(), added = c.ToColumnMajorArray(), first = new Complex[rows];
            Blas.Multiply(replaced, a.AsColumnMajorArray(), b.AsColumnMajorArray(), rows, depth, columns);
            Blas.AddProduct(added, -0.7, a.AsColumnMajorArray(), b.AsColumnMajorArray(), rows, depth, columns);
            Blas.AddFirstColumn(first, 3, a.AsColumnMajorArray());
            Close.To((a * b).Append(c.Column(columns).ToColumnMatrix()).ToColumnMajorArray(), replaced);
            Close.To((c - (a * b * 0.7).Append(Matrix<Complex>.Build.Dense(rows, 1))).ToColumnMajorArray(), added);
            Close.To((a * a.ConjugateTranspose() * 3).Column(0), first);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(11)]
    public void A_product_of_no_terms_is_zero_and_a_span_that_is_too_short_is_refused(int rows)
    {
        Complex[] ones = [.. Enumerable.Repeat(Complex.One, rows)], y = [.. ones];
        Blas.AddProduct(y, 1, [], [], rows, 0, 1);
        Assert.Equal(ones, y);
        Blas.Multiply(y, [], []);
        Assert.Equal(new Complex[rows], y);
        Assert.Throws<ArgumentOutOfRangeException>(() => Blas.Multiply(y, new Complex[rows + 1], [1], rows + 1, 1, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Blas.Multiply(new Complex[rows + 1], ones, [1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Blas.Multiply(y, ones, [], rows, 1, 1));
    }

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
                : Enumerable.Range(0, columns).Except(taken)
                    .Min(column => costs[row * columns + column] + Best(row + 1, [.. taken, column]));
        }
    }
}
