using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>The candidates' probabilities, kept as logarithms because the exponents reach the thousands.</summary>
internal sealed class CandidatePosterior(double[] prior)
{
    // Smaller probabilities would be subnormal numbers, on which arithmetic is slow.
    private const double LeastLogarithm = -600;

    private readonly double[] logarithms = Array.ConvertAll(prior, Math.Log);
    private readonly double[] probabilities = [.. prior];

    public ReadOnlySpan<double> Probabilities => probabilities;

    /// <summary>Bayes' rule, for log-likelihoods known up to a common constant. False if they are not finite.</summary>
    public bool TryUpdate(ReadOnlySpan<double> logLikelihoods)
    {
        double largest = double.NegativeInfinity, total = 0;
        for (var i = 0; i < logarithms.Length; i++)
            largest = Math.Max(largest, logarithms[i] += logLikelihoods[i]);
        if (!double.IsFinite(largest))
            return false;
        for (var i = 0; i < logarithms.Length; i++)
        {
            var relative = logarithms[i] -= largest;
            total += probabilities[i] = relative < LeastLogarithm ? 0 : Math.Exp(relative);
        }
        var scale = 1 / total;
        for (var i = 0; i < probabilities.Length; i++)
            probabilities[i] *= scale;
        return true;
    }

    /// <summary>The posterior mean of a value that each candidate has.</summary>
    public Complex Mean(ReadOnlySpan<Complex> values)
    {
        Complex mean = 0;
        for (var i = 0; i < probabilities.Length; i++)
            mean += values[i].Times(probabilities[i]);
        return mean;
    }
}
