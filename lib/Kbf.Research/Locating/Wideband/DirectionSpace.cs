using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>
/// Directions as an array sees them: the part of the unit vector that lies along a line or in a plane, or all of it.
/// Errors are about equally large everywhere in this space, and it has no wrap-around and no pole.
/// </summary>
internal sealed class DirectionSpace(ArrayGeometry geometry)
{
    private readonly Point3? front = geometry.Front;

    /// <summary>Whether the array lies flat, so that only directions above it are searched.</summary>
    public bool SeesOnlyAbove => front?.Z == 1;

    public Point3 PointOf(Direction direction) => Project(geometry.UnitVector(direction));

    public Point3 Project(Point3 vector) =>
        geometry.IsLine ? vector.Dot(geometry.Axis) * geometry.Axis : front is { } normal ? vector - vector.Dot(normal) * normal : vector;

    /// <summary>The nearest point that is a direction.</summary>
    public Point3 Visible(Point3 point) =>
        point.Length > 1 || (!geometry.IsLine && front is null && point.Length > 0) ? point.Normalised() : point;

    public Direction DirectionOf(Point3 point) => geometry.IsLine
        ? Direction.FromSine(Math.Clamp(point.Dot(geometry.Axis), -1, 1))
        : Direction.Along(point + Math.Sqrt(Math.Max(0, 1 - point.Dot(point))) * (front ?? default));

    /// <summary>Points that cover the space about a step apart.</summary>
    public IEnumerable<Point3> Grid(double step)
    {
        var steps = (int)Math.Ceiling(1 / step);
        if (geometry.IsLine)
            return Enumerable.Range(-steps, 2 * steps + 1).Select(i => (double)i / steps * geometry.Axis);
        if (front is { } normal)
        {
            var first = Project(geometry.Axis).Normalised();
            return Enumerable.Range(0, steps + 1).SelectMany(i => Ring((double)i / steps, first, normal.Cross(first), step));
        }
        var rings = (int)Math.Ceiling(Math.PI / step);
        return Enumerable.Range(0, rings + 1).SelectMany(i => Ring(double.SinPi((double)i / rings), new(1, 0), new(0, 1), step)
            .Select(point => point with { Z = double.CosPi((double)i / rings) }));
    }

    private static IEnumerable<Point3> Ring(double radius, Point3 first, Point3 second, double step)
    {
        var count = Math.Max(1, (int)Math.Ceiling(2 * Math.PI * radius / step));
        return Enumerable.Range(0, count)
            .Select(i => radius * (double.CosPi(2.0 * i / count) * first + double.SinPi(2.0 * i / count) * second));
    }
}
