using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Numerics;

public sealed class LargestEigenvalueTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(9)]
    [InlineData(33)]
    public void It_finds_a_planted_eigenvalue_whatever_the_spectrum_scale_and_guess(int size)
    {
        var random = new SeededRandom(size);
        var solver = new LargestEigenvalue(size);
        Func<int, double>[] spectra =
            [_ => 1, i => i == 0 ? 1 : 0, i => 1 - 1e-7 * i, i => i < size / 2 + 1 ? 1 : 0.1, i => Math.Pow(0.1, i)];
        foreach (var spectrum in spectra)
        {
            var rotation = random.Matrix(size, size).QR().Q;
            foreach (var basis in new[] { rotation, Matrix<Complex>.Build.DenseIdentity(size) })
            {
                foreach (var power in new[] { 1e-250, 3, 1e250 })
                {
                    var root = basis.MapIndexed((_, j, value) => value * Math.Sqrt(power * spectrum(j))).ToColumnMajorArray();
                    foreach (var guess in new[] { 0, 0.5, 1, 1.001, double.PositiveInfinity })
                        Close.To(power, solver.OfSquare(root, guess * power), 2e-10);
                }
            }
        }
    }

    [Fact]
    public void It_agrees_with_MathNet_on_sparse_matrices()
    {
        var random = new SeededRandom(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var size = random.Between(2, 12);
            var root = Matrix<Complex>.Build.Dense(size, size, (_, _) => random.Uniform() < 0.3 ? random.ComplexGaussian() : 0);
            var expected = Math.Pow(root.L2Norm(), 2);
            Close.To(expected, new LargestEigenvalue(size).OfSquare(root.ToColumnMajorArray(), double.PositiveInfinity), 2e-10);
        }
    }
}
