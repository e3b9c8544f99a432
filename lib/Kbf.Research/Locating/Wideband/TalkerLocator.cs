using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Signals;

namespace Kbf.Research.Locating;

/// <summary>Finds talkers, or other wideband sources, that stand still. It streams, so memory does not grow with the length.</summary>
public sealed record TalkerLocator
{
    internal const int MaxSources = 16;

    /// <summary>The method.</summary>
    public WidebandMethod Method { get; init; }

    /// <summary>The number of sources, at most 16; by default those whose peaks stand out in the histogram.</summary>
    public int? SourceCount { get; init => field = CheckedCount(value); }

    /// <summary>The frequencies to use; by default <see cref="FrequencyBand.For"/> the array.</summary>
    public FrequencyBand? Band { get; init; }

    /// <summary>The sources in a file.</summary>
    public Location Locate(AudioRecording recording) => Locate(recording, CancellationToken.None);

    /// <inheritdoc cref="Locate(AudioRecording)"/>
    public Location Locate(AudioRecording recording, CancellationToken cancellation) =>
        Locate(recording.Source, recording.Geometry, recording.SpeedMetresPerSecond, cancellation);

    /// <summary>The sources in a whole recording, which is left rewound. Silence, or unrelated channels, give none.</summary>
    public Location Locate(
        IAudioSource source, ArrayGeometry geometry, double speedMetresPerSecond = ArrayGeometry.SpeedOfSound,
        CancellationToken cancellation = default)
    {
        var plan = new WidebandPlan(source, geometry, Band, speedMetresPerSecond);
        var method = Method switch { WidebandMethod.SrpPhat => "SRP-PHAT", WidebandMethod.Music => "normalised MUSIC", _ => "histogram" };
        var name = $"{method}, {plan.Band}";
        if (VoteHistogram.Of(plan, cancellation) is not { } histogram)
            return new(name, geometry, [], _ => 0) { Notes = [NothingHeard(plan)] };

        var peaks = histogram.Peaks(SourceCount, most: Method == WidebandMethod.Music ? geometry.Count - 1 : Math.Min(geometry.Count, 8));
        var count = SourceCount ?? peaks.Length;
        var level = Method switch
        {
            WidebandMethod.SrpPhat => BinCovariances.SrpPhat(plan, cancellation),
            WidebandMethod.Music => BinCovariances.NormalisedMusic(plan, count, cancellation),
            _ => histogram.Level,
        };
        var found = Method == WidebandMethod.Histogram ? peaks : plan.Peaks(level, count);
        List<string> notes = SourceCount is null ? [$"No number of sources was given: {count} peak(s) stand out in the histogram."] : [];
        if (found.Length < count)
            notes.Add($"Only {found.Length} of {count} sources show a peak: the others are too close, too weak or absent.");
        return new(name, geometry, found.Select(direction => (direction, histogram.Energy(direction))), level) { Notes = notes };
    }

    internal static int? CheckedCount(int? count) =>
        count is null ? null : Require.Between(count.Value, 1, MaxSources, "The number of sources");

    internal static string NothingHeard(WidebandPlan plan) =>
        $"No sound from {plan.Band} has a direction: the recording is silent or too short there, or its channels are unrelated.";
}
