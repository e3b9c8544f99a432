using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Research.Locating;

/// <summary>
/// Finds sources in narrowband data with no tuning: snapshots, a single snapshot or a covariance matrix, on any array.
/// Bartlett is robust, MUSIC resolves close sources and smoothing frees coherent ones, so each is tried, and the directions
/// that explain the most power win. That is the maximum-likelihood criterion, on a few good candidates.
/// </summary>
public sealed record SourceLocator
{
    // An eigenvalue this many times the next ends the sources. Smoothing turns calibration errors into weak sources, hence the range.
    private const double LeastGap = 2, SmoothedRange = 0.03;

    /// <summary>The number of sources; by default it is estimated from the eigenvalues.</summary>
    public int? SourceCount { get; init => field = value is { } count ? Require.AtLeast(count, 1, "The number of sources") : null; }

    /// <summary>The one method to use; by default the one that fits the data best.</summary>
    public DirectionFinder? Finder { get; init; }

    /// <summary>The sources in a file.</summary>
    public Location Locate(NarrowbandRecording recording) => Locate(recording, CancellationToken.None);

    /// <inheritdoc cref="Locate(NarrowbandRecording)"/>
    public Location Locate(NarrowbandRecording recording, CancellationToken cancellation) =>
        Locate(recording.Array, recording.Covariance(cancellation), recording.IsCovariance ? null : recording.SnapshotCount);

    /// <summary>The sources in snapshots.</summary>
    public Location Locate(NarrowbandArray array, Snapshots snapshots) => Locate(array, snapshots.Covariance(), snapshots.Count);

    /// <summary>The sources in a covariance matrix, the mean of xxᴴ over a number of snapshots that may be unknown.</summary>
    public Location Locate(NarrowbandArray array, Matrix<Complex> covariance, long? snapshotCount = null)
    {
        Smoothing.CheckSize(array.Geometry, covariance);
        Require.That(array.Count > 1, "One sensor cannot tell directions apart: locating needs at least two.");
        var data = new DecomposedCovariance(array, covariance);
        var snapshots = snapshotCount is { } number ? (int?)Math.Min(number, int.MaxValue) : null;
        var (count, how) = SourceCount is { } given ? (given, null) : Count(data, snapshots);
        List<string> notes = how is null ? [] : [$"No number of sources was given: {count} by {how}."];
        if (count == 0)
            return new("no method", array.Geometry, [], _ => 0) { Notes = notes };

        var (finder, found) = Candidates(array, count)
            .Select(candidate => (Finder: candidate, Found: snapshots is { } known
                ? candidate.Find(array, covariance, count, known)
                : candidate.Find(array, covariance, count)))
            .MaxBy(result => Math.Round(Explained(data, result.Found.Directions), 12));
        var spectrum =
            (finder as SpectralFinder ?? new Music { SubarraySize = finder.SubarraySize, ForwardBackward = finder.ForwardBackward })
            .Spectrum(array, covariance, count);
        return new(finder.Name, array.Geometry, found.Directions.Zip(found.Powers), spectrum.At) { Notes = [.. notes, .. found.Notes] };
    }

    private IEnumerable<DirectionFinder> Candidates(NarrowbandArray array, int count) =>
        Finder is not null ? [Finder]
        : SubarraySize(array) is { } size && count > 1 && size > count
            ? [new Bartlett(), new Music(),
                new Music { Name = "MUSIC with spatial smoothing", SubarraySize = size, ForwardBackward = true }]
            : [new Bartlett(), new Music()];

    /// <summary>For an evenly spaced line, the subarray that separates the most coherent sources.</summary>
    private static int? SubarraySize(NarrowbandArray array) =>
        array.Count >= 3 && array.Geometry.UniformSpacing is not null ? 2 * array.Count / 3 + 1 : null;

    /// <summary>The share of the power that lies in the span of the directions' steering vectors.</summary>
    private static double Explained(DecomposedCovariance data, IReadOnlyList<Direction> directions)
    {
        if (directions.Count == 0)
            return 0;
        var basis = data.Array.SteeringMatrix(directions).QR().Q;
        return basis.ConjugateTransposeThisAndMultiply(data.Matrix * basis).Trace().Real / data.Count;
    }

    private static (int Count, string? How) Count(DecomposedCovariance data, int? snapshotCount)
    {
        if (data.IsFeatureless)
            return (0, "the eigenvalues, which are all equal");
        var (count, how) = snapshotCount is >= 2 and var known
            ? (SourceCounting.Mdl(data.Matrix, known), "MDL")
            : (BeforeLastGap(data.Values, DecomposedCovariance.Rounding), "the gaps between the eigenvalues");
        if (count > 0 && SubarraySize(data.Array) is { } size)
        {
            // Coherent sources, and all those of a single snapshot, share one eigenvalue until they are smoothed.
            var smoothed = Smoothing.Apply(data.Array, data.Matrix, size, forwardBackward: true).Covariance;
            if (BeforeLastGap(Hermitian.Eigen(smoothed).Values, SmoothedRange) is var separated && separated > count)
                (count, how) = (separated, "the gaps between the eigenvalues after spatial smoothing");
        }
        return (Math.Min(count, data.Count - 1), how);
    }

    /// <summary>
    /// The eigenvalues above the last clear gap that are within a range of the largest; without one, above the widest gap.
    /// </summary>
    private static int BeforeLastGap(Vector<double> rising, double range)
    {
        double[] values = [.. rising.Reverse().Select(value => Math.Max(value / rising[^1], DecomposedCovariance.Rounding))];
        int[] counts = [.. Enumerable.Range(1, Math.Max(1, 2 * values.Length / 3)).Where(k => values[k - 1] > range)];
        double Gap(int count) => values[count - 1] / values[count];

        // With fewer snapshots than sensors the last gap is where the rank ends, and the noise is the plateau before it.
        var rank = values.Count(value => value > DecomposedCovariance.Rounding);
        if (rank < values.Length && counts.LastOrDefault(count => count <= rank - 2 && Gap(count) > 1 / SmoothedRange) is > 0 and var above)
            return above;
        return counts.LastOrDefault(count => Gap(count) > LeastGap && values[count - 1] > 2 * LeastGap * values[count..].Average(),
            counts.MaxBy(Gap));
    }
}
