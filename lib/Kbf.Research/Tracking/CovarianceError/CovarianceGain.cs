using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>
/// The gain (21) and the update of P. Coupled filters are the same equations with each source's states kept apart:
/// subtracting the others' predictions from Ĉ leaves every filter the one error Ĉ − C.
/// </summary>
internal sealed class CovarianceGain(CovarianceMeasurement measurement, CovarianceLayout layout, bool isPrinted, bool isCoupled)
{
    // HPHᵀ has no more rank than there are states; eigenvalues this far below its largest are rounding.
    private const double Rounding = 1e-13;

    private readonly int states = layout.Size, rows = measurement.Size;
    private readonly Complex[] transposed = new Complex[measurement.Size * layout.Size];
    private readonly Complex[] work = new Complex[isPrinted ? measurement.Size * measurement.Size : layout.Size * layout.Size];
    private readonly Complex[] spread = new Complex[isPrinted ? measurement.Size * layout.Size : 0];
    private readonly EigenSolver? eigen = isPrinted ? new(measurement.Size) : null;

    /// <summary>One element of Ke.</summary>
    public double Correction(int index) => Blas.Dot(Column(transposed, index), measurement.Innovation).Real;

    public Matrix<double> ToMatrix() => Dense.ToMatrix(transposed, rows).Real().Transpose();

    public void Clear() => Array.Clear(transposed);

    /// <summary>Works out K and takes P from prior to posterior. False where P is not positive definite or not finite.</summary>
    public bool TryUpdate(Span<Complex> covariance)
    {
        if (eigen is null)
            return TryAddInformation(covariance);
        Clear();
        Multiply(spread, measurement.Jacobian, covariance);
        for (var filter = 0; filter <= Filter(states - 1); filter++)
        {
            if (!TryPseudoInverse(covariance, filter, eigen))
                return false;
        }
        Blas.MirrorLower(covariance, states);
        return true;
    }

    // P ← (P⁻¹ + HᵀR⁻¹H)⁻¹ and K = PHᵀR⁻¹, which never factors a matrix of the measurement's size.
    private bool TryAddInformation(Span<Complex> covariance)
    {
        if (!Cholesky.TryFactor(covariance, states))
            return false;
        Cholesky.Invert(work, covariance, states);
        for (var j = 0; j < states; j++)
        {
            var slope = Column(measurement.Jacobian, j);
            for (var i = j; i < states; i++)
                work[j * states + i] += Filter(i) == Filter(j) ? Blas.Dot(Column(measurement.Weighted, i), slope) : 0;
        }
        if (!Cholesky.TryFactor(work, states))
            return false;
        Cholesky.Invert(covariance, work, states);
        Multiply(transposed, measurement.Weighted, covariance);
        return true;
    }

    // K = PHᵀ(HPHᵀ)⁺ and P ← P − KHP, for one filter's states.
    private bool TryPseudoInverse(Span<Complex> covariance, int filter, EigenSolver solver)
    {
        Array.Clear(work);
        for (var i = 0; i < states; i++)
            Blas.AddOuterProduct(work, Filter(i) == filter ? 1 : 0, Column(spread, i), Column(measurement.Jacobian, i));
        Blas.MirrorLower(work, rows);
        if (!solver.TryDecompose(work))
            return false;
        for (var i = 0; i < states; i++)
        {
            if (Filter(i) != filter)
                continue;
            for (var k = rows - 1; k >= 0 && solver.Values[k] > Rounding * Math.Abs(solver.Values[^1]); k--)
                Blas.AddScaled(Column(transposed, i), Blas.Dot(solver.Vector(k), Column(spread, i)) / solver.Values[k], solver.Vector(k));
            for (var j = 0; j < states; j++)
                covariance[j * states + i] -= Filter(j) == filter ? Blas.Dot(Column(transposed, i), Column(spread, j)).Real : 0;
        }
        return true;
    }

    private int Filter(int index) => isCoupled ? layout.Owner(index) : 0;

    private void Multiply(Complex[] product, Complex[] left, ReadOnlySpan<Complex> covariance)
    {
        for (var j = 0; j < states; j++)
            Blas.Multiply(Column(product, j), left, covariance.Slice(j * states, states));
    }

    private Span<Complex> Column(Complex[] values, int index) => values.AsSpan(index * rows, rows);
}
