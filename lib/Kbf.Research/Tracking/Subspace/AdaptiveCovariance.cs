using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>Q of (26) or R of (27): a covariance that follows the mean of the accepted samples among the last few.</summary>
internal sealed class AdaptiveCovariance(int size, int window, Complex[] initial)
{
    // Each term is a sample, then a 1 that counts it.
    private readonly RecentTerms samples = new(window, size * size + 1);
    private readonly Complex[] value = initial;
    private readonly int size = size, window = window;

    public ReadOnlySpan<Complex> Value => value;

    /// <summary>This step has no sample.</summary>
    public void Skip() => samples.Add();

    /// <summary>This step's sample, to fill in before <see cref="Update"/>; only its lower triangle counts.</summary>
    public Span<Complex> AddSample()
    {
        var term = samples.Add();
        term[^1] = 1;
        return term[..^1];
    }

    public void Update(double forgetting, double leastVariance)
    {
        var sum = samples.Sum(window);
        Blas.Scale(value, forgetting, value);
        Blas.AddScaled(value, (1 - forgetting) / sum[^1].Real, sum);
        Blas.MirrorLower(value, size);
        for (var i = 0; i < value.Length; i += size + 1)
            value[i] = Math.Max(value[i].Real, leastVariance);
    }
}
