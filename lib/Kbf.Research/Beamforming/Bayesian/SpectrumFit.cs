using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Fits R = σ²I + Σ p aaᴴ over a grid to the sample covariance, with the multiplicative update of sparse Bayesian learning, whose
/// fixed points are stationary points of the likelihood. Each refit is one update from the last fit, and they grow rarer with time.
/// </summary>
internal sealed class SpectrumFit(int sensors, int gridPoints)
{
    private const int FirstUpdates = 10, SnapshotsPerRefitDivisor = 16, LongestWait = 64;

    // Power spread evenly over the grid looks just like noise. Shrinking it by half a standard error hands it to the noise;
    // the least shrinkage keeps that going once refits are rare.
    private const double Shrinkage = 0.5, LeastShrinkage = 0.03;

    // Floors: a power of zero could never grow again, and R must stay invertible.
    private const double LeastShareOfNoise = 0.01, LeastNoiseShare = 1e-11;

    private readonly Complex[] outerSum = new Complex[sensors * sensors], model = new Complex[sensors * sensors];
    private readonly Complex[] inverse = new Complex[sensors * sensors], filtered = new Complex[sensors];
    private readonly double[] powers = new double[gridPoints];
    private int count, nextRefit = 1;

    public double NoisePower { get; private set; }

    /// <summary>Takes a snapshot, and says whether the fit has changed. Silence is left out.</summary>
    public bool Add(ReadOnlySpan<Complex> snapshot, SectorGrid grid)
    {
        var power = Blas.SquaredNorm(snapshot) / sensors;
        if (power == 0)
            return false;
        Blas.AddOuterProduct(outerSum, 1, snapshot, snapshot);
        if (++count < nextRefit)
            return false;
        nextRefit = count + Math.Clamp(count / SnapshotsPerRefitDivisor, 1, LongestWait);
        if (count == 1)
        {
            Array.Fill(powers, power / powers.Length);
            NoisePower = power / 10;
        }
        for (var update = 0; update < (count == 1 ? FirstUpdates : 1); update++)
            Update(grid);
        return true;
    }

    /// <summary>The power inside the sector.</summary>
    public double SignalPower(SectorGrid grid)
    {
        var sum = 0.0;
        for (var g = 0; g < powers.Length; g++)
            sum += grid.IsInside(g) ? powers[g] : 0;
        return sum;
    }

    /// <summary>R, or Σv where the sector is left out.</summary>
    public void Covariance(Span<Complex> covariance, SectorGrid grid, bool withSector)
    {
        Blas.SetIdentity(covariance, sensors, NoisePower);
        for (var g = 0; g < powers.Length; g++)
        {
            if (withSector || !grid.IsInside(g))
                Blas.AddOuterProduct(covariance, powers[g], grid.Steering(g), grid.Steering(g));
        }
        Blas.MirrorLower(covariance, sensors);
    }

    // p ← p · aᴴR⁻¹Σ̂R⁻¹a / aᴴR⁻¹a, and likewise σ² with the unit vectors for a.
    private void Update(SectorGrid grid)
    {
        Covariance(model, grid, withSector: true);
        if (!Cholesky.TryFactor(model, sensors))
            return;
        Cholesky.Invert(inverse, model, sensors);

        double total = 0, seen = 0, expected = 0, divisor = count * (1 + Math.Max(Shrinkage / Math.Sqrt(count), LeastShrinkage));
        for (var g = 0; g < powers.Length; g++)
        {
            Blas.Multiply(filtered, inverse, grid.Steering(g));
            powers[g] *= Math.Max(0, Blas.QuadraticForm(outerSum, filtered) / Blas.Dot(grid.Steering(g), filtered).Real) / divisor;
            total += powers[g];
        }
        for (var m = 0; m < sensors; m++)
        {
            seen += Blas.QuadraticForm(outerSum, inverse.AsSpan(m * sensors, sensors)) / count;
            expected += inverse[m * sensors + m].Real;
        }
        NoisePower = Math.Max(NoisePower * (seen / expected), LeastNoiseShare * total);
        for (var g = 0; g < powers.Length; g++)
            powers[g] = Math.Max(powers[g], LeastShareOfNoise * NoisePower / powers.Length);
    }
}
