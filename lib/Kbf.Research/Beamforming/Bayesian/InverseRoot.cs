using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>An inverse covariance kept as SSᴴ, which rounding cannot make indefinite.</summary>
internal static class InverseRoot
{
    /// <summary>Finds S from the covariance's lower triangle, which is spoilt. False if it is not positive definite.</summary>
    public static bool TryFind(Span<Complex> root, Span<Complex> covariance, int size)
    {
        if (!Cholesky.TryFactor(covariance, size))
            return false;
        Blas.SetIdentity(root, size);
        for (var j = 0; j < size; j++)
            Cholesky.SolveUpper(covariance, root.Slice(j * size, size));
        return true;
    }

    /// <summary>Adds xxᴴ to the covariance: the matrix inversion lemma in Potter's square-root form. Scratch holds two vectors.</summary>
    public static void AddSnapshot(Span<Complex> root, ReadOnlySpan<Complex> x, Span<Complex> scratch)
    {
        Span<Complex> whitened = scratch[..x.Length], gain = scratch.Slice(x.Length, x.Length);
        Blas.MultiplyAdjoint(whitened, root, x);
        Blas.Multiply(gain, root, whitened);
        var growth = 1 + Blas.SquaredNorm(whitened);
        Blas.AddOuterProduct(root, -1 / (growth + Math.Sqrt(growth)), gain, whitened);
    }

    /// <summary>scale · SSᴴ, exactly Hermitian.</summary>
    public static Matrix<Complex> Square(ReadOnlySpan<Complex> root, int size, double scale)
    {
        var inverse = new Complex[root.Length];
        Blas.AddOuterProducts(inverse, scale, root, size);
        return Matrix<Complex>.Build.Dense(size, size, inverse);
    }
}
