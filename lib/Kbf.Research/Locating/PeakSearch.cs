using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>The peaks of any function of direction: found on a grid that suits the array, then refined off it.</summary>
internal sealed class PeakSearch
{
    private const double LineStepDeg = 0.1, SphereStepDeg = 2, FinestStepDeg = 1e-7;
    private const int PointsPerBeamwidth = 4, MostGridPoints = 1 << 22, MostMoves = 2000;

    private readonly NarrowbandArray array;
    private readonly double step, lowestElevation;
    private readonly int columns, rows;

    /// <summary>A search over a line's one angle, over the azimuth at a given elevation, or over both angles.</summary>
    public PeakSearch(NarrowbandArray array, Angle? elevation = null)
    {
        this.array = array;
        var geometry = array.Geometry;
        Require.That(elevation is null || !geometry.IsLine, "A line has one angle only, so an elevation has no meaning: leave it out.");
        var oneAngle = geometry.IsLine || elevation is not null;
        var wavelengths = geometry.Aperture * array.WavesPerMetre;
        var quarterTurn = Math.Ceiling(
            90 / Math.Min(oneAngle ? LineStepDeg : SphereStepDeg, double.RadiansToDegrees(1 / wavelengths) / PointsPerBeamwidth));
        Require.That(4 * quarterTurn * (oneAngle ? 1 : 2 * quarterTurn) <= MostGridPoints,
            $"An array {wavelengths:G4} wavelengths across has too many beams to search: check the positions' unit and the frequency.");

        var isLevel = geometry.IsLevel;
        step = 90 / quarterTurn;
        lowestElevation = elevation?.Degrees ?? (isLevel ? 0 : -90);
        columns = (int)(geometry.IsLine ? 2 * quarterTurn + 1 : 4 * quarterTurn);
        rows = oneAngle ? 1 : (int)((isLevel ? 1 : 2) * quarterTurn + 1);
    }

    /// <summary>The highest peaks that the array can tell apart, highest first; fewer where there are no more.</summary>
    public IEnumerable<Direction> Highest(Func<Direction, double> level, int count)
    {
        var grid = new double[rows * columns];
        for (var i = 0; i < grid.Length; i++)
            grid[i] = level(GridPoint(i));

        // A narrow peak between grid points looks lower than it is, so refine more of them than are wanted.
        var refined = Enumerable.Range(0, grid.Length).Where(i => IsPeak(grid, i)).OrderByDescending(i => grid[i])
            .Take(4 * count + 8).Select(i => Climb(level, GridPoint(i))).Select(InFront);
        return SourceSupport.Distinct(array, refined.OrderBy(OffCentre)).OrderByDescending(level).Take(count);
    }

    private Direction GridPoint(int index) => array.Geometry.IsLine
        ? Direction.FromBroadside(Math.Min(index * step - 90, 90))
        : Direction.FromAzimuth(index % columns * step, Math.Min(lowestElevation + index / columns * step, 90));

    private bool IsPeak(double[] grid, int index)
    {
        var (row, column) = Math.DivRem(index, columns);
        var atPole = rows > 1 && (row == rows - 1 || (row == 0 && lowestElevation < 0));
        if (atPole)
            return column == 0 && grid.Skip((row == 0 ? 1 : row - 1) * columns).Take(columns).Max() <= grid[index];
        for (var r = Math.Max(row - 1, 0); r <= Math.Min(row + 1, rows - 1); r++)
        {
            for (var c = column - 1; c <= column + 1; c++)
            {
                var neighbour = r * columns + (array.Geometry.IsLine ? Math.Clamp(c, 0, columns - 1) : (c + columns) % columns);
                if (grid[neighbour] > grid[index])
                    return false;
            }
        }
        return true;
    }

    // A compass search: move while a neighbour is higher, otherwise halve the stride.
    private Direction Climb(Func<Direction, double> level, Direction best)
    {
        var (height, stride) = (level(best), step / 2);
        for (var move = 0; stride > FinestStepDeg && move < MostMoves; move++)
        {
            var (next, nextHeight) = Around(best, Angle.FromDegrees(stride)).Select(d => (d, Height: level(d))).MaxBy(p => p.Height);
            if (nextHeight > height)
                (best, height) = (next, nextHeight);
            else
                stride /= 2;
        }
        return best;
    }

    private IEnumerable<Direction> Around(Direction centre, Angle stride)
    {
        if (rows == 1)
            return [centre.Turned(stride), centre.Turned(Angle.FromDegrees(-stride.Degrees))];

        // Steps in the tangent plane, which are equally long at a pole.
        var (sin, cos) = Math.SinCos(centre.Azimuth.Radians);
        Point3 unit = centre.Unit, across = stride.Radians * new Point3(-sin, cos), up = unit.Cross(across);
        return new[] { unit + across, unit - across, unit + up, unit - up }
            .Select(v => Direction.Along(lowestElevation == 0 ? v with { Z = Math.Max(v.Z, 0) } : v));
    }

    // A peak behind a plane is mirrored to its front.
    private Direction InFront(Direction direction) => rows > 1 && lowestElevation < 0 && array.Geometry.Front is { } front
        ? Direction.Along(direction.Unit - 2 * Math.Min(direction.Unit.Dot(front), 0) * front)
        : direction;

    // Of a peak and its grating lobes, the one nearest to broadside stands for all.
    private static double OffCentre(Direction direction) =>
        direction.IsBroadside ? Math.Abs(direction.Degrees) : 90 - direction.Elevation.Degrees;
}
