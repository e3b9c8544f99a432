using Kbf.Research.Arrays;

namespace Kbf.Research.Scenes;

/// <summary>What an algorithm is told before it sees any data. The options of <c>kbf run</c> fill the same fields.</summary>
/// <param name="Array">The array as presumed, without its faults.</param>
public sealed record Setup(NarrowbandArray Array)
{
    /// <summary>The presumed directions: a beamformer's look directions or candidates, or a tracker's first guesses.</summary>
    public IReadOnlyList<Direction> Toward { get; init => field = [.. value]; } = [];

    /// <summary>The directions to suppress.</summary>
    public IReadOnlyList<Direction> Nulls { get; init => field = [.. value]; } = [];

    /// <summary>The number of sources, where it is known.</summary>
    public int? SourceCount { get; init => field = value is { } count ? Require.AtLeast(count, 1, "The number of sources") : null; }

    /// <summary>The noise power at one sensor, in the data's units, where it is known.</summary>
    public double? NoisePower { get; init => field = value is { } power ? Require.Positive(power, "The noise power") : null; }

    /// <summary>The scene's truth, for a yardstick that is allowed to know it; otherwise null.</summary>
    internal Truth? Revealed { get; init; }

    /// <summary>What was assumed or estimated in place of something untold, in words for the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>This setup with one more note.</summary>
    public Setup Noting(string note) => this with { Notes = [.. Notes, note] };
}
