using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Metrics;

/// <summary>Errors of estimated directions, each matched to a true one so that the sum of their squares is least.</summary>
public static class DirectionErrors
{
    /// <summary>Each estimate with the true direction that it is matched to. There may be fewer estimates than sources.</summary>
    public static IReadOnlyList<(Direction Estimate, Direction Truth, Angle Error)> Match(
        IEnumerable<Direction> estimates, IEnumerable<Direction> truth)
    {
        Direction[] found = [.. estimates], actual = [.. truth];
        var partners = new int[found.Length];
        MeanSquareDeg(found, actual, partners);
        return [.. found.Select((estimate, i) => (estimate, actual[partners[i]], estimate.AngleTo(actual[partners[i]])))];
    }

    internal static double MeanSquareDeg(ReadOnlySpan<Direction> estimates, IReadOnlyList<Direction> truth, Span<int> partners)
    {
        int rows = estimates.Length, columns = truth.Count;
        Require.That(rows <= columns, $"{rows} estimates cannot each be matched to one of {columns} sources.");
        var costs = rows * columns <= 256 ? stackalloc double[rows * columns] : new double[rows * columns];
        for (var i = 0; i < costs.Length; i++)
        {
            var error = estimates[i / columns].AngleTo(truth[i % columns]).Degrees;
            costs[i] = error * error;
        }
        Assignment.Solve(costs, columns, partners);
        var sum = 0.0;
        for (var i = 0; i < rows; i++)
            sum += costs[i * columns + partners[i]];
        return sum / rows;
    }
}
