using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Signals;

namespace Kbf.Research.Tracking;

/// <summary>
/// Follows talkers who move. Each has a Kalman filter on direction and rate, which is fed with the peaks of each eighth of a second's
/// histogram and coasts while the talker is silent. A first pass finds who there is and where each starts.
/// </summary>
public sealed record TalkerTracker
{
    private const double BlockSeconds = 0.128, GuessDeviation = 0.1, LeastShare = 0.15, LostSeconds = 1;

    /// <summary>The number of talkers; by default the first guesses and whoever else is heard.</summary>
    public int? SourceCount { get; init => field = TalkerLocator.CheckedCount(value); }

    /// <summary>First guesses, good to about 15°. These talkers come first, in this order; the others follow, strongest first.</summary>
    public IReadOnlyList<Direction> Toward { get; init => field = [.. value]; } = [];

    /// <summary>The frequencies to use; by default <see cref="FrequencyBand.For"/> the array.</summary>
    public FrequencyBand? Band { get; init; }

    /// <summary>A narrowband tracker, such as a paper's, that is fed each talker's cells and gives the directions instead.</summary>
    public IAlgorithm? Algorithm { get; init; }

    /// <summary>The talkers' directions over time in a file.</summary>
    public Tracks Track(AudioRecording recording) => Track(recording, CancellationToken.None);

    /// <inheritdoc cref="Track(AudioRecording)"/>
    public Tracks Track(AudioRecording recording, CancellationToken cancellation) =>
        Track(recording.Source, recording.Geometry, recording.SpeedMetresPerSecond, cancellation);

    /// <summary>The talkers' directions over time in a whole recording, which is left rewound.</summary>
    /// <exception cref="InvalidInputException">Nobody is heard and there is no first guess.</exception>
    public Tracks Track(
        IAudioSource source, ArrayGeometry geometry, double speedMetresPerSecond = ArrayGeometry.SpeedOfSound,
        CancellationToken cancellation = default)
    {
        var plan = new WidebandPlan(source, geometry, Band, speedMetresPerSecond);
        Require.That(Toward.Count <= (SourceCount ?? TalkerLocator.MaxSources),
            $"There are {Toward.Count} first guesses, which is more than the sources.");
        var (steady, found) = (false, Survey(plan, steady: false, cancellation));
        if (found.Count == Toward.Count && found.All(talker => talker.Support == 0))
            (steady, found) = (true, Survey(plan, steady: true, cancellation));
        // A sound too short to follow, such as an impulse response, still has a direction.
        if (found.Count == 0 && VoteHistogram.Of(plan, cancellation) is { } histogram)
            (steady, found) = (false, [.. histogram.Peaks(SourceCount, most: 1).Select(peak => Guess(plan.Space.PointOf(peak)))]);
        Require.That(found.Count > 0, TalkerLocator.NothingHeard(plan));

        var others = found.Skip(Toward.Count).OrderByDescending(talker => talker.Support).ToList();
        var standing = others.Take(plan.Geometry.Count).Count(talker => talker.Support >= LeastShare * found.Max(other => other.Support));
        var count = Math.Min(SourceCount ?? Toward.Count + standing, found.Count);
        var shown = others.Take(count - Toward.Count).OrderByDescending(talker => talker.Energy);
        Point3[] starts = [.. found.Take(Toward.Count).Concat(shown).Select(talker => talker.Start)];
        Point3[] spare = [.. others.Take(standing).Except(shown).Select(talker => talker.Start)];

        List<string> notes = SourceCount is null ? [$"No number of sources was given: {count} are followed."] : [];
        if (count < SourceCount)
            notes.Add($"Only {count} of {SourceCount} sources are heard: the others are too close, too weak or absent.");
        var method = $"{Algorithm?.Name ?? "a Kalman filter"} for each talker, {plan.Band}";
        return new(method, isInSeconds: true, [.. Points(plan, steady, starts, spare, cancellation)], notes);
    }

    private static TalkerFilter Guess(Point3 point) => new(point, GuessDeviation);

    private static IEnumerable<(double Time, double Seconds, List<Vote> Votes)> Blocks(
        WidebandPlan plan, CellVoter voter, CancellationToken cancellation)
    {
        var (hop, votes) = ((double)plan.Stft.Hop / plan.Source.RateHz, new List<Vote>());
        var frames = Math.Max(1, (int)Math.Round(BlockSeconds / hop));
        foreach (var frame in plan.Frames(cancellation))
        {
            votes.AddRange(voter.Votes(frame));
            if (frame.FramesRead % frames == 0 || (frame.FramesRead == frame.FrameCount && frame.FrameCount < frames))
            {
                yield return (Math.Max(0, frame.FramesRead - (frames + 1) / 2.0) * hop, frames * hop, votes);
                votes.Clear();
            }
        }
    }

    private List<TalkerFilter> Survey(WidebandPlan plan, bool steady, CancellationToken cancellation)
    {
        List<TalkerFilter> talkers = [.. Toward.Select(direction => Guess(plan.Space.PointOf(direction)))];
        var (association, voter) = (new TalkerAssociation(plan, talkers), new CellVoter(plan, steady));
        var most = Math.Max(SourceCount ?? 0, Toward.Count) + 6;
        foreach (var (_, seconds, votes) in Blocks(plan, voter, cancellation))
        {
            if (association.Step(votes, seconds) is not { } newcomer)
                continue;
            if (talkers.Count == most)
                talkers.Remove(talkers.Skip(Toward.Count).MinBy(talker => talker.Support)!);
            talkers.Add(newcomer);
        }
        return voter.HasCoherentSound ? talkers : [.. talkers.Take(Toward.Count).Select(talker => Guess(talker.Start))];
    }

    private IEnumerable<TrackPoint> Points(WidebandPlan plan, bool steady, Point3[] starts, Point3[] spare, CancellationToken cancellation)
    {
        // Talkers who were not asked for are followed too, so that they cannot lure away one who was named.
        List<TalkerFilter> talkers = [.. starts.Concat(Toward.Count > 0 ? spare : []).Select(Guess)];
        var association = new TalkerAssociation(plan, talkers);
        var focused = Algorithm is null ? [] : Array.ConvertAll(starts, start => new FocusedTracker(Algorithm, plan, start));
        foreach (var (time, seconds, votes) in Blocks(plan, new(plan, steady), cancellation))
        {
            // With more voices than columns, a new one belongs to the nearest talker who has fallen silent, and who moved meanwhile.
            var newcomer = association.Step(votes, seconds);
            if (newcomer is not null && Toward.Count == 0 && spare.Length > 0 && WasSurveyed(newcomer) && NearestLost(newcomer) is { } lost)
                talkers[talkers.IndexOf(lost)] = newcomer;
            foreach (var (tracker, talker) in focused.Zip(talkers).Where(pair => pair.Second.SilentSeconds == 0))
                tracker.Step(votes, talker.Point);
            var shown = talkers.Take(starts.Length);
            var directions = Algorithm is null ? shown.Select(t => plan.Space.DirectionOf(t.Point)) : focused.Select(t => t.Direction);
            yield return new(time, [.. directions], [.. shown.Select(talker => talker.SilentSeconds > 0)]);
        }

        bool WasSurveyed(TalkerFilter voice) => spare.Concat(starts).Any(start => (start - voice.Start).Length < 3 * plan.Spread);

        TalkerFilter? NearestLost(TalkerFilter voice) =>
            talkers.Where(talker => talker.SilentSeconds > LostSeconds).MinBy(talker => (talker.Point - voice.Point).Length);
    }
}
