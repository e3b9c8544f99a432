using Kbf.Research.Numerics;
using static System.FormattableString;

namespace Kbf.Research.Experiments;

/// <summary>The range in which a quantity must lie for a claim to hold.</summary>
public sealed record Criterion
{
    private readonly double low, high;

    private Criterion(string quantity, double low, double high)
    {
        Require.That(low <= high, $"A criterion's range from {low} to {high} is empty.");
        (Quantity, this.low, this.high) = (quantity, low, high);
    }

    /// <summary>What is measured, with its unit.</summary>
    public string Quantity { get; }

    /// <summary>The quantity must be this or more.</summary>
    public static Criterion AtLeast(string quantity, double least) => new(quantity, least, double.PositiveInfinity);

    /// <summary>The quantity must be this or less.</summary>
    public static Criterion AtMost(string quantity, double most) => new(quantity, double.NegativeInfinity, most);

    /// <summary>The quantity must lie in this range.</summary>
    public static Criterion Between(string quantity, double least, double most) => new(quantity, least, most);

    /// <inheritdoc/>
    public override string ToString() =>
        double.IsInfinity(high) ? Invariant($"{Quantity}: at least {low:G4}")
        : double.IsInfinity(low) ? Invariant($"{Quantity}: at most {high:G4}")
        : Invariant($"{Quantity}: from {low:G4} to {high:G4}");

    internal Verdict Judge(Measurement measured) =>
        measured.Low >= low && measured.High <= high ? Verdict.Holds
        : measured.High < low || measured.Low > high ? Verdict.DoesNotHold
        : Verdict.Conditional;

    /// <summary>How far inside the range a value lies; negative outside.</summary>
    internal double Margin(double value) => Math.Min(value - low, high - value);
}
