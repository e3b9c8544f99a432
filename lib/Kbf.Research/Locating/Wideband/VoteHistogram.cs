using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>A whole recording's votes, summed by grid point and smoothed with a Gaussian.</summary>
internal sealed class VoteHistogram
{
    // A further talker's peak must reach this share of the highest, and half of it among the cells that cannot alias.
    private const double LeastShare = 0.2;

    private readonly WidebandPlan plan;
    private readonly Tally[] tallies;
    private readonly long busyFrames;

    private VoteHistogram(WidebandPlan plan, Tally[] tallies, long busyFrames) =>
        (this.plan, this.tallies, this.busyFrames) = (plan, tallies, busyFrames);

    /// <summary>The histogram of onsets or, where they show nothing, of steady tones; null where nothing has a direction.</summary>
    public static VoteHistogram? Of(WidebandPlan plan, CancellationToken cancellation)
    {
        // A tone that the file's two ends cut off has onsets there and nowhere else.
        var onsets = Of(plan, steady: false, cancellation);
        if (onsets?.busyFrames > 6)
            return onsets;
        var tones = Of(plan, steady: true, cancellation);
        return onsets is null || 2 * tones?.busyFrames > plan.Stft.FrameCount(plan.Source.FrameCount) ? tones : onsets;
    }

    public double Level(Direction direction) => Smoothed(direction, tally => tally.Weight);

    /// <summary>The energy of the cells that point near a direction.</summary>
    public double Energy(Direction direction) => Smoothed(direction, tally => tally.Power);

    /// <summary>The given number of highest peaks, or else those that stand out.</summary>
    public Direction[] Peaks(int? count, int most)
    {
        var peaks = plan.Peaks(Level, count ?? most);
        var (highest, unaliased) = (Level(peaks[0]), peaks.Max(Unaliased));
        return [.. peaks.Where(peak => count is null
            ? Level(peak) >= LeastShare * highest && Unaliased(peak) >= LeastShare / 2 * unaliased
            : Level(peak) > 1e-3 * highest)];

        double Unaliased(Direction direction) => Smoothed(direction, tally => tally.UnaliasedWeight);
    }

    private static VoteHistogram? Of(WidebandPlan plan, bool steady, CancellationToken cancellation)
    {
        var (voter, sums, busyFrames) = (new CellVoter(plan, steady), new Tally[plan.Grid.Length], 0L);
        foreach (var frame in plan.Frames(cancellation))
        {
            var votes = voter.Votes(frame);
            busyFrames += votes.Sum(vote => vote.Weight) > (steady ? 0.5 : 10) ? 1 : 0;
            foreach (var vote in votes)
            {
                var sum = sums[vote.Cell];
                sums[vote.Cell] = new(sum.Point + vote.Weight * vote.Point, sum.Weight + vote.Weight, sum.Power + vote.Power,
                    sum.UnaliasedWeight + (vote.MayBeAlias ? 0 : vote.Weight));
            }
        }
        return voter.HasCoherentSound
            ? new(plan, [.. sums.Where(sum => sum.Weight > 0).Select(sum => sum with { Point = 1 / sum.Weight * sum.Point })], busyFrames)
            : null;
    }

    private double Smoothed(Direction direction, Func<Tally, double> amount)
    {
        var (point, scale, sum) = (plan.Space.PointOf(direction), 0.5 / (plan.Spread * plan.Spread), 0.0);
        foreach (ref readonly var tally in tallies.AsSpan())
        {
            var offset = tally.Point - point;
            var exponent = scale * offset.Dot(offset);
            if (exponent < 20)
                sum += amount(tally) * Math.Exp(-exponent);
        }
        return sum;
    }

    private readonly record struct Tally(Point3 Point, double Weight, double Power, double UnaliasedWeight);
}
