using Kbf.Research.Arrays;
using Microsoft.Data.Analysis;
using static System.FormattableString;

namespace Kbf.Research.Tracking;

/// <summary>Directions over time.</summary>
public sealed class Tracks
{
    internal Tracks(string method, bool isInSeconds, IReadOnlyList<TrackPoint> points, IReadOnlyList<string> notes) =>
        (Method, IsInSeconds, Points, Notes) = (method, isInSeconds, points, notes);

    /// <summary>The tracker that was used, in words.</summary>
    public string Method { get; }

    /// <summary>Whether times are seconds, and not snapshot numbers.</summary>
    public bool IsInSeconds { get; }

    /// <summary>What was estimated or assumed, in words for the user.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The estimates at evenly spaced times; there is at least one.</summary>
    public IReadOnlyList<TrackPoint> Points { get; }

    /// <summary>The number of sources.</summary>
    public int SourceCount => Points[0].Directions.Count;

    /// <summary>The sources' directions at the point nearest to a time.</summary>
    public IReadOnlyList<Direction> At(double time)
    {
        var (first, last) = (Points[0].Time, Points[^1].Time);
        var share = last > first ? Math.Clamp((Require.Finite(time, "A time") - first) / (last - first), 0, 1) : 0;
        return Points[(int)Math.Round(share * (Points.Count - 1))].Directions;
    }

    /// <summary>A table with the columns of <c>kbf locate --track</c>.</summary>
    public DataFrame ToDataFrame() =>
        new(Columns(Points[0])
            .Select((column, i) => new DoubleDataFrameColumn(column.Name, Points.Select(p => Columns(p).ElementAt(i).Value))));

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{SourceCount} source(s) at {Points.Count} times ({Method})");

    /// <summary>Writes the table as CSV, to a thousandth of a degree.</summary>
    internal void WriteCsv(TextWriter writer)
    {
        writer.Write(string.Join(",", Columns(Points[0]).Select(column => column.Name)) + "\n");
        foreach (var point in Points)
            writer.Write(string.Join(",", Columns(point).Select(column => Invariant($"{Math.Round(column.Value, 3) + 0.0}"))) + "\n");
    }

    private IEnumerable<(string Name, double Value)> Columns(TrackPoint point)
    {
        yield return (IsInSeconds ? "time_s" : "snapshot", point.Time);
        foreach (var (i, direction) in point.Directions.Index())
        {
            yield return (Invariant($"source{i + 1}_{(direction.IsBroadside ? "broadside" : "azimuth")}_deg"), direction.Degrees);
            if (!direction.IsBroadside)
                yield return (Invariant($"source{i + 1}_elevation_deg"), direction.Elevation.Degrees);
        }
        foreach (var (i, isCoasting) in point.IsCoasting.Index())
            yield return (Invariant($"source{i + 1}_coasting"), isCoasting ? 1 : 0);
    }
}
