using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>
/// Turns the covariance error into the real innovation e, its Jacobian H and R⁻¹H, under one weighting.
/// The values are real but held as complex ones, for the library's kernels. Nothing carries over.
/// </summary>
internal sealed class CovarianceMeasurement
{
    private readonly CovarianceModel model;
    private readonly CovarianceLayout layout;
    private readonly CovarianceWeighting weighting;
    private readonly int sensors, snapshots;
    private readonly Complex[] matrix, factor, columnNoise, steering, slope;
    private double variance;

    public CovarianceMeasurement(CovarianceModel model, CovarianceLayout layout, CovarianceWeighting weighting, int snapshots)
    {
        (this.model, this.layout, this.weighting, this.snapshots, sensors) = (model, layout, weighting, snapshots, model.Sensors);
        Size = IsFull ? sensors * sensors : 2 * sensors - 1;
        (Innovation, Jacobian, Weighted) = (new Complex[Size], new Complex[Size * layout.Size], new Complex[Size * layout.Size]);
        columnNoise = new Complex[weighting == CovarianceWeighting.Column ? Size * Size : 0];
        factor = new Complex[IsFull ? sensors * sensors : columnNoise.Length];
        (matrix, steering, slope) = (new Complex[IsFull ? sensors * sensors : sensors], new Complex[sensors], new Complex[sensors]);
    }

    public int Size { get; }

    public Complex[] Innovation { get; }

    public Complex[] Jacobian { get; }

    /// <summary>R⁻¹H.</summary>
    public Complex[] Weighted { get; }

    private bool IsFull => weighting == CovarianceWeighting.Full;

    /// <summary>Linearises the model at its powers. False where C or R is not positive definite.</summary>
    public bool TryMeasure(ReadOnlySpan<double> powers)
    {
        if (IsFull && !TryFactor(model.Modelled, sensors))
            return false;
        for (var i = 0; i < matrix.Length; i++)
            matrix[i] = model.Sample[i] - model.Modelled[i];
        WhitenAndFlatten(Innovation);

        for (var k = 0; k < layout.Sources; k++)
        {
            Whiten(model.Steering(k), steering);
            Whiten(model.Slope(k), slope);
            FlattenProduct(0.5, steering, steering, Column(Jacobian, k));
            FlattenProduct(powers[k], slope, steering, Column(Jacobian, layout.Angle(k)));
        }
        if (layout.HasNoise)
        {
            Blas.SetIdentity(matrix, IsFull ? sensors : 1);
            WhitenAndFlatten(Column(Jacobian, layout.Noise));
        }
        return TryWeight();
    }

    /// <summary>Refers the innovation to a prior that is some way behind the point of linearisation, in one element of the state.</summary>
    public void AddOffset(int index, double offset) => Blas.AddScaled(Innovation, offset, Column(Jacobian, index));

    /// <summary>R of the last measurement, for a step record.</summary>
    public Matrix<double> Noise() => weighting == CovarianceWeighting.Column
        ? Dense.ToMatrix(columnNoise, Size).Real()
        : Matrix<double>.Build.DenseDiagonal(Size, variance);

    private bool TryWeight()
    {
        var reference = model.Sample[0].Real;
        variance = IsFull ? 1.0 / snapshots : weighting == CovarianceWeighting.White ? reference * reference / (2 * snapshots) : 0;
        Blas.Scale(Weighted, variance > 0 ? 1 / variance : 1, Jacobian);
        if (weighting != CovarianceWeighting.Column)
            return true;

        // The first column's error δ has E δδᴴ = C₀₀C / K and E δδᵀ = ccᵀ / K.
        var c = model.Modelled;
        for (var j = 0; j < sensors; j++)
        {
            for (var i = 0; i < sensors; i++)
            {
                Complex proper = c[0] * c[j * sensors + i] / (2 * snapshots), improper = c[i] * c[j] / (2 * snapshots);
                columnNoise[j * Size + i] = (proper + improper).Real;
                if (i > 0)
                    columnNoise[j * Size + sensors + i - 1] = (proper + improper).Imaginary;
                if (i > 0 && j > 0)
                    columnNoise[(sensors + j - 1) * Size + sensors + i - 1] = (proper - improper).Real;
            }
        }
        Blas.MirrorLower(columnNoise, Size);
        if (!TryFactor(columnNoise, Size))
            return false;
        for (var j = 0; j < layout.Size; j++)
            Cholesky.Solve(factor, Column(Weighted, j));
        return true;
    }

    private bool TryFactor(ReadOnlySpan<Complex> source, int size)
    {
        source.CopyTo(factor);
        return Cholesky.TryFactor(factor, size);
    }

    private void Whiten(ReadOnlySpan<Complex> vector, Span<Complex> whitened)
    {
        vector.CopyTo(whitened);
        if (IsFull)
            Cholesky.SolveLower(factor, whitened);
    }

    // For a Hermitian M, L⁻¹ML⁻ᴴ = L⁻¹(L⁻¹M)ᴴ.
    private void WhitenAndFlatten(Span<Complex> reals)
    {
        if (IsFull)
        {
            WhitenColumns();
            for (var j = 0; j < sensors; j++)
            {
                for (var i = j; i < sensors; i++)
                {
                    var (below, above) = (j * sensors + i, i * sensors + j);
                    (matrix[below], matrix[above]) = (Complex.Conjugate(matrix[above]), Complex.Conjugate(matrix[below]));
                }
            }
            WhitenColumns();
        }
        Flatten(reals);
    }

    private void WhitenColumns()
    {
        for (var j = 0; j < sensors; j++)
            Cholesky.SolveLower(factor, matrix.AsSpan(j * sensors, sensors));
    }

    // The real numbers of scale · (xyᴴ + yxᴴ).
    private void FlattenProduct(double scale, ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y, Span<Complex> reals)
    {
        var columns = matrix.Length / sensors;
        Array.Clear(matrix);
        Blas.AddOuterProduct(matrix, scale, x, y[..columns]);
        Blas.AddOuterProduct(matrix, scale, y, x[..columns]);
        Flatten(reals);
    }

    private void Flatten(Span<Complex> reals)
    {
        if (!IsFull)
        {
            for (var i = 0; i < Size; i++)
                reals[i] = i < sensors ? matrix[i].Real : matrix[i - sensors + 1].Imaginary;
            return;
        }

        // With √2 off the diagonal, every number of a whitened sample covariance has the variance 1/K.
        for (int j = 0, next = 0; j < sensors; j++)
        {
            reals[next++] = matrix[j * sensors + j].Real;
            for (var i = j + 1; i < sensors; i++)
            {
                reals[next++] = Math.Sqrt(2) * matrix[j * sensors + i].Real;
                reals[next++] = Math.Sqrt(2) * matrix[j * sensors + i].Imaginary;
            }
        }
    }

    private Span<Complex> Column(Complex[] values, int index) => values.AsSpan(index * Size, Size);
}
