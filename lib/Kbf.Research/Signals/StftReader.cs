using System.Runtime.InteropServices;
using FftFlat;

namespace Kbf.Research.Signals;

/// <summary>Reads a recording as STFT frames, one at a time and without allocating.</summary>
public sealed class StftReader
{
    private readonly IAudioSource source;
    private readonly RealFourierTransform fft;
    private readonly double[] window;
    private readonly double[] incoming;
    private readonly double[][] latest;
    private readonly double[][] spectra;
    private readonly int hop;

    /// <summary>Starts at the source's present position. The source stays the caller's to close.</summary>
    public StftReader(IAudioSource source, Stft stft)
    {
        (this.source, hop, window) = (source, stft.Hop, stft.AnalysisWindow());
        fft = new(stft.FrameLength);
        incoming = new double[hop * source.ChannelCount];
        latest = [.. Enumerable.Range(0, source.ChannelCount).Select(_ => new double[stft.FrameLength])];
        spectra = [.. latest.Select(_ => new double[stft.FrameLength + 2])];
        FrameCount = stft.FrameCount(source.FrameCount);
    }

    /// <summary>The number of frames in the whole recording.</summary>
    public long FrameCount { get; }

    /// <summary>The number of frames read so far.</summary>
    public long FramesRead { get; private set; }

    /// <summary>Advances one frame; false after the last.</summary>
    public bool Next()
    {
        if (FramesRead == FrameCount)
            return false;
        var channels = latest.Length;
        incoming.AsSpan(source.Read(incoming) * channels).Clear();
        for (var m = 0; m < channels; m++)
        {
            var samples = latest[m].AsSpan();
            samples[hop..].CopyTo(samples);
            var fresh = samples[^hop..];
            for (int i = 0, at = m; i < fresh.Length; i++, at += channels)
                fresh[i] = incoming[at];
            RealSpans.Multiply(spectra[m], window, samples);
            fft.Forward(spectra[m]);
        }
        FramesRead++;
        return true;
    }

    /// <summary>The present frame of a channel, counted from 0: one value per bin, valid until <see cref="Next"/>.</summary>
    public ReadOnlySpan<Complex> Spectrum(int channelIndex) => MemoryMarshal.Cast<double, Complex>(spectra[channelIndex]);
}
