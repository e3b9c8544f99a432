using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>An MVDR beam w = Σ⁻¹a / aᴴΣ⁻¹a for each candidate, from Σ⁻¹ = SSᴴ. Outputs come without forming the weights.</summary>
internal sealed class CandidateBeams
{
    private readonly int sensors;
    private readonly Complex[] steering, whitenedSteering, scratch, mixture;
    private readonly double[] powers;

    public CandidateBeams(CandidateSet candidates)
    {
        sensors = candidates.Array.Count;
        (steering, whitenedSteering) = (new Complex[sensors * candidates.Count], new Complex[sensors * candidates.Count]);
        (scratch, mixture, powers) = (new Complex[sensors], new Complex[sensors], new double[candidates.Count]);
        for (var i = 0; i < candidates.Count; i++)
            candidates.Array.Steering(candidates.Directions[i], steering.AsSpan(i * sensors, sensors));
    }

    /// <summary>1 / aᴴΣ⁻¹a, the power that each beam passes.</summary>
    public ReadOnlySpan<double> Powers => powers;

    /// <summary>Takes a new root, which the other methods must then be given too.</summary>
    public void Aim(ReadOnlySpan<Complex> root)
    {
        for (var i = 0; i < powers.Length; i++)
        {
            Blas.MultiplyAdjoint(Whitened(i), root, steering.AsSpan(i * sensors, sensors));
            powers[i] = 1 / Blas.SquaredNorm(Whitened(i));
        }
    }

    /// <summary>wᴴx for each candidate.</summary>
    public void Apply(Span<Complex> outputs, ReadOnlySpan<Complex> root, ReadOnlySpan<Complex> x)
    {
        Blas.MultiplyAdjoint(scratch, root, x);
        Blas.MultiplyAdjoint(outputs, whitenedSteering, scratch);
        for (var i = 0; i < powers.Length; i++)
            outputs[i] *= powers[i];
    }

    /// <summary>Σ p w, valid until the next call.</summary>
    public ReadOnlySpan<Complex> Mixture(ReadOnlySpan<Complex> root, ReadOnlySpan<double> probabilities)
    {
        Array.Clear(scratch);
        for (var i = 0; i < powers.Length; i++)
            Blas.AddScaled(scratch, probabilities[i] * powers[i], Whitened(i));
        Blas.Multiply(mixture, root, scratch);
        return mixture;
    }

    /// <summary>Each candidate's weights as a column.</summary>
    public Matrix<Complex> Weights(ReadOnlySpan<Complex> root)
    {
        var weights = new Complex[steering.Length];
        for (var i = 0; i < powers.Length; i++)
        {
            Blas.Scale(scratch, powers[i], Whitened(i));
            Blas.Multiply(weights.AsSpan(i * sensors, sensors), root, scratch);
        }
        return Matrix<Complex>.Build.Dense(sensors, powers.Length, weights);
    }

    private Span<Complex> Whitened(int candidate) => whitenedSteering.AsSpan(candidate * sensors, sensors);
}
