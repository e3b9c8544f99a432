namespace Kbf.Research.Tracking;

/// <summary>
/// The test that keeps impulses out of a robust tracker, after Liao, Zhang and Chan (20), (21) and (25): a measurement is dropped
/// when its error reaches a multiple of a scale that follows the median of the recent errors.
/// </summary>
public sealed record ImpulseGate
{
    /// <summary>λσ, the share of the scale kept at each step. Below 1, so that the gate reopens after a lasting rise in noise.</summary>
    public double Forgetting
    {
        get;
        init
        {
            Require.That(value is >= 0 and < 1,
                $"The gate's forgetting factor must be from 0 to under 1, but is {value}. "
                + $"At 1 a rise in the noise would shut it for ever.");
            field = value;
        }
    } = 0.99;

    /// <summary>Nσ, the number of recent errors in the median. A burst must be shorter than half of it.</summary>
    public int MedianLength { get; init => field = Require.Between(value, 2, 1000, "The gate's median length"); } = 10;

    /// <summary>ξ / σ̄, the threshold in robust standard deviations. At least 1, or the gate would drop ordinary measurements.</summary>
    public double Deviations { get; init => field = Require.Between(value, 1, 1e6, "The gate's threshold"); } = 1.96;
}
