using Kbf.Research.Arrays;

namespace Kbf.Research.Beamforming;

/// <summary>What an <see cref="Enhancer"/> is told: the microphones, and where the talkers are.</summary>
/// <param name="Geometry">The microphones, in channel order.</param>
public sealed record SpeechSetup(ArrayGeometry Geometry)
{
    /// <summary>The talkers to keep.</summary>
    public IReadOnlyList<Direction> Toward { get; init => field = [.. value]; } = [];

    /// <summary>The sources to suppress.</summary>
    public IReadOnlyList<Direction> Nulls { get; init => field = [.. value]; } = [];

    /// <summary>The speed of sound.</summary>
    public double SpeedMetresPerSecond { get; init => field = Require.Positive(value, "The speed"); } = ArrayGeometry.SpeedOfSound;

    /// <summary>What was found from the sound in place of something untold, in words for the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>For sources that move, the direction at a time in seconds: each talker's, then each null's.</summary>
    internal IReadOnlyList<Func<double, Direction>>? Courses { get; init; }

    /// <summary>The recording's root mean square where its health check has measured it, which saves a pass.</summary>
    internal double? KnownRms { get; init; }

    internal int DirectionCount => Toward.Count + Nulls.Count;

    /// <summary>This setup for a talker and any interferers whose directions are functions of the time in seconds.</summary>
    public SpeechSetup Following(Func<double, Direction> talker, params Func<double, Direction>[] interferers) =>
        this with { Toward = [talker(0)], Nulls = [.. interferers.Select(course => course(0))], Courses = [talker, .. interferers] };

    /// <summary>The talkers' directions and then the nulls' at a time in seconds.</summary>
    public IReadOnlyList<Direction> DirectionsAt(double seconds) =>
        Courses is null ? [.. Toward, .. Nulls] : [.. Courses.Select(at => at(seconds))];

    /// <summary>The array at a frequency, with the first microphone as the reference.</summary>
    internal NarrowbandArray At(double frequencyHz) => Geometry.RelativeToFirst().AtFrequency(frequencyHz, SpeedMetresPerSecond);

    /// <summary>Checks the array and whatever directions there are so far.</summary>
    internal void CheckGiven(int channelCount)
    {
        Require.That(channelCount == Geometry.Count,
            $"The sound has {channelCount} channels, but the array has {Geometry.Count} microphones.");
        Require.That(channelCount is >= 2 and <= Enhancer.MaxChannels,
            $"Enhancing takes 2 to {Enhancer.MaxChannels} microphones, but there are {channelCount}. Choose them with --channels.");
        Require.That(DirectionCount <= channelCount,
            $"{channelCount} microphones can meet at most {channelCount} constraints, but there are {DirectionCount} directions.");
        Direction[] all = [.. Toward, .. Nulls];
        Require.That(DirectionsAt(0).SequenceEqual(all), "Toward or Nulls was changed after Following or Tracked: call it again instead.");
        var units = Array.ConvertAll(all, Geometry.UnitVector);
        var offsets = Geometry.RelativeToFirst().Positions;
        for (var k = 1; k < all.Length && Courses is null; k++)
        {
            var twin = Array.FindIndex(units, 0, k, unit => offsets.All(p => Math.Abs(p.Dot(unit - units[k])) <= 1e-6 * p.Length));
            Require.That(twin < 0, $"To this array {all[k]} and {all[Math.Max(twin, 0)]} are identical directions: drop or move one.");
        }
    }
}
