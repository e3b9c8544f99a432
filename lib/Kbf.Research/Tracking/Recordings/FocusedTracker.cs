using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>
/// A narrowband tracker that follows one talker. Each of the talker's best cells becomes a snapshot: the plane wave from
/// that cell's direction, moved to one frequency at which the array does not alias.
/// </summary>
internal sealed class FocusedTracker
{
    private const int CellsPerBlock = 8;

    // The scatter of the cells' directions, as noise beside snapshots of unit power.
    private const double NoisePower = 0.1;

    private readonly WidebandPlan plan;
    private readonly NarrowbandArray array;
    private readonly IFilter filter;
    private readonly List<Complex> pending = [];

    public FocusedTracker(IAlgorithm algorithm, WidebandPlan plan, Point3 start)
    {
        (this.plan, array, Direction) = (plan, plan.Geometry.AtFrequency(0.9 * plan.AliasingHz, plan.Speed), plan.Space.DirectionOf(start));
        algorithm = algorithm is CovarianceEkf tracker
            ? tracker with { BlockLength = CellsPerBlock, InitialPower = 1 / NoisePower }
            : BlockFinder.InBlocks(algorithm, CellsPerBlock);
        filter = algorithm.Start(new Setup(array) { Toward = [Direction], SourceCount = 1, NoisePower = NoisePower });
        // A subspace tracker takes no first guess, so it is shown one.
        Feed(Enumerable.Repeat(start, Math.Max(4 * CellsPerBlock, filter.BlockLength)));
        Require.That(!filter.Directions.IsEmpty, $"{algorithm.Name} gives no directions. Choose a tracker.");
    }

    public Direction Direction { get; private set; }

    /// <summary>Takes the best of a block's votes near the place where the talker was sighted.</summary>
    public void Step(List<Vote> votes, Point3 near)
    {
        Feed(votes.Where(vote => (vote.Point - near).Length < 2 * plan.Spread).OrderByDescending(vote => vote.Weight)
            .Take(CellsPerBlock).Select(vote => vote.Point));
        Direction = filter.Directions is [var direction] ? direction : Direction;
    }

    private void Feed(IEnumerable<Point3> points)
    {
        foreach (var point in points)
        {
            pending.AddRange(array.Steering(plan.Space.DirectionOf(point)));
            if (pending.Count < filter.BlockLength * array.Count)
                continue;
            filter.Step([.. pending]);
            pending.Clear();
        }
    }
}
