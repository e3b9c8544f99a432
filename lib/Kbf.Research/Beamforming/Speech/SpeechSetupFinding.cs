using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Signals;
using Kbf.Research.Tracking;

namespace Kbf.Research.Beamforming;

/// <summary>Completes a <see cref="SpeechSetup"/> from the sound itself, and says in its notes what was found.</summary>
public static class SpeechSetupFinding
{
    // A source found this near a given direction is that source.
    private const double SameSourceDeg = 20;
    private const int MostFoundNulls = 3;

    /// <summary>Without a direction to listen to, takes the strongest talker; without nulls, the other sources that stand out.</summary>
    public static SpeechSetup Located(this SpeechSetup setup, IAudioSource source, CancellationToken cancellation = default)
    {
        Require.That(setup.Courses is null, "Located is for sources that stand still, and this setup follows ones that move.");

        // Locating runs on one core, and an interferer that excerpts miss still falls to the masks' background.
        var heard = setup.Toward.Count > 0 ? Excerpts.Of(source) : source;
        var location = new TalkerLocator().Locate(heard, setup.Geometry, setup.SpeedMetresPerSecond, cancellation);
        var others = location.Directions.Where(found => setup.DirectionsAt(0).All(told => AreApart(setup.Geometry, found, told))).ToList();
        if (setup.Toward.Count == 0)
        {
            Require.That(others.Count > 0,
                $"No talker was found{(setup.Nulls.Count > 0 ? " outside the nulls" : "")}. Give a direction with --toward.");
            var note = $"No direction was given: taking the strongest talker, at {others[0]}.";
            setup = setup with { Toward = [others[0]], Notes = [.. setup.Notes, note] };
            others.RemoveAt(0);
        }
        Direction[] nulls = [.. others.Take(Math.Min(MostFoundNulls, setup.Geometry.Count - setup.Toward.Count))];
        return setup.Nulls.Count > 0 || nulls.Length == 0
            ? setup
            : setup with { Nulls = nulls, Notes = [.. setup.Notes, $"Suppressing what else stands out, at {string.Join("; ", nulls)}."] };
    }

    /// <inheritdoc cref="Located(SpeechSetup, IAudioSource, CancellationToken)"/>
    public static SpeechSetup Located(this SpeechSetup setup, Audio audio) => setup.Located(audio.Open());

    /// <summary>
    /// Follows the sources with a <see cref="TalkerTracker"/>, from the setup's directions as first guesses.
    /// Without a direction to listen to it follows the strongest talker; without nulls, it suppresses whoever else is heard.
    /// A narrowband <c>tracker</c>, such as a paper's, may supply the directions.
    /// </summary>
    public static SpeechSetup Tracked(
        this SpeechSetup setup, IAudioSource source, IAlgorithm? tracker = null, CancellationToken cancellation = default)
    {
        var tracks = new TalkerTracker { Toward = [.. setup.Toward, .. setup.Nulls], Algorithm = tracker }
            .Track(source, setup.Geometry, setup.SpeedMetresPerSecond, cancellation);
        Require.That(setup.Toward.Count > 0 || tracks.SourceCount > setup.Nulls.Count,
            "No talker was found outside the nulls. Give one with --toward.");
        int[] talkers = setup.Toward.Count > 0 ? [.. Enumerable.Range(0, setup.Toward.Count)] : [setup.Nulls.Count];
        var nullCount = setup.Nulls.Count > 0 ? setup.Nulls.Count : Math.Min(MostFoundNulls, setup.Geometry.Count - talkers.Length);
        int[] nulls = [.. Enumerable.Range(0, tracks.SourceCount).Except(talkers).Take(nullCount)];
        var (first, last) = (tracks.Points[0].Directions, tracks.Points[^1].Directions);
        var talker = setup.Toward.Count > 0 ? "Following a talker" : "No direction was given: following the strongest talker";
        return setup with
        {
            Toward = [.. talkers.Select(k => first[k])],
            Nulls = [.. nulls.Select(k => first[k])],
            Courses = [.. talkers.Concat(nulls).Select(k => (Func<double, Direction>)(seconds => tracks.At(seconds)[k]))],
            Notes =
            [
                .. setup.Notes,
                .. talkers.Select(k => $"{talker}, who starts at {first[k]} and ends at {last[k]}."),
                .. nulls.Select(k => $"Suppressing a source that starts at {first[k]} and ends at {last[k]}."),
            ],
        };
    }

    /// <inheritdoc cref="Tracked(SpeechSetup, IAudioSource, IAlgorithm, CancellationToken)"/>
    public static SpeechSetup Tracked(this SpeechSetup setup, Audio audio) => setup.Tracked(audio.Open());

    /// <inheritdoc cref="Tracked(SpeechSetup, IAudioSource, IAlgorithm, CancellationToken)"/>
    public static SpeechSetup Tracked(this SpeechSetup setup, Audio audio, IAlgorithm tracker) => setup.Tracked(audio.Open(), tracker);

    // A planar array hardly resolves elevation, and users seldom give one, so there only the azimuths are compared.
    private static bool AreApart(ArrayGeometry geometry, Direction a, Direction b) => SameSourceDeg < (
        geometry.IsLine ? Math.Abs(geometry.AsSeen(a).Degrees - geometry.AsSeen(b).Degrees)
        : geometry.IsPlanar && Math.Abs(geometry.Normal.Z) > 0.9 ? Math.Abs(Math.IEEERemainder(a.Azimuth.Degrees - b.Azimuth.Degrees, 360))
        : geometry.IsPlanar ? double.RadiansToDegrees(geometry.Normal.Cross(a.Unit - b.Unit).Length)
        : a.AngleTo(b).Degrees);
}
