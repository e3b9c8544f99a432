namespace Kbf.Research.Numerics;

/// <summary>Copies from the spans inside the library to MathNet's types at its boundary.</summary>
internal static class Dense
{
    public static Vector<Complex> ToVector(this ReadOnlySpan<Complex> values) =>
        new MathNet.Numerics.LinearAlgebra.Complex.DenseVector(values.ToArray());

    public static Vector<double> ToVector(this ReadOnlySpan<double> values) =>
        new MathNet.Numerics.LinearAlgebra.Double.DenseVector(values.ToArray());

    public static Matrix<Complex> ToMatrix(this ReadOnlySpan<Complex> columnMajor, int rows) =>
        new MathNet.Numerics.LinearAlgebra.Complex.DenseMatrix(rows, columnMajor.Length / rows, columnMajor.ToArray());

    public static Matrix<double> ToMatrix(this ReadOnlySpan<double> columnMajor, int rows) =>
        new MathNet.Numerics.LinearAlgebra.Double.DenseMatrix(rows, columnMajor.Length / rows, columnMajor.ToArray());
}
