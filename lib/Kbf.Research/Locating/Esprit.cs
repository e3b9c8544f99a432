using Kbf.Research.Arrays;
using Kbf.Research.Filtering;

namespace Kbf.Research.Locating;

/// <summary>ESPRIT for a line that has two like subarrays: directions from the rotation between their signal subspaces.</summary>
[Listed("esprit", "Directions by least-squares ESPRIT, for a shift-invariant line", Told.SourceCount)]
public sealed record Esprit() : DirectionFinder("ESPRIT")
{
    /// <summary>ESPRIT by total least squares.</summary>
    [Listed("tls-esprit", "Directions by total-least-squares ESPRIT, for a shift-invariant line", Told.SourceCount)]
    public static Esprit Tls { get; } = new() { Name = "TLS ESPRIT", TotalLeastSquares = true };

    /// <summary>Whether the fit allows for errors in both subarrays.</summary>
    public bool TotalLeastSquares { get; init; }

    private protected override void Check(NarrowbandArray array, int sourceCount)
    {
        if (EspritSolver.Obstacle(array, sourceCount) is { } reason)
            throw new InvalidInputException(reason);
    }

    private protected override IEnumerable<Direction> Candidates(DecomposedCovariance data, int sourceCount)
    {
        // The whole array passed the check, but silent channels may have taken its pairs.
        if (EspritSolver.Obstacle(data.Array, sourceCount) is { } reason)
        {
            data.Notes.Add(reason);
            return [];
        }
        var solver = new EspritSolver(data.Array, sourceCount, TotalLeastSquares);
        var directions = solver.Solve(data.SignalSubspace(sourceCount).ToColumnMajorArray()).ToArray();
        data.Notes.AddRange(new[] { solver.Failure, solver.Ambiguity }.OfType<string>());
        return directions;
    }
}
