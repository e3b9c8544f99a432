using static System.FormattableString;

namespace Kbf.Research.Arrays;

/// <summary>The positions of an array's sensors in metres, in channel order. The origin is the phase reference.</summary>
public sealed class ArrayGeometry
{
    /// <summary>The speed of sound in air at 20 °C, in m/s.</summary>
    public const double SpeedOfSound = 343;

    /// <summary>The speed of light, in m/s.</summary>
    public const double SpeedOfLight = 299_792_458;

    internal const int MaxSensors = 4096;

    // Positions typed to a few digits still count as a line or a plane.
    private const double ShapeTolerance = 1e-3;

    // Heights that differ by this share of the aperture are only the unevenness of the ground.
    private const double Flatness = 0.05;

    private readonly Point3[] positions;

    /// <summary>An array with any positions, of up to 4096 sensors.</summary>
    public ArrayGeometry(IEnumerable<Point3> positions)
        : this(positions, forward: null)
    {
    }

    private ArrayGeometry(IEnumerable<Point3> positions, Point3? forward)
    {
        this.positions = [.. positions.Take(MaxSensors + 1)];
        CheckCount(Count);
        for (var m = 0; m < Count; m++)
            Require.That(double.IsFinite(this.positions[m].Length), $"The position of channel {m + 1} is not finite.");

        var offsets = this.positions.Select(p => p - this.positions[0]).ToArray();
        var longest = offsets.MaxBy(p => p.Length);
        Require.That(Count == 1 || longest.Length > 0, "All the sensors are at one position: check the geometry.");
        Axis = Count == 1 ? new(1, 0) : ((forward ?? offsets[^1]).Dot(longest) < 0 ? -1 : 1) * longest.Normalised();
        var across = offsets.Select(Axis.Cross).MaxBy(p => p.Length);
        IsLine = across.Length <= ShapeTolerance * longest.Length;
        Normal = IsLine ? default : across.Normalised();
        IsPlanar = offsets.All(p => Math.Abs(p.Dot(Normal)) <= ShapeTolerance * longest.Length);
    }

    /// <summary>The sensors' positions.</summary>
    public IReadOnlyList<Point3> Positions => positions;

    /// <summary>The number of sensors.</summary>
    public int Count => positions.Length;

    /// <summary>Whether all sensors lie on one line, so that directions are angles from broadside.</summary>
    public bool IsLine { get; }

    /// <summary>Whether all sensors lie in one plane, whose two sides the array cannot tell apart.</summary>
    public bool IsPlanar { get; }

    /// <summary>The mean of the positions.</summary>
    public Point3 Centre => 1.0 / Count * positions.Aggregate((sum, p) => sum + p);

    /// <summary>The largest distance between two sensors, in metres.</summary>
    public double Aperture => positions.Max(a => positions.Max(b => (a - b).Length));

    /// <summary>For a line, the unit vector towards the last channel.</summary>
    internal Point3 Axis { get; }

    /// <summary>For a planar array that is no line, a unit vector normal to the plane.</summary>
    internal Point3 Normal { get; }

    /// <summary>Whether the array lies on the ground or a table, and so cannot tell above from below.</summary>
    internal bool IsLevel => Math.Abs(Normal.Z) > 0.9 && positions.Max(p => p.Z) - positions.Min(p => p.Z) <= Flatness * Aperture;

    /// <summary>The normal on the side of a plane where sources are taken to be: towards +z, or else +y, or else +x.</summary>
    internal Point3? Front =>
        IsLevel ? new Point3(0, 0, 1)
        : IsPlanar && !IsLine ? Math.Sign(new[] { Normal.Z, Normal.Y, Normal.X }.First(part => Math.Abs(part) > 0.01)) * Normal
        : null;

    /// <summary>For an evenly spaced line in channel order, the spacing in metres; otherwise null.</summary>
    internal double? UniformSpacing
    {
        get
        {
            if (Count < 2)
                return null;
            var step = 1.0 / (Count - 1) * (positions[^1] - positions[0]);
            var even = positions.Select((p, m) => (p - positions[0] - m * step).Length).Max() <= ShapeTolerance * step.Length;
            return even ? step.Length : null;
        }
    }

    /// <summary>An evenly spaced line along +x, with channel 1 at the origin.</summary>
    public static ArrayGeometry Line(int count, double spacingMetres)
    {
        Require.Positive(spacingMetres, "The spacing");
        return new(Enumerable.Range(0, CheckCount(count)).Select(m => new Point3(m * spacingMetres, 0)));
    }

    /// <summary>An evenly spaced circle around the origin, counter-clockwise, with channel 1 on +x.</summary>
    public static ArrayGeometry Circle(int count, double radiusMetres)
    {
        Require.Positive(radiusMetres, "The radius");
        return new(Enumerable.Range(0, CheckCount(count))
            .Select(m => radiusMetres * new Point3(double.CosPi(2.0 * m / count), double.SinPi(2.0 * m / count))));
    }

    /// <summary>The same array moved by an offset.</summary>
    public ArrayGeometry Moved(Point3 offset) => new(positions.Select(p => p + offset), IsLine ? Axis : null);

    /// <summary>The same array with the phase reference at its centre.</summary>
    public ArrayGeometry RelativeToCentre() => Moved(-1 * Centre);

    /// <summary>The same array with the phase reference at channel 1.</summary>
    public ArrayGeometry RelativeToFirst() => Moved(-1 * positions[0]);

    /// <summary>The array of some of the channels, which count from 1.</summary>
    public ArrayGeometry Select(IEnumerable<int> channels) =>
        new(channels.Select(channel => positions[Require.Between(channel, 1, Count, "A channel number") - 1]));

    /// <summary>The array at one frequency.</summary>
    public NarrowbandArray AtFrequency(double frequencyHz, double speedMetresPerSecond = SpeedOfSound) =>
        new(this, Require.NonNegative(frequencyHz, "The frequency") / Require.Positive(speedMetresPerSecond, "The speed"));

    /// <summary>The frequency above which the closest two sensors are more than half a wavelength apart.</summary>
    public double AliasingFrequencyHz(double speedMetresPerSecond = SpeedOfSound)
    {
        var gaps = positions.SelectMany((a, m) => positions.Take(m).Select(b => (a - b).Length)).Where(gap => gap > 0);
        return Require.Positive(speedMetresPerSecond, "The speed") / (2 * gaps.DefaultIfEmpty(0).Min());
    }

    /// <summary>The unit vector towards a direction. Broadside is a quarter turn counter-clockwise from the line's axis.</summary>
    public Point3 UnitVector(Direction direction)
    {
        if (!direction.IsBroadside)
            return direction.Unit;
        Require.That(IsLine, $"{direction} has no meaning for an array that is not a line: give an azimuth and an elevation.");
        var level = new Point3(-Axis.Y, Axis.X);
        var (sin, cos) = Math.SinCos(direction.Broadside.Radians);
        return sin * Axis + cos * (level.Length > 1e-9 ? level.Normalised() : new Point3(1, 0));
    }

    /// <summary>The direction of a point as seen from the array's centre, in this array's convention.</summary>
    public Direction DirectionOf(Point3 source)
    {
        var offset = source - Centre;
        Require.That(offset.Length > 0, "A point at the array's centre has no direction.");
        return IsLine ? Direction.FromSine(Math.Clamp(offset.Normalised().Dot(Axis), -1, 1)) : Direction.Along(offset);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Count} sensors {(IsLine ? "on a line" : IsPlanar ? "in a plane" : "in space")}, {Aperture:G4} m across");

    /// <summary>The channels, counted from 1, that are left when others fail. A line keeps the sign of its angles.</summary>
    internal ArrayGeometry Remaining(IEnumerable<int> channels) => new(Select(channels).positions, IsLine ? Axis : null);

    /// <summary>A direction in this array's convention: for a line, an azimuth becomes an angle from broadside.</summary>
    internal Direction AsSeen(Direction direction) =>
        IsLine && !direction.IsBroadside ? Direction.FromSine(Math.Clamp(direction.Unit.Dot(Axis), -1, 1)) : direction;

    private static int CheckCount(int count) => Require.Between(count, 1, MaxSensors, "The number of sensors");
}
