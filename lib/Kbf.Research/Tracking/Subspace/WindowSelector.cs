using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>The number of measurements L(t), from how the state varies: (12) to (15).</summary>
internal sealed class WindowSelector(ReadOnlySpan<Complex> start, int variationWindow)
{
    private const int Padding = 3;

    private readonly Complex[] smoothed = start.ToArray(), difference = new Complex[start.Length];

    // Zeros fill the last register. Each window gives another length, by which a fork notices that it has changed.
    private readonly double[] changes = new double[variationWindow + Padding];

    /// <summary>‖ê‖.</summary>
    public double Variation { get; private set; }

    /// <summary>G.</summary>
    public double Change { get; private set; }

    /// <summary>Ḡ.</summary>
    public double MeanChange { get; private set; }

    /// <summary>Ḡ₀.</summary>
    public double ReferenceChange { get; private set; }

    /// <summary>L.</summary>
    public int Length { get; private set; }

    public void Update(ReadOnlySpan<Complex> state, int step, KfvnmSettings settings)
    {
        // As printed, (12) never uses the smoothed state of (13); we read it as the distance from that state.
        state.CopyTo(difference);
        Blas.AddScaled(difference, -1, smoothed);
        Blas.AddScaled(smoothed, 1 - settings.StateForgetting, difference); // (13)
        var variation = Math.Sqrt(Blas.SquaredNorm(difference));
        (Change, Variation) = (Math.Abs(variation - Variation), variation); // (14)

        changes[step % settings.VariationWindow] = Change;
        var sum = Vector256<double>.Zero;
        foreach (var four in MemoryMarshal.Cast<double, Vector256<double>>(changes.AsSpan()))
            sum += four;
        MeanChange = Vector256.Sum(sum) / Math.Min(step, settings.VariationWindow);
        if (step <= settings.ReferenceSteps)
            ReferenceChange += (Change - ReferenceChange) / step;
        var ratio = MeanChange == 0 ? 0 : Math.Min(MeanChange / ReferenceChange, 1);
        Length = Math.Min(step, (int)Math.Round(double.Lerp(settings.LongestWindow, settings.ShortestWindow, ratio))); // (15)
    }
}
