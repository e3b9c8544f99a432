using static System.FormattableString;

namespace Kbf.Research.Files;

/// <summary>The state of one channel of a recording.</summary>
/// <param name="Channel">Its number in the file, from 1.</param>
/// <param name="LevelDb">Its power relative to 1, floored at −300 dB; for audio, without the offset.</param>
/// <param name="Offset">Its mean, if that stands out from the signal, and otherwise 0. For complex data, the mean's size.</param>
/// <param name="ClippedShare">The share of its samples that are clipped.</param>
/// <param name="IsDead">Whether it is constant, or more than 30 dB below the median channel.</param>
/// <param name="CopyOf">The earlier channel that it repeats, at any gain.</param>
public sealed record ChannelHealth(int Channel, double LevelDb, double Offset, double ClippedShare, bool IsDead, int? CopyOf);

/// <summary>Looks at every sample once, for dead, duplicated and clipped channels and for offsets.</summary>
internal static class HealthCheck
{
    private const double DeadPowerRatio = 1e-3, CopyTolerance = 1e-10;

    // With fewer samples, a weak or a repeated channel may be chance.
    private const int EnoughSamples = 8;

    public static ChannelHealth[] Run(InputData data, int[] channels, bool isAudio, CancellationToken cancellation)
    {
        var parts = Measure(data, channels, isAudio, cancellation).Chunk(data.IsComplex ? 2 : 1).ToArray();
        var count = data.Size.Rows;
        var variances = Array.ConvertAll(parts, channel => channel.Sum(part => part.Variance));
        var means = Array.ConvertAll(parts, channel => channel is [var real, var imaginary]
            ? double.Hypot(real.Mean, imaginary.Mean)
            : channel[0].Mean);
        var powers = isAudio ? variances : [.. variances.Zip(means, (variance, mean) => variance + mean * mean)];
        Require.That(powers.All(double.IsFinite), $"{data.Name}: The values are too large to square. Scale them down.");
        var live = powers.Where(power => power > 0).Order().DefaultIfEmpty(0).ToArray();
        var floor = count < EnoughSamples ? 0 : DeadPowerRatio * live[live.Length / 2];
        var sketches = Array.ConvertAll(parts,
            channel => Vector<double>.Build.DenseOfEnumerable(channel.SelectMany(part => part.Sketch)).Normalize(2));

        return [.. channels.Select((channel, m) =>
        {
            var isDead = powers[m] <= floor;
            var usable = !isDead && count >= EnoughSamples && variances[m] > 0;
            var original = usable ? Array.FindIndex(sketches, 0, m, other => Math.Abs(other * sketches[m]) > 1 - CopyTolerance) : -1;
            var hasOffset = usable && means[m] * means[m] > variances[m] * Math.Max(0.01, 25.0 / count);
            var clipped = usable ? parts[m].Where(part => part.Variance > 0).Average(part => part.ClippedShare) : 0;
            return new ChannelHealth(channel, 10 * Math.Log10(Math.Max(powers[m], 1e-30)), hasOffset ? means[m] : 0, clipped, isDead,
                original < 0 || powers[original] <= floor ? null : channels[original]);
        })];
    }

    /// <summary>Reports the faults, and returns the indices of the channels to carry on with.</summary>
    public static int[] Report(string name, ChannelHealth[] health, bool keepFaulty, List<string> warnings)
    {
        var all = Enumerable.Range(0, health.Length).ToArray();
        var sound = all.Where(m => health[m] is { IsDead: false, CopyOf: null }).ToArray();
        var keep = keepFaulty || sound.Length < 2;
        var action = keepFaulty ? "" : keep ? " Too few channels are left to do without." : " Left out, unless you give --keep-faulty.";
        var dead = health.Where(channel => channel.IsDead).ToArray();
        if (dead.Length == health.Length)
            warnings.Add($"{name} is silent.");
        else if (dead.Length > 0)
            warnings.Add($"{name}: Dead (constant, or 30 dB below the rest): {List(dead)}.{action}");
        foreach (var copies in health.Where(channel => channel.CopyOf is not null).GroupBy(channel => channel.CopyOf))
            warnings.Add($"{name}: Duplicated: channel {copies.Key} is repeated in {List([.. copies])}.{action}");
        if (health.Where(channel => channel.ClippedShare > 0).ToArray() is [_, ..] clipped)
        {
            warnings.Add(Invariant($"{name}: Clipped: {List(clipped)}, up to {100 * clipped.Max(c => c.ClippedShare):G2}% of the samples. ")
                + "Used as recorded; a lower gain avoids it.");
        }
        return keep ? all : sound;
    }

    public static string List(ChannelHealth[] channels) =>
        $"channel{(channels.Length > 1 ? "s" : "")} {string.Join(", ", channels.Select(channel => channel.Channel))}";

    private static ChannelStatistics[] Measure(InputData data, int[] channels, bool isAudio, CancellationToken cancellation)
    {
        var width = data.IsComplex ? 2 : 1;
        var parts = Enumerable.Range(0, width * channels.Length).Select(_ => new ChannelStatistics()).ToArray();
        foreach (var block in DataFile.Blocks(data, cancellation))
        {
            var values = block.Span;
            for (var i = 0; i < values.Length; i++)
            {
                if (double.IsFinite(values[i]))
                    continue;
                var (row, channel) = (parts[0].Count + i / parts.Length + 1, channels[i % parts.Length / width]);
                var place = isAudio ? $"Sample {row} of channel {channel}" : $"Snapshot {row}, sensor {channel}";
                throw new InvalidInputException(Invariant($"{data.Name}: {place} is not finite ({values[i]}). Repair or remove it."));
            }
            for (var m = 0; m < parts.Length; m++)
                parts[m].Add(values[m..], parts.Length);
        }
        return parts;
    }
}
