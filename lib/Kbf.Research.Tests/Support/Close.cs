namespace Kbf.Research.Tests.Support;

/// <summary>Asserts that max |actual − expected| is within a tolerance relative to max |expected|. NaN never passes.</summary>
internal static class Close
{
    public static void To(Matrix<Complex> expected, Matrix<Complex> actual, double tolerance = 1e-10)
    {
        Assert.Equal((expected.RowCount, expected.ColumnCount), (actual.RowCount, actual.ColumnCount));
        To(expected.ToColumnMajorArray(), actual.ToColumnMajorArray(), tolerance);
    }

    public static void To(Matrix<double> expected, Matrix<double> actual, double tolerance = 1e-10) =>
        To(expected.ToComplex(), actual.ToComplex(), tolerance);

    public static void To(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-10) =>
        To(expected.Select(x => (Complex)x), actual.Select(x => (Complex)x), tolerance);

    public static void To(Complex expected, Complex actual, double tolerance = 1e-10) => To([expected], [actual], tolerance);

    public static void To(IEnumerable<Complex> expected, IEnumerable<Complex> actual, double tolerance = 1e-10)
    {
        Complex[] want = [.. expected], got = [.. actual];
        Assert.Equal(want.Length, got.Length);
        Assert.NotEmpty(want);
        var error = want.Zip(got, (a, b) => (a - b).Magnitude).Aggregate(Math.Max);
        var size = want.Max(a => a.Magnitude);
        if (!(error <= tolerance * size))
            Assert.Fail($"The error {error:G3} is above {tolerance:G3} × {size:G3}.");
    }
}
