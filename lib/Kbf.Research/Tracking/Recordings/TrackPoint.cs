using Kbf.Research.Arrays;

namespace Kbf.Research.Tracking;

/// <summary>The sources' directions at one time. Each source keeps its place in the lists.</summary>
public sealed record TrackPoint
{
    internal TrackPoint(double time, IReadOnlyList<Direction> directions, IReadOnlyList<bool> isCoasting) =>
        (Time, Directions, IsCoasting) = (time, directions, isCoasting);

    /// <summary>In seconds for audio; for narrowband data, the snapshot's number from 1.</summary>
    public double Time { get; }

    /// <summary>Each source's direction.</summary>
    public IReadOnlyList<Direction> Directions { get; }

    /// <summary>For each source, whether it was not heard, so that its direction is carried over from before.</summary>
    public IReadOnlyList<bool> IsCoasting { get; }
}
