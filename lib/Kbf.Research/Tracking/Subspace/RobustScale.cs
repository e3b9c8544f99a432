namespace Kbf.Research.Tracking;

/// <summary>The state of an <see cref="ImpulseGate"/>. Dropped errors enter the median too, so the gate cannot stay shut.</summary>
internal sealed class RobustScale(int medianLength)
{
    private readonly double[] recent = new double[medianLength], sorted = new double[medianLength];
    private int count, next;

    /// <summary>σ̄².</summary>
    public double Variance { get; private set; }

    /// <summary>ξ², on the scale of the error's energy.</summary>
    public double Threshold { get; private set; }

    /// <summary>Takes in an error's energy ‖e‖² and gives the verdict on it. Everything passes while the median fills.</summary>
    public bool Accepts(double energy, ImpulseGate gate)
    {
        var filling = count < recent.Length;
        Insert(energy, filling ? count++ : sorted.IndexOf(recent[next]));
        recent[next] = energy;
        next = next + 1 == recent.Length ? 0 : next + 1;

        var median = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
        var estimate = 1.483 * (1 + 5.0 / (recent.Length - 1)) * median;
        Variance = filling ? estimate : gate.Forgetting * Variance + (1 - gate.Forgetting) * estimate; // (21)
        Threshold = gate.Deviations * gate.Deviations * Variance;
        return filling || energy < Threshold; // (25)
    }

    // Moves the free place to where the value belongs.
    private void Insert(double value, int free)
    {
        for (; free > 0 && sorted[free - 1] > value; free--)
            sorted[free] = sorted[free - 1];
        for (; free < count - 1 && sorted[free + 1] < value; free++)
            sorted[free] = sorted[free + 1];
        sorted[free] = value;
    }
}
