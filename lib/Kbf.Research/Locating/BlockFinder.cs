using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Locating;

/// <summary>Any direction finder on the step contract, so that it joins experiments. The library's own finders are on it already.</summary>
/// <param name="Finder">The finder, which sees each block's sample covariance.</param>
public sealed record BlockFinder(IDirectionFinder Finder) : IAlgorithm<FinderStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = Finder.Name;

    /// <summary>The snapshots in each estimate; by default all so far.</summary>
    public int? BlockLength { get; init => field = CheckedLength(value); }

    bool IAlgorithm.IsClosedForm => BlockLength is null;

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => SourceCounting.Complete(data, BlockLength ?? data.Snapshots.Count);

    /// <inheritdoc/>
    public IFilter<FinderStep> Start(Setup setup) => new BlockFinderFilter(Name, Finder, setup, BlockLength);

    /// <summary>A finder that would sum all snapshots, made to forget after each block; any other algorithm as it is.</summary>
    internal static IAlgorithm InBlocks(IAlgorithm algorithm, int length) => algorithm switch
    {
        DirectionFinder { BlockLength: null } finder => finder with { BlockLength = length },
        BlockFinder { BlockLength: null } finder => finder with { BlockLength = length },
        _ => algorithm,
    };

    internal static int? CheckedLength(int? length) => length is { } snapshots ? Require.AtLeast(snapshots, 1, "The block length") : null;
}
