using static System.FormattableString;

namespace Kbf.Research.Filtering;

/// <summary>The steps that a page or a file has room for: all, or else those of the events and evenly spaced others.</summary>
/// <param name="Steps">The steps, in order.</param>
/// <param name="Events">The events that begin at one of them.</param>
/// <param name="Note">What was left out, for the user; null if nothing was.</param>
internal sealed record StepChoice(IReadOnlyList<int> Steps, IReadOnlyList<TraceEvent> Events, string? Note)
{
    /// <param name="available">The steps to choose from, in order.</param>
    /// <param name="events">Their events.</param>
    /// <param name="room">How many steps fit.</param>
    /// <param name="focus">A step to keep with its neighbours.</param>
    public static StepChoice Of(IReadOnlyList<int> available, IReadOnlyList<TraceEvent> events, int room, int? focus = null)
    {
        if (available.Count <= room)
            return new(available, events, null);
        var chosen = new SortedSet<int>(available.Where(step => focus is { } middle && Math.Abs(step - middle) <= Math.Min(25, room / 20)));

        // Where the events alone would fill the room, each kind keeps its strongest.
        var ranked = events.GroupBy(found => found.Kind)
            .SelectMany(kind => kind.OrderByDescending(found => found.Strength).Index())
            .OrderBy(entry => entry.Index);
        chosen.UnionWith(ranked.Take(room * 3 / 4).Select(entry => entry.Item.Step));
        chosen.UnionWith(Evenly(available, Math.Max(room - chosen.Count, 2)));

        TraceEvent[] kept = [.. events.Where(found => chosen.Contains(found.Step))];
        var which = events.Count == 0 ? ""
            : kept.Length == events.Count ? ", and the first step of every event"
            : Invariant($", and the strongest {kept.Length:N0} of {events.Count:N0} events");
        return new([.. chosen], kept, Invariant($"Thinned to {chosen.Count:N0} of {available.Count:N0} steps: evenly spaced ones{which}."));
    }

    /// <summary>At most <paramref name="count"/> of the items, evenly spaced from the first to the last.</summary>
    public static IReadOnlyList<T> Evenly<T>(IReadOnlyList<T> items, int count) => items.Count <= count
        ? items
        : [.. Enumerable.Range(0, count).Select(i => items[(int)((long)i * (items.Count - 1) / Math.Max(count - 1, 1))])];
}
