namespace Kbf.Research.Files;

/// <summary>What one pass over a channel's real numbers shows, in constant memory.</summary>
internal sealed class ChannelStatistics
{
    private const int SketchSize = 32;

    // Sums of the samples under pseudo-random signs. Copies of a channel, at any gain, have parallel sketches.
    private readonly double[] sketch = new double[SketchSize];
    private readonly double[] signs = new double[SketchSize];
    private double first, sum, squares, previous;
    private Extreme highest, lowest;

    public long Count { get; private set; }

    public double Mean => first + sum / Count;

    public double Variance => Math.Max(0, squares / Count - sum / Count * (sum / Count));

    /// <summary>The share of samples at the channel's highest or lowest value, if it stays there as only clipping makes it.</summary>
    public double ClippedShare => (double)(highest.Clipped + lowest.Clipped) / Count;

    /// <summary>The sketch of the channel less its mean.</summary>
    public IEnumerable<double> Sketch => sketch.Zip(signs, (value, sign) => value - sign * sum / Count);

    public void Add(ReadOnlySpan<double> interleaved, int stride)
    {
        if (Count == 0)
            (first, highest.Level, lowest.Level) = (interleaved[0], interleaved[0], -interleaved[0]);
        for (var i = 0; i < interleaved.Length; i += stride, Count++)
        {
            // Relative to the first sample, so that a large offset costs no precision.
            var (sample, centred) = (interleaved[i], interleaved[i] - first);
            sum += centred;
            squares += centred * centred;
            var mixed = (ulong)Count * 0x9E3779B97F4A7C15;
            var sign = 1 - 2 * (int)((mixed ^ mixed >> 32) * 0xBF58476D1CE4E5B9 >> 63);
            sketch[Count & SketchSize - 1] += sign * centred;
            signs[Count & SketchSize - 1] += sign;
            if (sample >= highest.Level)
                highest.Add(sample, sample == previous);
            if (-sample >= lowest.Level)
                lowest.Add(-sample, sample == previous);
            previous = sample;
        }
    }

    private struct Extreme
    {
        public double Level;
        private long hits, repeats;

        public readonly long Clipped => Level > 0 && repeats >= 4 ? hits : 0;

        public void Add(double sample, bool repeated) =>
            (Level, hits, repeats) = sample > Level ? (sample, 1, 0) : (Level, hits + 1, repeats + (repeated ? 1 : 0));
    }
}
