using System.Globalization;

namespace Kbf.Research.Experiments;

/// <summary>One of N shares of a sweep, counted from 0. Batches are dealt out in turn, which evens out slow cases.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const int Most = 10_000;

    public static IEnumerable<Shard> All(int count) => Enumerable.Range(0, count).Select(index => new Shard(index, count));

    public static Shard? TryParse(string text, string separator) => text.Split(separator) is [var first, var second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        && index < count && count <= Most ? new(index, count) : null;

    public IEnumerable<int> Batches(SweepPlan plan) =>
        Enumerable.Sequence(Index, int.MaxValue, Count).TakeWhile(batch => batch < plan.BatchCount);

    public override string ToString() => FormattableString.Invariant($"{Index}/{Count}");
}
