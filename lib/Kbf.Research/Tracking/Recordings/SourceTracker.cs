using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tracking;

/// <summary>
/// Runs a tracker over a narrowband recording of any length. Stretches that hold only noise are kept from it,
/// so the directions coast through them and do not wander.
/// </summary>
public sealed record SourceTracker
{
    private const int MostPoints = 10_000, OpeningSnapshots = 2048;

    /// <summary>The number of sources; by default the number of first guesses, or else MDL's on short windows.</summary>
    public int? SourceCount { get; init => field = value is { } count ? Require.AtLeast(count, 1, "The number of sources") : null; }

    /// <summary>First guesses, for a tracker that takes them.</summary>
    public IReadOnlyList<Direction> Toward { get; init => field = [.. value]; } = [];

    /// <summary>
    /// The tracker; by default <see cref="VelocityBank"/> on an even line, and otherwise <see cref="CovarianceEkf.Velocity"/>.
    /// </summary>
    public IAlgorithm? Algorithm { get; init; }

    /// <summary>The directions at every step, or at 10,000 evenly spaced ones of a longer recording.</summary>
    public Tracks Track(NarrowbandRecording recording, CancellationToken cancellation = default)
    {
        var array = recording.Array;
        Require.That(!recording.IsCovariance && recording.SnapshotCount >= 2 * array.Count && array.Count > 1,
            $"Tracking needs two sensors or more, and at least twice as many snapshots, but this is {recording}. "
            + $"Locate it without --track.");
        var length = WindowLength(recording, cancellation);
        var windows = Windows(recording, length, cancellation).Where(window => window.IsActive).Select(window => window.Snapshots)
            .Take(Math.Max(OpeningSnapshots, (Algorithm as CovarianceEkf)?.BlockLength ?? 0) / length + 1).ToArray();
        Require.That(windows.Length > 0, $"{recording.Name} holds only silence or noise: there is nothing to track.");

        var setup = new Setup(array) { Toward = Toward, SourceCount = SourceCount ?? (Toward.Count > 0 ? Toward.Count : null) };
        if (setup.SourceCount is null)
        {
            // Over a long window a source that moves would count as several.
            int[] counts = [.. windows.Select(window => SourceCounting.Mdl(window.Covariance(), Math.Max(2, window.Count))).Order()];
            var count = Math.Clamp(counts[counts.Length / 2], 1, array.Count - 1);
            setup = (setup with { SourceCount = count }).Noting($"No number of sources was given: MDL finds {count} in the first windows.");
        }
        var algorithm = BlockFinder.InBlocks(Algorithm ?? Default(setup, length), length);
        setup = algorithm.Prepare(new(new([.. windows.SelectMany(window => window.Values.ToArray())], array.Count), setup));
        var filter = algorithm.Start(setup);
        // A subspace tracker starts from nothing, so it sees the first window once beforehand.
        for (var i = 0; filter.BlockLength == 1 && i < windows[0].Count; i++)
            filter.Step(windows[0].Rows(i, 1));

        var points = Points(filter, Windows(recording, length, cancellation), recording.SnapshotCount);
        Require.That(points.Count > 0, $"{algorithm.Name} gives no directions on {recording.Name}. Choose a tracker, or fewer sources.");
        return new(algorithm.Name, isInSeconds: false, points, setup.Notes);
    }

    [SuppressMessage("Performance", "CA1859", Justification = "The analyzer overlooks the type of a `with`.")]
    private static IAlgorithm Default(Setup setup, int length) => setup is { Array.Geometry.UniformSpacing: not null, Toward.Count: 0 }
        ? new VelocityBank()
        : CovarianceEkf.Velocity with { BlockLength = length, RateDeviation = Angle.FromDegrees(1), RateDrift = Angle.FromDegrees(0.2) };

    private static List<TrackPoint> Points(IFilter filter, IEnumerable<Window> windows, long snapshotCount)
    {
        var stride = filter.BlockLength * (1 + (snapshotCount / filter.BlockLength - 1) / MostPoints);
        var (points, block, filled, number) = (new List<TrackPoint>(), new List<Complex>(), 0, 0L);
        var (directions, isFresh) = (Array.Empty<Direction>(), false);
        foreach (var (snapshots, isActive, _) in windows)
        {
            for (var i = 0; i < snapshots.Count; i++)
            {
                if (isActive && snapshots.Rows(i, 1).ContainsAnyExcept(Complex.Zero))
                {
                    block.AddRange(snapshots.Rows(i, 1));
                    if (++filled == filter.BlockLength)
                    {
                        filter.Step(CollectionsMarshal.AsSpan(block));
                        block.Clear();
                        (filled, isFresh) = (0, true);
                    }
                }
                if (++number % stride != 0)
                    continue;
                var isHeard = isFresh && !filter.Directions.IsEmpty;
                Require.That(!isHeard || directions is [] || filter.Directions.Length == directions.Length,
                    $"The tracker goes from {directions.Length} to {filter.Directions.Length} directions at snapshot {number}. "
                    + $"Each source needs a place of its own: give all of them, or none.");
                (directions, isFresh) = (isHeard ? filter.Directions.ToArray() : directions, false);
                points.Add(new(number, directions, [.. directions.Select(_ => !isHeard)]));
            }
        }
        // Before a source is first heard, it is taken to be where it then appears.
        return points.Find(point => point.Directions.Count > 0) is { } first
            ? points.ConvertAll(point => point.Directions.Count > 0
                ? point
                : new(point.Time, first.Directions, [.. first.Directions.Select(_ => true)]))
            : [];
    }

    /// <summary>The shortest window in which the sources stand well clear of the noise.</summary>
    private static int WindowLength(NarrowbandRecording recording, CancellationToken cancellation)
    {
        const int Longest = 2048;
        var length = Math.Max(32, 2 * recording.Array.Count);
        while (length < Longest && 8 * length <= recording.SnapshotCount && !IsClear(length))
            length *= 2;
        return (int)Math.Min(length, recording.SnapshotCount);

        bool IsClear(int candidate)
        {
            var active = Windows(recording, candidate, cancellation).Where(window => window.IsActive).Take(200).ToArray();
            return 2 * active.Count(window => window.Margin > 1.15) > active.Length;
        }
    }

    private static IEnumerable<Window> Windows(NarrowbandRecording recording, int length, CancellationToken cancellation)
    {
        var (sensors, solver) = (recording.Array.Count, new EigenSolver(recording.Array.Count));
        foreach (var snapshots in recording.Blocks(length, cancellation))
        {
            // The largest eigenvalue of noise alone is near (1 + √(sensors / snapshots))² times the others' mean; this is wider.
            var limit = Math.Pow(1 + 1.5 * Math.Sqrt((sensors + 2.0) / snapshots.Count), 2);
            Require.That(solver.TryFindValues(snapshots.Covariance().AsColumnMajorArray()),
                $"{recording.Name} is so large that its power overflows. Scale it down.");
            var values = solver.Values.ToArray();
            var margin = values[^1] > 0 ? values[^1] / (limit * Math.Max(values[..^1].Average(), 1e-12 * values[^1])) : 0;
            // Strong sources that fill the space leave no large ratio to the mean, but one to the smallest.
            margin = snapshots.Count < 2 * sensors ? margin : Math.Max(margin, values[^1] / (limit * 30 * Math.Max(values[0], 1e-300)));
            yield return new(snapshots, margin > 1, margin);
        }
    }

    private sealed record Window(Snapshots Snapshots, bool IsActive, double Margin);
}
