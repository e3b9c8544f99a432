namespace Kbf.Research.Numerics;

/// <summary>Hermitian matrices on MathNet, past its traps: conjugation, symmetry only to rounding, and NaN.</summary>
public static class Hermitian
{
    /// <summary>x yᴴ. MathNet's <c>OuterProduct</c> does not conjugate.</summary>
    public static Matrix<Complex> Outer(Vector<Complex> x, Vector<Complex> y) => x.OuterProduct(y.Conjugate());

    /// <summary>(A + Aᴴ) / 2.</summary>
    public static Matrix<Complex> Part(Matrix<Complex> matrix) => (matrix + matrix.ConjugateTranspose()) * 0.5;

    /// <summary>xᴴA x.</summary>
    public static double QuadraticForm(Matrix<Complex> matrix, Vector<Complex> x) => x.ConjugateDotProduct(matrix * x).Real;

    /// <summary>The eigenvalues, smallest first, and their orthonormal eigenvectors as columns.</summary>
    public static (Vector<double> Values, Matrix<Complex> Vectors) Eigen(Matrix<Complex> matrix)
    {
        Require.That(matrix.RowCount == matrix.ColumnCount, $"A {matrix.RowCount} × {matrix.ColumnCount} matrix is not square.");
        Require.That(matrix.RowCount > 0, "An empty matrix has no eigenvalues.");

        // MathNet's Evd gives NaN on some finite matrices of low rank, such as 64 × 64 ones.
        var solver = new EigenSolver(matrix.RowCount);
        Require.That(solver.TryDecompose(Part(matrix).ToColumnMajorArray()), "A matrix that is not finite has no eigenvalues.");
        return (solver.Values.ToVector(), solver.Vectors.ToMatrix(matrix.RowCount));
    }

    /// <summary>The matrix with a function applied to its eigenvalues, such as a root or a reciprocal.</summary>
    public static Matrix<Complex> Apply(Matrix<Complex> matrix, Func<double, double> function)
    {
        var (values, vectors) = Eigen(matrix);
        var mapped = values.Map(function, Zeros.Include);
        return Part(vectors.MapIndexed((_, column, value) => value * mapped[column]).ConjugateTransposeAndMultiply(vectors));
    }
}
