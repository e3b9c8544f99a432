namespace Kbf.Research.Signals;

/// <summary>
/// A short-time Fourier transform with a periodic Hann window, divided by the window's norm so that white noise has the same power
/// in every bin as in time. Frame ℓ ends at sample ℓ × hop, and zeros pad both ends, so every sample is reconstructed exactly.
/// </summary>
public sealed record Stft
{
    /// <summary>The longest frame.</summary>
    public const int MaxFrameLength = 65536;

    private readonly int? hop;

    /// <summary>Samples in a frame: a power of two.</summary>
    public int FrameLength { get; init => field = CheckFrameLength(value); } = 1024;

    /// <summary>Samples from one frame to the next: half a frame unless set, and never more.</summary>
    public int Hop
    {
        get => hop is { } samples ? Require.Between(samples, 1, FrameLength / 2, "The hop, at most half a frame,") : FrameLength / 2;
        init => hop = Require.AtLeast(value, 1);
    }

    /// <summary>The number of bins, from 0 Hz to half the sample rate.</summary>
    public int BinCount => FrameLength / 2 + 1;

    /// <summary>The frequency of each bin.</summary>
    public double[] FrequenciesHz(int rateHz) => [.. Enumerable.Range(0, BinCount).Select(bin => (double)bin * rateHz / FrameLength)];

    /// <summary>The number of frames that cover a signal.</summary>
    public long FrameCount(long samples) => (samples + FrameLength - 1) / Hop;

    /// <summary>The transform of a whole sound.</summary>
    public Spectrogram Analyse(Audio audio) => new(audio, this);

    internal static int CheckFrameLength(int samples)
    {
        Require.That(samples is >= 16 and <= MaxFrameLength && int.IsPow2(samples),
            $"A frame must be a power of two from 16 to {MaxFrameLength} samples, such as 1024, but is {samples}.");
        return samples;
    }

    /// <summary>The frame length nearest to a duration, so that a method behaves alike at every sample rate.</summary>
    internal static int FrameLengthNear(double seconds, int rateHz) =>
        (int)Math.Clamp(Math.Pow(2, Math.Round(Math.Log2(seconds * rateHz))), 16, MaxFrameLength);

    /// <summary>The time of a frame's middle, with frames counted from 0.</summary>
    internal double CentreSeconds(long frame, int rateHz) => ((frame + 1) * Hop - FrameLength / 2.0) / rateHz;

    internal double[] AnalysisWindow()
    {
        var norm = Math.Sqrt(3.0 * FrameLength / 8);
        return [.. Enumerable.Range(0, FrameLength).Select(n => (0.5 - 0.5 * double.CosPi(2.0 * n / FrameLength)) / norm)];
    }

    /// <summary>The least-squares dual of the analysis window: their products add up to 1 over the frames that hold a sample.</summary>
    internal double[] SynthesisWindow()
    {
        var (window, step) = (AnalysisWindow(), Hop);
        var overlap = new double[step];
        for (var n = 0; n < window.Length; n++)
            overlap[n % step] += window[n] * window[n];
        return [.. window.Select((value, n) => value / overlap[n % step])];
    }
}
