using static System.FormattableString;

namespace Kbf.Research.Files;

/// <summary>Looks at every sample once, for dead, duplicated and clipped channels and for offsets.</summary>
internal static class HealthCheck
{
    private const double DeadPowerRatio = 1e-3, CopyTolerance = 1e-10;

    // With fewer samples, a weak or a repeated channel may be chance.
    private const int EnoughSamples = 8;

    public static ChannelHealth[] Run(InputData data, int[] channels, bool isAudio, CancellationToken cancellation)
    {
        var (statistics, count) = (Measure(data, channels, isAudio, cancellation), data.Size.Rows);

        // The real and the imaginary part of a complex channel are measured as two.
        int[][] parts = [.. channels.Select(int[] (_, m) => data.IsComplex ? [2 * m, 2 * m + 1] : [m])];
        var variances = Array.ConvertAll(parts, channel => channel.Sum(statistics.Variance));
        var means = Array.ConvertAll(parts, channel => channel is [var real, var imaginary]
            ? double.Hypot(statistics.Mean(real), statistics.Mean(imaginary))
            : statistics.Mean(channel[0]));
        var powers = isAudio ? variances : [.. variances.Zip(means, (variance, mean) => variance + mean * mean)];
        Require.That(powers.All(double.IsFinite), $"{data.Name}: The values are too large to square. Scale them down.");
        var live = powers.Where(power => power > 0).Order().DefaultIfEmpty(0).ToArray();
        var floor = count < EnoughSamples ? 0 : DeadPowerRatio * live[live.Length / 2];
        var sketches = Array.ConvertAll(parts,
            channel => Vector<double>.Build.DenseOfEnumerable(channel.SelectMany(statistics.Sketch)).Normalize(2));

        return [.. channels.Select((channel, m) =>
        {
            var isDead = powers[m] <= floor;
            var usable = !isDead && count >= EnoughSamples && variances[m] > 0;
            var original = usable ? Array.FindIndex(sketches, 0, m, other => Math.Abs(other * sketches[m]) > 1 - CopyTolerance) : -1;
            var hasOffset = usable && means[m] * means[m] > variances[m] * Math.Max(0.01, 25.0 / count);
            return new ChannelHealth(channel)
            {
                LevelDb = 10 * Math.Log10(Math.Max(powers[m], 1e-30)),
                Offset = hasOffset ? means[m] : 0,
                ClippedShare = usable ? parts[m].Where(part => statistics.Variance(part) > 0).Average(statistics.ClippedShare) : 0,
                IsDead = isDead,
                CopyOf = original < 0 || powers[original] <= floor ? null : channels[original],
            };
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

    private static ChannelStatistics Measure(InputData data, int[] channels, bool isAudio, CancellationToken cancellation)
    {
        var width = data.IsComplex ? 2 : 1;
        var statistics = new ChannelStatistics(width * channels.Length);
        foreach (var block in DataFile.Blocks(data, cancellation, statistics.BlockFrames))
        {
            // A recording's stream has checked its samples already.
            if (!data.IsRecording && SampleKernels.IndexOfBeyond(block.Span) is >= 0 and var bad)
            {
                var (row, channel) = (statistics.FrameCount + bad / width / channels.Length + 1, channels[bad / width % channels.Length]);
                var place = isAudio ? $"Sample {row} of channel {channel}" : $"Snapshot {row}, sensor {channel}";
                throw new InvalidInputException(Invariant($"{data.Name}: {place} is not finite ({block.Span[bad]}). Repair or remove it."));
            }
            statistics.Add(block.Span);
        }
        return statistics;
    }
}
