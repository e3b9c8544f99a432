using Kbf.Research.Numerics;

namespace Kbf.Research.Scenes;

/// <summary>Contaminated-Gaussian noise: at some snapshots, strong white noise is added at every sensor.</summary>
public sealed class ImpulsiveNoise
{
    private readonly Func<int, SeededRandom, IEnumerable<int>> hits;

    private ImpulsiveNoise(double power, Func<int, SeededRandom, IEnumerable<int>> hits) =>
        (Power, this.hits) = (Require.NonNegative(power, "The impulses' power"), hits);

    /// <summary>The power added at each sensor during a burst.</summary>
    public double Power { get; }

    /// <summary>Bursts at fixed snapshots, counted from 1, both ends included.</summary>
    public static ImpulsiveNoise Fixed(double power, params (int First, int Last)[] bursts)
    {
        (int First, int Last)[] spans = [.. bursts];
        Require.That(spans.All(b => 1 <= b.First && b.First <= b.Last),
            "A burst must start at snapshot 1 or later, and not after its end.");
        return new(power, (total, _) =>
            spans.SelectMany(b => Enumerable.Range(b.First, Math.Max(0, Math.Min(b.Last, total) - b.First + 1))));
    }

    /// <summary>Bursts whose starts and lengths are drawn uniformly in each trial.</summary>
    public static ImpulsiveNoise Random(double power, int bursts = 3, int shortest = 2, int longest = 3, int earliest = 1)
    {
        Require.AtLeast(bursts, 0, "The number of bursts");
        Require.AtLeast(longest, Require.AtLeast(shortest, 1, "The shortest burst"), "The longest burst");
        Require.AtLeast(earliest, 1, "The earliest burst");
        return new(power, (total, random) => Enumerable.Range(0, bursts).SelectMany(_ =>
        {
            Require.That(earliest + longest - 1 <= total,
                $"A burst of {longest} from snapshot {earliest} does not fit in {total} snapshots.");
            var length = random.Between(shortest, longest);
            return Enumerable.Range(random.Between(earliest, total - length + 1), length);
        }));
    }

    /// <summary>Each snapshot is hit by itself, with this probability.</summary>
    public static ImpulsiveNoise Independent(double power, double probability)
    {
        Require.Between(probability, 0, 1, "The impulses' probability");
        return new(power, (total, random) => Enumerable.Range(1, total).Where(_ => random.Uniform() < probability));
    }

    internal int[] DrawHits(int snapshotCount, SeededRandom random) => [.. hits(snapshotCount, random).Distinct().Order()];
}
