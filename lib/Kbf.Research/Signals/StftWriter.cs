using FftFlat;

namespace Kbf.Research.Signals;

/// <summary>Turns one channel's STFT frames back into samples that are aligned with the input, without allocating.</summary>
public sealed class StftWriter
{
    private readonly RealFourierTransform fft;
    private readonly double[] window;
    private readonly Complex[] scratch;
    private readonly double[] overlap;
    private readonly long sampleCount;
    private readonly int hop;

    // The number in the signal of overlap[0], negative in the leading padding.
    private long position;

    /// <summary>Starts a signal that will have <paramref name="sampleCount"/> samples.</summary>
    public StftWriter(Stft stft, long sampleCount)
    {
        (this.sampleCount, hop, window) = (sampleCount, stft.Hop, stft.SynthesisWindow());
        fft = new(stft.FrameLength);
        scratch = new Complex[stft.BinCount];
        overlap = new double[stft.FrameLength];
        position = -stft.FrameLength;
    }

    /// <summary>Adds the next frame and returns the samples that it completes, at most a hop, valid until the next call.</summary>
    public ReadOnlySpan<double> Add(ReadOnlySpan<Complex> spectrum)
    {
        Require.That(spectrum.Length == scratch.Length, $"A frame has {scratch.Length} bins, but {spectrum.Length} were given.");
        spectrum.CopyTo(scratch);
        (scratch[0], scratch[^1]) = (scratch[0].Real, scratch[^1].Real);
        overlap.AsSpan(hop).CopyTo(overlap);
        overlap.AsSpan(^hop).Clear();
        RealSpans.AddProduct(overlap, window, fft.Inverse(scratch));
        position += hop;
        return overlap.AsSpan((int)Math.Clamp(-position, 0, hop)..(int)Math.Clamp(sampleCount - position, 0, hop));
    }
}
