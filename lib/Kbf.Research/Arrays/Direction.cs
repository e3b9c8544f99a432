using static System.FormattableString;

namespace Kbf.Research.Arrays;

/// <summary>The direction from an array to a source: an angle from broadside for a line, azimuth and elevation otherwise.</summary>
public readonly record struct Direction
{
    private readonly double degrees;

    private Direction(double degrees, Angle elevation, bool isBroadside) =>
        (this.degrees, Elevation, IsBroadside) = (degrees, elevation, isBroadside);

    /// <summary>Whether this is a line array's angle from broadside.</summary>
    public bool IsBroadside { get; }

    /// <summary>The angle from broadside, positive towards the last channel. An azimuth is read for a line along +x.</summary>
    public Angle Broadside => IsBroadside ? Angle.FromDegrees(degrees) : Angle.FromRadians(Math.Asin(Math.Clamp(Unit.X, -1, 1)));

    /// <summary>Counter-clockwise from +x, from 0° to under 360°. An angle from broadside is read for a line along +x.</summary>
    public Angle Azimuth => Angle.FromDegrees(IsBroadside ? 90 - degrees : degrees);

    /// <summary>Up from the xy plane.</summary>
    public Angle Elevation { get; }

    /// <summary>The main angle in this direction's own convention: degrees from broadside, or degrees of azimuth.</summary>
    public double Degrees => degrees;

    /// <summary>What <see cref="Degrees"/> means, for an axis or a column.</summary>
    internal string AxisLabel => IsBroadside ? "Angle from broadside (degrees)" : "Azimuth, counter-clockwise from +x (degrees)";

    internal Point3 Unit
    {
        get
        {
            var (sin, cos) = Math.SinCos(Azimuth.Radians);
            var (up, flat) = Math.SinCos(Elevation.Radians);
            return new(flat * cos, flat * sin, up);
        }
    }

    /// <summary>A line array's direction, from −90° to 90°, positive towards the last channel.</summary>
    public static Direction FromBroadside(double degrees)
    {
        Require.Finite(degrees, "An angle from broadside");
        Require.That(Math.Abs(degrees) <= 90,
            $"{degrees}° from broadside is behind the array. "
            + $"A line cannot tell front from back: the equivalent angle is {Folded(degrees) + 0.0:0.###}°.");
        return new(degrees, default, isBroadside: true);
    }

    /// <summary>A line array's direction given as u = sin θ, with θ from broadside.</summary>
    public static Direction FromSine(double sine) =>
        FromBroadside(Math.Clamp(double.RadiansToDegrees(Math.Asin(Require.Between(sine, -1, 1, "The sine of a direction"))), -90, 90));

    /// <summary>Azimuth counter-clockwise from +x and elevation up from the xy plane, in degrees.</summary>
    public static Direction FromAzimuth(double azimuthDeg, double elevationDeg = 0)
    {
        var turn = Require.Finite(azimuthDeg, "An azimuth") % 360;
        var elevation = Angle.FromDegrees(Require.Between(elevationDeg, -90, 90, "An elevation in degrees"));
        return new(turn < 0 ? (turn + 360) % 360 : Math.Abs(turn), elevation, isBroadside: false);
    }

    /// <summary>The direction of a vector, as azimuth and elevation.</summary>
    internal static Direction Along(Point3 vector) => FromAzimuth(
        double.RadiansToDegrees(Math.Atan2(vector.Y, vector.X)),
        Math.Clamp(double.RadiansToDegrees(Math.Atan2(vector.Z, double.Hypot(vector.X, vector.Y))), -90, 90));

    /// <summary>This direction with its main angle moved; an angle from broadside folds back at endfire.</summary>
    public Direction Turned(Angle by) =>
        IsBroadside ? FromBroadside(Folded(degrees + by.Degrees)) : FromAzimuth(degrees + by.Degrees, Elevation.Degrees);

    /// <summary>The smaller angle between two directions.</summary>
    public Angle AngleTo(Direction other) => IsBroadside && other.IsBroadside
        ? Angle.FromDegrees(Math.Abs(degrees - other.degrees))
        : Angle.FromRadians(Math.Atan2(Unit.Cross(other.Unit).Length, Unit.Dot(other.Unit)));

    /// <inheritdoc/>
    public override string ToString() => IsBroadside
        ? Invariant($"{Math.Round(degrees, 2) + 0.0:0.##}° from broadside")
        : Invariant($"azimuth {Math.Round(degrees, 2) % 360:0.##}°, elevation {Math.Round(Elevation.Degrees, 2) + 0.0:0.##}°");

    private static double Folded(double degrees)
    {
        var wrapped = Math.IEEERemainder(degrees, 360);
        return Math.Abs(wrapped) <= 90 ? wrapped : Math.CopySign(180, wrapped) - wrapped;
    }
}
