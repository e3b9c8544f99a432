using Kbf.Research.Numerics;

namespace Kbf.Research.Filtering;

/// <summary>
/// The Kalman measurement update for a complex state, without allocating. Fill <see cref="CrossCovariance"/> and
/// <see cref="InnovationCovariance"/>, by <see cref="Project"/> or from sigma points, add R, then call <see cref="TryApply"/>.
/// Nothing in it carries over from one update to the next.
/// </summary>
internal sealed class KalmanUpdate(int stateSize, int measurementSize)
{
    private readonly Complex[] cross = new Complex[stateSize * measurementSize];
    private readonly Complex[] innovationCovariance = new Complex[measurementSize * measurementSize];
    private readonly Complex[] factor = new Complex[measurementSize * measurementSize];
    private readonly Complex[] whitenedCross = new Complex[stateSize * measurementSize];
    private readonly Complex[] whitenedInnovation = new Complex[measurementSize];

    /// <summary>C, the covariance of the state with the measurement, one column for each measurement.</summary>
    public Span<Complex> CrossCovariance => cross;

    /// <summary>S, of which the lower triangle counts.</summary>
    public Span<Complex> InnovationCovariance => innovationCovariance;

    /// <summary>C ← PFᴴ and S ← FPFᴴ, from Fᴴ: one column for each measurement.</summary>
    public void Project(ReadOnlySpan<Complex> covariance, ReadOnlySpan<Complex> jacobianAdjoint)
    {
        Blas.Multiply(cross, covariance, jacobianAdjoint, stateSize, stateSize, measurementSize);
        for (var j = 0; j < measurementSize; j++)
        {
            var column = Column(cross, j);
            for (var i = j; i < measurementSize; i++)
                innovationCovariance[j * measurementSize + i] = Blas.Dot(jacobianAdjoint.Slice(i * stateSize, stateSize), column);
        }
    }

    /// <summary>Adds one element of a diagonal R to S.</summary>
    public void AddNoise(int measurement, double variance) => innovationCovariance[measurement * (measurementSize + 1)] += variance;

    /// <summary>
    /// state ← state + Ke and P ← P − KSKᴴ with K = CS⁻¹; a P that is exactly Hermitian stays so.
    /// False, with both unchanged, if S is not positive definite. The state may be empty where only P matters.
    /// </summary>
    public bool TryApply(Span<Complex> state, Span<Complex> covariance, ReadOnlySpan<Complex> innovation)
    {
        Blas.MirrorLower(innovationCovariance, measurementSize);
        innovationCovariance.CopyTo(factor.AsSpan());
        if (!Cholesky.TryFactor(factor, measurementSize))
            return false;

        // With S = LLᴴ and W = CL⁻ᴴ, Ke = WL⁻¹e and KSKᴴ = WWᴴ, so the gain itself is never needed.
        innovation.CopyTo(whitenedInnovation);
        Cholesky.SolveLower(factor, whitenedInnovation);
        cross.CopyTo(whitenedCross.AsSpan());
        for (var j = 0; j < measurementSize; j++)
        {
            var column = Column(whitenedCross, j);
            for (var k = 0; k < j; k++)
                Blas.AddScaled(column, -Complex.Conjugate(factor[k * measurementSize + j]), Column(whitenedCross, k));
            Blas.Scale(column, 1 / factor[j * measurementSize + j].Real, column);
        }
        Blas.AddProduct(state, 1, whitenedCross, whitenedInnovation, state.Length, measurementSize, 1);
        Blas.AddOuterProducts(covariance, -1, whitenedCross, stateSize);
        return true;
    }

    /// <summary>K of the last update that was applied, as a new matrix for a step record.</summary>
    public Matrix<Complex> Gain()
    {
        var gain = new Complex[cross.Length];
        GetGain(gain);
        return Matrix<Complex>.Build.Dense(stateSize, measurementSize, gain);
    }

    /// <summary>The same K, column-major.</summary>
    public void GetGain(Span<Complex> gain)
    {
        whitenedCross.CopyTo(gain);
        for (var j = measurementSize - 1; j >= 0; j--)
        {
            var column = Column(gain, j);
            for (var k = j + 1; k < measurementSize; k++)
                Blas.AddScaled(column, -factor[j * measurementSize + k], Column(gain, k));
            Blas.Scale(column, 1 / factor[j * measurementSize + j].Real, column);
        }
    }

    private Span<Complex> Column(Span<Complex> matrix, int index) => matrix.Slice(index * stateSize, stateSize);
}
