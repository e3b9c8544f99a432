using Kbf.Research.Arrays;

namespace Kbf.Research.Scenes;

/// <summary>A source's direction at each snapshot. Snapshots count from 1.</summary>
public sealed class Trajectory
{
    private readonly Func<int, Direction> directionAt;

    private Trajectory(Func<int, Direction> directionAt, bool isFixed) => (this.directionAt, IsFixed) = (directionAt, isFixed);

    internal bool IsFixed { get; }

    /// <summary>A source that stands still.</summary>
    public static Trajectory Fixed(Direction direction) => new(_ => direction, isFixed: true);

    /// <summary>Any path, as a function of the snapshot's number.</summary>
    public static Trajectory Of(Func<int, Direction> directionAt) => new(directionAt, isFixed: false);

    /// <summary>Steady motion from each waypoint to the next, the short way round; still before the first and after the last.</summary>
    public static Trajectory Through(params (int Snapshot, Direction Direction)[] waypoints)
    {
        (int Snapshot, Direction Direction)[] points = [.. waypoints];
        Require.That(points.Length > 0, "A trajectory needs a waypoint.");
        Require.That(points.Zip(points.Skip(1)).All(p => p.First.Snapshot < p.Second.Snapshot), "Waypoints must be in order of time.");
        Require.That(points.All(p => p.Direction.IsBroadside == points[0].Direction.IsBroadside),
            "Waypoints must all be angles from broadside or all be azimuths.");
        var times = Array.ConvertAll(points, point => point.Snapshot);
        return Of(snapshot =>
        {
            var found = Array.BinarySearch(times, snapshot);
            var next = found < 0 ? ~found : found;
            if (next == 0 || next == points.Length)
                return points[next == 0 ? 0 : ^1].Direction;
            var ((start, from), (end, to)) = (points[next - 1], points[next]);
            var part = (double)(snapshot - start) / (end - start);
            return from.IsBroadside
                ? Direction.FromBroadside(double.Lerp(from.Degrees, to.Degrees, part))
                : Direction.FromAzimuth(
                    from.Degrees + part * Math.IEEERemainder(to.Degrees - from.Degrees, 360),
                    double.Lerp(from.Elevation.Degrees, to.Elevation.Degrees, part));
        });
    }

    /// <summary>The direction at a snapshot.</summary>
    public Direction At(int snapshot) => directionAt(snapshot);
}
