using Kbf.Research.Files;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Files;

public sealed class ChannelStatisticsTests
{
    [Theory]
    [InlineData(1, 5)]
    [InlineData(1, 40_001)]
    [InlineData(3, 32)]
    [InlineData(6, 8_191)]
    [InlineData(7, 2 * 73 * 32)]
    [InlineData(300, 333)]
    public void The_sums_are_those_of_each_channel_alone(int channelCount, int frames)
    {
        var noise = WavTests.Noise(channelCount, frames);
        var channels = Enumerable.Range(0, channelCount)
            .Select(m => Array.ConvertAll(noise.Channel(m + 1), x => Math.Clamp(x, -0.05, 0.05) + 1000 * m)).ToArray();
        var statistics = Measured(channels);
        foreach (var (m, samples) in channels.Index())
        {
            var mean = samples.Average();
            Assert.Equal(mean, statistics.Mean(m), 1e-12 * (1 + mean));
            Assert.Equal(samples.Average(x => (x - mean) * (x - mean)), statistics.Variance(m), 1e-12);
            Assert.Equal((Clipped(samples) + Clipped([.. samples.Select(x => -x)])) / (double)frames, statistics.ClippedShare(m));
        }

        static int Clipped(double[] samples)
        {
            var top = samples.Max();
            var repeats = samples.Zip(samples.Skip(1)).Count(pair => pair == (top, top));
            return top > 0 && repeats >= 4 ? samples.Count(x => x == top) : 0;
        }
    }

    [Theory]
    [InlineData(9)]
    [InlineData(64)]
    [InlineData(10_007)]
    public void A_copy_at_any_gain_and_offset_has_a_parallel_sketch_and_a_delayed_one_does_not(int frames)
    {
        // A tone whose period divides the rows is the hardest case.
        double[] tone = [.. Enumerable.Range(0, frames + 1).Select(i => Math.Sin(Math.PI * i / 8))];
        var statistics = Measured([tone[..^1], Array.ConvertAll(tone[..^1], x => 5 - 0.3 * x), tone[1..]]);
        Vector<double> Sketch(int m) => Vector<double>.Build.DenseOfEnumerable(statistics.Sketch(m)).Normalize(2);
        Assert.Equal(-1, Sketch(0) * Sketch(1), 1e-12);
        Assert.InRange(Sketch(0) * Sketch(2), -0.99, 0.99);
    }

    private static ChannelStatistics Measured(double[][] channels)
    {
        var statistics = new ChannelStatistics(channels.Length);
        foreach (var block in NumericArray.Of(new Audio(8000, channels)).ToRealArray().Chunk(statistics.BlockFrames * channels.Length))
            statistics.Add(block);
        return statistics;
    }
}
