using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>An MVDR beam w = Σ⁻¹a / aᴴΣ⁻¹a for each candidate, from Σ⁻¹ = SSᴴ. Outputs come without forming the weights.</summary>
internal sealed class CandidateBeams
{
    private readonly int sensors;

    // Aᴴ and AᴴS, with a row for each candidate.
    private readonly Complex[] steering, whitenedSteering;

    private readonly Complex[] scratch, mixture, shares;
    private readonly double[] powers;

    public CandidateBeams(CandidateSet candidates)
    {
        sensors = candidates.Array.Count;
        steering = candidates.Array.SteeringMatrix(candidates.Directions).ConjugateTranspose().ToColumnMajorArray();
        (whitenedSteering, shares) = (new Complex[steering.Length], new Complex[candidates.Count]);
        (scratch, mixture, powers) = (new Complex[sensors], new Complex[sensors], new double[candidates.Count]);
    }

    /// <summary>1 / aᴴΣ⁻¹a, the power that each beam passes.</summary>
    public ReadOnlySpan<double> Powers => powers;

    /// <summary>Takes a new root, which the other methods must then be given too.</summary>
    public void Aim(ReadOnlySpan<Complex> root)
    {
        Blas.Multiply(whitenedSteering, steering, root, powers.Length, sensors, sensors);
        for (var i = 0; i < powers.Length; i++)
        {
            var sum = 0.0;
            for (var at = i; at < whitenedSteering.Length; at += powers.Length)
                sum += whitenedSteering[at].SquaredMagnitude();
            powers[i] = 1 / sum;
        }
    }

    /// <summary>wᴴx for each candidate.</summary>
    public void Apply(Span<Complex> outputs, ReadOnlySpan<Complex> root, ReadOnlySpan<Complex> x)
    {
        Blas.MultiplyAdjoint(scratch, root, x);
        Blas.Multiply(outputs, whitenedSteering, scratch);
        for (var i = 0; i < powers.Length; i++)
            outputs[i] = outputs[i].Times(powers[i]);
    }

    /// <summary>Σ p w, valid until the next call.</summary>
    public ReadOnlySpan<Complex> Mixture(ReadOnlySpan<Complex> root, ReadOnlySpan<double> probabilities)
    {
        for (var i = 0; i < powers.Length; i++)
            shares[i] = probabilities[i] * powers[i];
        Blas.MultiplyAdjoint(scratch, whitenedSteering, shares);
        Blas.Multiply(mixture, root, scratch);
        return mixture;
    }

    /// <summary>Each candidate's weights as a column.</summary>
    public Matrix<Complex> Weights(ReadOnlySpan<Complex> root)
    {
        var weights = new Complex[steering.Length];
        new MatrixProduct(weights, 1, root, whitenedSteering, sensors, sensors, powers.Length, adjointB: true).Run(add: false);
        for (var i = 0; i < powers.Length; i++)
            Blas.Scale(weights.AsSpan(i * sensors, sensors), powers[i], weights.AsSpan(i * sensors));
        return Matrix<Complex>.Build.Dense(sensors, powers.Length, weights);
    }
}
