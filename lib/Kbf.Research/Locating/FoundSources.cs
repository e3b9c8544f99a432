using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>What a direction finder found.</summary>
/// <param name="Directions">The directions that the data supports, by rising angle: fewer than sought if they are not resolved.</param>
/// <param name="Sought">The number of sources that were sought.</param>
public sealed record FoundSources(IReadOnlyList<Direction> Directions, int Sought)
{
    /// <summary>Whether every source has a direction of its own.</summary>
    public bool IsResolved => Directions.Count == Sought;

    /// <summary>Each direction's power at one sensor, by least squares, in the data's units.</summary>
    public IReadOnlyList<double> Powers { get; init; } = [];

    /// <summary>Why sources are not resolved, and what was repaired or left out, in words for the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(" ", Notes.Prepend(Directions.Count == 0 ? "No direction." : $"{string.Join("; ", Directions)}."));
}
