using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Locating;

/// <summary>
/// What the library's direction finders share: smoothing, the check that the data supports each direction,
/// and the step contract, by which they run block by block in experiments.
/// </summary>
public abstract record DirectionFinder : IDirectionFinder, IAlgorithm<FinderStep>
{
    private protected DirectionFinder(string name) => Name = name;

    /// <summary>The name in legends, tables and errors.</summary>
    public string Name { get; init; }

    /// <summary>On the step contract, the snapshots in each estimate; by default all so far.</summary>
    [Setting("block", "snapshots in each estimate; auto is all of them")]
    public int? BlockLength { get; init => field = BlockFinder.CheckedLength(value); }

    /// <summary>Whether to average the covariance with that of the mirrored array, which separates two coherent sources.</summary>
    [Setting("forward-backward", "average with the mirrored array")]
    public bool ForwardBackward { get; init; }

    /// <summary>The sensors in each subarray of spatial smoothing, which separates coherent sources; by default none is done.</summary>
    [Setting("subarray", "sensors in each subarray of spatial smoothing; auto is no smoothing")]
    public int? SubarraySize { get; init => field = value is { } size ? Require.AtLeast(size, 2) : null; }

    bool IAlgorithm.IsClosedForm => BlockLength is null;

    /// <summary>Whether the method needs a covariance whose rank is at least the number of sources.</summary>
    private protected virtual bool NeedsSignalSubspace => true;

    /// <inheritdoc/>
    public FoundSources Find(NarrowbandArray array, Matrix<Complex> covariance, int sourceCount) =>
        Search(Decompose(array, covariance, sourceCount), sourceCount, snapshotCount: null);

    /// <summary>The same for a covariance of a known number of snapshots, which tells weak sources from noise more surely.</summary>
    public FoundSources Find(NarrowbandArray array, Matrix<Complex> covariance, int sourceCount, int snapshotCount) =>
        Search(Decompose(array, covariance, sourceCount), sourceCount, Require.AtLeast(snapshotCount, 1, "The number of snapshots"));

    /// <summary>The directions in all of the data. Where the setup has no number of sources, MDL gives it.</summary>
    public FoundSources Find(Dataset data)
    {
        var setup = SourceCounting.Complete(data, data.Snapshots.Count, SubarraySize, ForwardBackward);
        var found = Find(setup.Array, data.Snapshots.Covariance(), setup.SourceCount!.Value, data.Snapshots.Count);
        return found with { Notes = [.. setup.Notes, .. found.Notes] };
    }

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => SourceCounting.Complete(data, BlockLength ?? data.Snapshots.Count, SubarraySize, ForwardBackward);

    /// <inheritdoc/>
    public IFilter<FinderStep> Start(Setup setup)
    {
        var filter = new BlockFinderFilter(Name, this, setup, BlockLength);

        // Estimates are worked out only when read, so refuse an unsuitable array now.
        Decompose(setup.Array, Matrix<Complex>.Build.DenseIdentity(setup.Array.Count), setup.SourceCount!.Value);
        return filter;
    }

    /// <summary>At most as many directions as there are sources, before the check of their support.</summary>
    private protected abstract IEnumerable<Direction> Candidates(DecomposedCovariance data, int sourceCount);

    /// <summary>Refuses an array that the method cannot use.</summary>
    private protected virtual void Check(NarrowbandArray array, int sourceCount)
    {
    }

    private protected DecomposedCovariance Decompose(NarrowbandArray array, Matrix<Complex> covariance, int sourceCount)
    {
        Smoothing.CheckSize(array.Geometry, covariance);
        Require.That(array.WavesPerMetre > 0, "At 0 Hz all directions look alike: give a frequency above 0.");
        var (used, smoothed) = Smoothing.Apply(array, covariance, SubarraySize, ForwardBackward);
        var data = new DecomposedCovariance(used, smoothed);
        Require.That(Require.AtLeast(sourceCount, 1, "The number of sources") < data.Count,
            $"{Name} finds at most {data.Count - 1} sources with {data.Count} sensors in use, but {sourceCount} were asked for.");
        Check(used, sourceCount);
        return data;
    }

    private FoundSources Search(DecomposedCovariance data, int sourceCount, int? snapshotCount)
    {
        if (data.Blindness is { } blindness)
            return Unresolved(blindness);
        if (NeedsSignalSubspace && data.Rank < sourceCount)
            return Unresolved($"The covariance has rank {data.Rank}, too low for {sourceCount} sources: use more snapshots or smoothing.");

        var supported = SourceSupport.Keep(data, Candidates(data, sourceCount), sourceCount, snapshotCount);
        Direction[] found = [.. supported.OrderBy(direction => direction.Degrees)];
        if (found.Length < sourceCount)
            data.Notes.Add($"{Name} resolves {found.Length} of {sourceCount} sources: the rest are too close, weak, coherent or absent.");
        return new(found, sourceCount) { Powers = SourceSupport.Powers(data, found), Notes = data.Notes };

        FoundSources Unresolved(string reason) => new([], sourceCount) { Notes = [.. data.Notes, reason] };
    }
}
