using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Doubles = System.Numerics.Vector<double>;
using Simd = System.Numerics.Vector;

namespace Kbf.Research.Files;

/// <summary>What one pass shows of each channel of interleaved real numbers, in constant memory. Channels count from 0.</summary>
/// <remarks>
/// The frames are taken in rows of 32, and every place in a row has sums of its own. A row fills whole vectors whatever the number
/// of channels, so nothing is deinterleaved, and the sums do not depend on the vectors' width.
/// </remarks>
internal sealed class ChannelStatistics(int channelCount)
{
    private const int RowFrames = 32;

    // The samples are summed less their channel's first, so that a large offset costs no precision.
    private readonly double[] origins = new double[RowFrames * channelCount];
    private readonly double[] sums = new double[RowFrames * channelCount], squares = new double[RowFrames * channelCount];

    // Sums under a pseudo-random weight for each row. Copies of a channel, at any gain, have parallel sketches.
    private readonly double[] sketches = new double[RowFrames * channelCount];
    private readonly double[] weights = new double[BlockRows(channelCount)], weightSums = new double[RowFrames];

    private readonly double[] blockHighs = new double[RowFrames * channelCount], blockLows = new double[RowFrames * channelCount];
    private readonly double[] lastFrame = new double[channelCount];
    private readonly Extreme[] highest = new Extreme[channelCount], lowest = new Extreme[channelCount];

    /// <summary>The frames that <see cref="Add"/> takes at a time: as many as stay in the cache.</summary>
    public int BlockFrames => weights.Length * RowFrames;

    public long FrameCount { get; private set; }

    public double Mean(int channel) => origins[channel] + Average(sums, channel);

    public double Variance(int channel) => Math.Max(0, Average(squares, channel) - Average(sums, channel) * Average(sums, channel));

    /// <summary>The share of samples at the channel's highest or lowest value, if it stays there as only clipping makes it.</summary>
    public double ClippedShare(int channel) => (double)(highest[channel].Clipped + lowest[channel].Clipped) / FrameCount;

    /// <summary>The sketch of the channel less its mean.</summary>
    public IEnumerable<double> Sketch(int channel)
    {
        var mean = Average(sums, channel);
        return weightSums.Select((weight, frame) => sketches[frame * channelCount + channel] - weight * mean);
    }

    /// <summary>Takes <see cref="BlockFrames"/> frames of finite numbers; only the last block may have fewer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> block)
    {
        if (FrameCount == 0)
            Begin(block);
        var (rows, spareFrames) = Math.DivRem(block.Length / channelCount, RowFrames);
        var total = 0.0;
        for (var row = 0; row < rows; row++)
            total += weights[row] = Weight(FrameCount / RowFrames + row);
        var spareWeight = Weight(FrameCount / RowFrames + rows);
        for (var frame = 0; frame < RowFrames; frame++)
            weightSums[frame] += frame < spareFrames ? total + spareWeight : total;

        origins.CopyTo(blockHighs, 0);
        origins.CopyTo(blockLows, 0);
        AddRows(block, weights.AsSpan(0, rows));
        if (spareFrames > 0)
        {
            // Padded with the origins, which add nothing.
            double[] lastRow = [.. origins];
            block[(rows * origins.Length)..].CopyTo(lastRow);
            AddRows(lastRow, [spareWeight]);
        }

        for (var channel = 0; channel < channelCount; channel++)
        {
            if (ReachesAnExtreme(channel))
                CountExtremes(block, channel);
        }
        block[^channelCount..].CopyTo(lastFrame);
        FrameCount += block.Length / channelCount;
    }

    private static int BlockRows(int channelCount) => Math.Max(4, 512 / channelCount);

    // A hash of the row's number, spread from −1 to 1.
    private static double Weight(long row)
    {
        var mixed = (ulong)(row + 1) * 0x9E3779B97F4A7C15;
        return (long)((mixed ^ mixed >> 32) * 0xBF58476D1CE4E5B9) / (double)long.MaxValue;
    }

    private static Span<Doubles> Vectors(double[] values) => MemoryMarshal.Cast<double, Doubles>(values.AsSpan());

    private double Average(double[] totals, int channel) =>
        Enumerable.Range(0, RowFrames).Sum(frame => totals[frame * channelCount + channel]) / FrameCount;

    private void Begin(ReadOnlySpan<double> block)
    {
        for (var place = 0; place < origins.Length; place++)
            origins[place] = block[place % channelCount];
        for (var channel = 0; channel < channelCount; channel++)
            (highest[channel].Level, lowest[channel].Level, lastFrame[channel]) = (block[channel], -block[channel], double.NaN);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows(ReadOnlySpan<double> block, ReadOnlySpan<double> rowWeights)
    {
        var samples = MemoryMarshal.Cast<double, Doubles>(block);
        var width = Vectors(origins).Length;
        for (var column = 0; column < width; column++)
        {
            Doubles origin = Vectors(origins)[column], high = Vectors(blockHighs)[column], low = Vectors(blockLows)[column];
            Doubles sum = default, square = default, sketch = default;
            for (var row = 0; row < rowWeights.Length; row++)
            {
                var sample = samples[row * width + column];
                var centred = sample - origin;
                sum += centred;
                square += centred * centred;
                sketch += centred * rowWeights[row];
                (high, low) = (Simd.MaxNative(high, sample), Simd.MinNative(low, sample));
            }
            Vectors(sums)[column] += sum;
            Vectors(squares)[column] += square;
            Vectors(sketches)[column] += sketch;
            (Vectors(blockHighs)[column], Vectors(blockLows)[column]) = (high, low);
        }
    }

    // Few blocks of a channel that is not clipped do, so its samples are seldom looked at one by one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReachesAnExtreme(int channel)
    {
        for (var place = channel; place < origins.Length; place += channelCount)
        {
            if (highest[channel].IsReachedBy(blockHighs[place]) || lowest[channel].IsReachedBy(-blockLows[place]))
                return true;
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountExtremes(ReadOnlySpan<double> block, int channel)
    {
        var (high, low, previous) = (highest[channel], lowest[channel], lastFrame[channel]);
        for (var i = channel; i < block.Length; i += channelCount)
        {
            var sample = block[i];
            if (high.IsReachedBy(sample))
                high.Add(sample, sample == previous);
            if (low.IsReachedBy(-sample))
                low.Add(-sample, sample == previous);
            previous = sample;
        }
        (highest[channel], lowest[channel]) = (high, low);
    }

    /// <summary>The highest value so far and how often it came. Only one above 0 can be a limit that clips.</summary>
    private struct Extreme
    {
        private const int LeastRepeats = 4;

        public double Level;
        private long hits, repeats;

        public readonly long Clipped => repeats >= LeastRepeats ? hits : 0;

        public readonly bool IsReachedBy(double sample) => sample >= Level && sample > 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double sample, bool repeated) =>
            (Level, hits, repeats) = sample > Level ? (sample, 1, 0) : (Level, hits + 1, repeats + (repeated ? 1 : 0));
    }
}
