using Kbf.Research.Arrays;
using Kbf.Research.Locating;

namespace Kbf.Research.Tracking;

/// <summary>Turns each block's votes into a few sightings, and gives each talker the one that is likeliest to be theirs.</summary>
internal sealed class TalkerAssociation(WidebandPlan plan, List<TalkerFilter> talkers)
{
    private const double LeastWeight = 1.5, LeastShare = 0.2, GateDeviations = 3;
    private const int MostCandidates = 8;

    // After this long a silence, a talker is not woken by what may be another's alias.
    private const double AliasSeconds = 0.5;

    // A newcomer must be sighted this often, and this strongly, with no gap of a second.
    private const double NewcomerWeight = 25, NewcomerSightings = 3, NewcomerSeconds = 1;

    private readonly List<(TalkerFilter Filter, int Sightings)> candidates = [];

    /// <summary>Advances every talker, and returns a source that has been heard for a while where there is none.</summary>
    public TalkerFilter? Step(List<Vote> votes, double seconds)
    {
        foreach (var filter in talkers.Concat(candidates.Select(candidate => candidate.Filter)))
            filter.Predict(seconds);
        candidates.RemoveAll(candidate => candidate.Filter.SilentSeconds > NewcomerSeconds);
        var sightings = Sightings(votes);
        var strays = sightings.Where(sighting => talkers.All(talker => Distance(talker, sighting) > GateDeviations
            && (talker.Point - sighting.Point).Length > 4 * plan.Spread)).ToArray();
        Assign(talkers, sightings);
        talkers.ForEach(talker => talker.Point = plan.Space.Visible(talker.Point));

        Assign([.. candidates.Select(candidate => candidate.Filter)], strays);
        for (var i = 0; i < candidates.Count; i++)
            candidates[i] = candidates[i] with { Sightings = candidates[i].Sightings + (candidates[i].Filter.SilentSeconds == 0 ? 1 : 0) };
        foreach (var stray in strays.Where(stray => candidates.Count < MostCandidates
            && candidates.All(c => Distance(c.Filter, stray) > GateDeviations)))
            candidates.Add((new(stray.Point, plan.Spread) { Support = stray.Weight }, 1));
        var ready = candidates.FindIndex(candidate => candidate.Sightings >= NewcomerSightings && candidate.Filter.Support >= NewcomerWeight
            && (plan.Band.LowHz > plan.AliasingHz / 2 || candidate.Filter.UnaliasedSupport >= 0.02 * candidate.Filter.Support));
        if (ready < 0)
            return null;
        var newcomer = candidates[ready].Filter;
        candidates.RemoveAt(ready);
        return newcomer;
    }

    private void Assign(List<TalkerFilter> filters, IEnumerable<Sighting> sightings)
    {
        var pairs = from filter in filters
                    from sighting in sightings
                    let distance = Distance(filter, sighting)
                    where distance <= GateDeviations && !(filter.SilentSeconds > AliasSeconds && MayBeAlias(sighting))
                    orderby distance * distance + Math.Log(filter.Variance + Noise(sighting)) - 2 * Math.Log(sighting.Weight)
                    select (filter, sighting);
        var taken = new HashSet<object>();
        foreach (var (filter, sighting) in pairs.ToArray())
        {
            if (taken.Contains(sighting) || !taken.Add(filter))
                continue;
            taken.Add(sighting);
            // Where talkers cross, a sighting is a blend of them, and their velocities must carry them through.
            var isShared = filters.Any(other => other != filter && (other.Point - sighting.Point).Length < 2 * plan.Spread);
            filter.Update(sighting.Point, Noise(sighting) * (isShared ? 100 : 1));
            filter.Support += sighting.Weight;
            filter.UnaliasedSupport += sighting.UnaliasedWeight;
            filter.Energy += sighting.Energy;
        }
    }

    private bool MayBeAlias(Sighting sighting) =>
        plan.Band.LowHz < plan.AliasingHz / 2 && sighting.UnaliasedWeight < 0.05 * sighting.Weight;

    private double Distance(TalkerFilter filter, Sighting sighting) =>
        (sighting.Point - filter.Point).Length / Math.Sqrt(filter.Variance + Noise(sighting));

    // Echoes shift all of a block's votes together, so more votes help only so far.
    private double Noise(Sighting sighting) => plan.Spread * plan.Spread * (0.25 + 3 / sighting.Weight);

    /// <summary>The peaks of the block's smoothed votes, by mean shift from the densest vote that no earlier peak explains.</summary>
    private List<Sighting> Sightings(List<Vote> votes)
    {
        var sightings = new List<Sighting>();
        var seeds = votes.Where(vote => vote.Weight > 0.05).OrderByDescending(vote => vote.Weight).Take(48)
            .Select(vote => Around(votes, vote.Point)).OrderByDescending(seed => seed.Weight);
        foreach (var seed in seeds)
        {
            if (seed.Weight < Math.Max(LeastWeight, LeastShare * (sightings.FirstOrDefault()?.Weight ?? 0)))
                break;
            if (IsExplained(seed))
                continue;
            var peak = Enumerable.Range(0, 5).Aggregate(seed, (last, _) => Around(votes, last.Point));
            if (!IsExplained(peak))
                sightings.Add(peak with { Point = plan.Space.Visible(peak.Point) });
        }
        return sightings;

        bool IsExplained(Sighting next) => sightings.Any(sighting => (sighting.Point - next.Point).Length < 2 * plan.Spread);
    }

    private Sighting Around(List<Vote> votes, Point3 centre)
    {
        var (sum, weight, unaliased, energy, scale) = (default(Point3), 0.0, 0.0, 0.0, 0.5 / (plan.Spread * plan.Spread));
        foreach (var vote in votes)
        {
            var exponent = scale * (vote.Point - centre).Dot(vote.Point - centre);
            if (exponent > 8)
                continue;
            var nearness = Math.Exp(-exponent);
            sum += nearness * vote.Weight * vote.Point;
            weight += nearness * vote.Weight;
            unaliased += vote.MayBeAlias ? 0 : nearness * vote.Weight;
            energy += nearness * vote.Power;
        }
        return new(weight > 0 ? 1 / weight * sum : centre, weight, unaliased, energy);
    }

    private sealed record Sighting(Point3 Point, double Weight, double UnaliasedWeight, double Energy);
}
