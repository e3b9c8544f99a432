using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>One constant-velocity Kalman filter on the rows of [W V], which share a 2r × 2r covariance. The noise power is 1.</summary>
internal sealed class VelocityModel
{
    private const double StartVariance = 1, StartVelocityVariance = 1e-4;

    // No element of an orthonormal W exceeds 1, so at this variance, which only a long silence brings, nothing is known any more.
    private const double LostVariance = 100;

    private readonly int sensors, rank;
    private readonly Complex[] state, covariance, weighted;

    // The gain is this times P⁻h.
    private double gainFactor;

    public VelocityModel(int sensors, int rank)
    {
        (this.sensors, this.rank, Projection) = (sensors, rank, new(sensors, rank));
        (state, covariance, weighted) = (new Complex[2 * sensors * rank], new Complex[4 * rank * rank], new Complex[2 * rank]);
        Projection.SetStart(Subspace, sensors);
        Restart();
    }

    /// <summary>W.</summary>
    public Span<Complex> Subspace => state.AsSpan(0, sensors * rank);

    /// <summary>V.</summary>
    public Span<Complex> Velocity => state.AsSpan(sensors * rank);

    public ReadOnlySpan<Complex> Covariance => covariance;

    /// <summary>The snapshot as the predicted W splits it.</summary>
    public Projection Projection { get; }

    public static double CheckVariance(double value) => Require.Between(value, 0, 1, "A process variance");

    /// <summary>Predicts, and splits the snapshot by the prediction. False if W has lost its rank.</summary>
    public bool TryPredict(double processVariance, ReadOnlySpan<Complex> snapshot)
    {
        Span<Complex> subspace = Subspace, velocity = Velocity;
        Blas.AddScaled(subspace, 1, velocity);

        // Only the span is observed. Left alone, W and V would grow within it without bound.
        if (!GeneralMatrix.TryOrthonormalise(subspace, sensors, velocity))
            return false;
        for (var j = 0; j < velocity.Length; j += sensors)
        {
            for (var i = 0; i < subspace.Length; i += sensors)
            {
                Span<Complex> inside = subspace.Slice(i, sensors), column = velocity.Slice(j, sensors);
                Blas.AddScaled(column, -Blas.Dot(inside, column), inside);
            }
        }
        PredictCovariance(processVariance);
        Projection.Split(snapshot, subspace);
        return double.IsFinite(Projection.Energy);
    }

    /// <summary>Takes in the snapshot of the last prediction, or drops it. False if P is no longer positive.</summary>
    public bool TryUpdate(bool accepted)
    {
        gainFactor = 0;
        if (!accepted)
            return true;
        Blas.Multiply(weighted, covariance, Projection.Coordinates);
        gainFactor = 1 / (1 + Blas.Dot(Projection.Coordinates, weighted).Real);
        Blas.AddOuterProducts(covariance, -gainFactor, weighted, 2 * rank);
        Blas.AddOuterProduct(state, gainFactor, Projection.Residual, weighted);
        return gainFactor > 0;
    }

    /// <summary>The gain of the last update, for a step record.</summary>
    public void GetGain(Span<Complex> gain) => Blas.Scale(gain, gainFactor, weighted);

    // P ← FPFᴴ + Q with F = [I I; 0 I].
    private void PredictCovariance(double processVariance)
    {
        var size = 2 * rank;
        Blas.AddScaled(covariance.AsSpan(0, size * rank), 1, covariance.AsSpan(size * rank));
        for (var j = 0; j < covariance.Length; j += size)
            Blas.AddScaled(covariance.AsSpan(j, rank), 1, covariance.AsSpan(j + rank, rank));
        Blas.MirrorLower(covariance, size);
        var lost = false;
        for (var j = 0; j < rank; j++)
        {
            covariance[(rank + j) * (size + 1)] += processVariance;
            lost |= covariance[j * (size + 1)].Real > LostVariance;
        }
        if (lost)
            Restart();
    }

    private void Restart()
    {
        Velocity.Clear();
        covariance.AsSpan().Clear();
        for (var j = 0; j < 2 * rank; j++)
            covariance[j * (2 * rank + 1)] = j < rank ? StartVariance : StartVelocityVariance;
    }
}
