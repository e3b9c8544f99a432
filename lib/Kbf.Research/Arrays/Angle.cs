using static System.FormattableString;

namespace Kbf.Research.Arrays;

/// <summary>A plane angle that knows its unit.</summary>
public readonly record struct Angle
{
    private Angle(double degrees) => Degrees = Require.Finite(degrees, "An angle");

    /// <summary>The angle in degrees.</summary>
    public double Degrees { get; }

    /// <summary>The angle in radians.</summary>
    public double Radians => double.DegreesToRadians(Degrees);

    /// <summary>An angle given in degrees.</summary>
    public static Angle FromDegrees(double degrees) => new(degrees);

    /// <summary>An angle given in radians.</summary>
    public static Angle FromRadians(double radians) => new(double.RadiansToDegrees(radians));

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Math.Round(Degrees, 3) + 0.0:0.###}°"); // Adding 0 turns −0 into 0.
}
