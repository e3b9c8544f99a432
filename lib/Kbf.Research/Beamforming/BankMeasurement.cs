using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>For each filter of a bank, a scalar measurement: target = hᴴw + noise. One whose vector is zero changes nothing.</summary>
internal sealed class BankMeasurement
{
    public BankMeasurement(KalmanBank bank, double variance)
    {
        Vectors = new(bank.FilterCount, 2 * bank.SensorCount, bank.Width);
        Targets = new(bank.FilterCount, 1, bank.Width);
        Variances = new(bank.FilterCount, 1, bank.Width);
        Variances.All.Fill(variance);
    }

    /// <summary>h: a snapshot or a constraint vector.</summary>
    public LaneBuffer Vectors { get; }

    /// <summary>The real value measured; <c>All[filter]</c> is one filter's.</summary>
    public LaneBuffer Targets { get; }

    /// <summary>The noise's variance, above zero; <c>All[filter]</c> is one filter's.</summary>
    public LaneBuffer Variances { get; }
}
