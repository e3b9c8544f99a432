using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Locating;

/// <summary>A step adds up the covariance of its block, or without blocks of all so far; reading the directions runs the finder.</summary>
internal sealed class BlockFinderFilter(string name, IDirectionFinder finder, Setup setup, int? blockLength)
    : FilterBase<FinderStep>(name, setup.Array.Count, blockLength ?? 1)
{
    private readonly int sourceCount = setup.SourceCount ?? throw new InvalidInputException($"{name} needs the number of sources.");

    [FilterState]
    private readonly Complex[] sum = new Complex[setup.Array.Count * setup.Array.Count];

    private (Direction[] Directions, double[] Powers)? found;

    public override ReadOnlySpan<Direction> Directions => Found.Directions;

    public override ReadOnlySpan<double> Powers => Found.Powers;

    private (Direction[] Directions, double[] Powers) Found => found ??=
        StepNumber > 0 && Find() is { IsResolved: true } sources ? ([.. sources.Directions], [.. sources.Powers]) : ([], []);

    private int SnapshotCount => blockLength ?? StepNumber;

    protected override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        if (blockLength is not null)
            Array.Clear(sum);
        Blas.AddOuterProducts(sum, 1, snapshots, SensorCount);
        found = null;
    }

    protected override FinderStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        Advance(snapshots);
        return new(SampleCovariance(), !Directions.IsEmpty, Directions.IsEmpty ? null : Directions.ToArray(),
            Powers.IsEmpty ? null : Powers.ToVector());
    }

    private FoundSources Find() => finder is DirectionFinder own
        ? own.Find(setup.Array, SampleCovariance(), sourceCount, SnapshotCount)
        : finder.Find(setup.Array, SampleCovariance(), sourceCount);

    private Matrix<Complex> SampleCovariance() => Dense.ToMatrix(sum, SensorCount) / SnapshotCount;
}
