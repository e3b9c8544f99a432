using MathNet.Numerics;

namespace Kbf.Research.Signals;

/// <summary>What it takes to build a scene from sounds. Each public operation leaves its input as it is.</summary>
public static class AudioOperations
{
    // A Kaiser-windowed sinc that is flat to 88% of the lower Nyquist frequency and 90 dB down from that frequency on.
    private const int ZeroCrossings = 48;
    private const int PointsPerCrossing = 512;
    private const double Cutoff = 0.94;
    private const double KaiserBeta = 9;
    private static readonly Lazy<double[]> LowPass = new(() =>
        [.. Enumerable.Range(0, ZeroCrossings * PointsPerCrossing + 2).Select(i => KaiserSinc((double)i / PointsPerCrossing))]);

    /// <summary>The root mean square over all channels.</summary>
    public static double Rms(this Audio audio) =>
        Math.Sqrt(Channels(audio).Average(samples => RealSpans.Dot(samples, samples)) / Math.Max(1, audio.FrameCount));

    /// <summary>Every sample times a factor.</summary>
    public static Audio Scaled(this Audio audio, double factor)
    {
        Require.Finite(factor, "The factor");
        return Map(audio, samples => [.. samples]).ScaleInPlace(factor);
    }

    /// <summary>For a sound that nobody else holds.</summary>
    internal static Audio ScaleInPlace(this Audio audio, double factor)
    {
        foreach (var samples in Channels(audio))
            RealSpans.Scale(samples, factor);
        return audio;
    }

    /// <summary>The sound scaled to a root mean square.</summary>
    public static Audio WithRms(this Audio audio, double rms)
    {
        var present = audio.Rms();
        Require.That(present > 0, "A silent sound cannot be brought to a level.");
        return audio.Scaled(Require.NonNegative(rms, "The RMS") / present);
    }

    /// <summary>The sum of two sounds, as long as the longer.</summary>
    public static Audio Plus(this Audio audio, Audio other)
    {
        Require.That((audio.RateHz, audio.ChannelCount) == (other.RateHz, other.ChannelCount),
            $"Sounds to add need the same rate and channels, but one is {audio} and the other {other}.");
        var sum = audio.WithLength(Math.Max(audio.FrameCount, other.FrameCount));
        for (var m = 1; m <= sum.ChannelCount; m++)
            RealSpans.AddScaled(sum.Channel(m), 1, other.Channel(m));
        return sum;
    }

    /// <summary>The sound cut, or padded with silence, to a number of samples.</summary>
    public static Audio WithLength(this Audio audio, int frameCount) => Map(audio, samples =>
    {
        var copy = new double[Require.AtLeast(frameCount, 0, "The length")];
        Array.Copy(samples, copy, Math.Min(frameCount, samples.Length));
        return copy;
    });

    /// <summary>The part of the sound between two times, as far as it goes.</summary>
    public static Audio Between(this Audio audio, double startSeconds, double endSeconds)
    {
        Require.That(startSeconds >= 0 && startSeconds < Math.Min(endSeconds, audio.Seconds),
            $"There is nothing from {startSeconds} to {endSeconds} s in {audio.Seconds:0.###} s of sound.");
        var end = (int)Math.Round(Math.Min(endSeconds, audio.Seconds) * audio.RateHz);
        return Map(audio, samples => samples[(int)Math.Round(startSeconds * audio.RateHz)..end]);
    }

    /// <summary>One channel of sound through each channel of an impulse response, tail included.</summary>
    public static Audio Convolved(this Audio audio, Audio response) =>
        ConvolvedUpTo(audio, response, audio.FrameCount + response.FrameCount - 1);

    /// <summary>The same, cut to a number of samples.</summary>
    internal static Audio ConvolvedUpTo(this Audio audio, Audio response, int frameCount)
    {
        Require.That(audio.ChannelCount == 1, $"The sound to convolve has {audio.ChannelCount} channels: choose one with Select(1).");
        Require.That(audio.RateHz == response.RateHz,
            $"The sound is at {audio.RateHz} Hz and the response at {response.RateHz}: resample.");
        Require.That(response.FrameCount > 0, "The impulse response is empty.");
        double[][] channels = [.. Channels(response).Select(_ => new double[frameCount])];
        new Convolver(audio.FrameCount, response.FrameCount).Add(channels, 0, audio.Channel(1), Channels(response));
        return new(audio.RateHz, channels);
    }

    /// <summary>The sound at another sample rate, with no delay.</summary>
    public static Audio Resampled(this Audio audio, int rateHz)
    {
        if (Require.AtLeast(rateHz, 1, "The sample rate") == audio.RateHz)
            return audio;
        var length = ((long)audio.FrameCount * rateHz + audio.RateHz - 1) / audio.RateHz;
        Require.That(length <= Array.MaxLength, $"At {rateHz} Hz the sound is too long to hold in memory.");
        var step = (double)audio.RateHz / rateHz;
        var bandwidth = Cutoff * Math.Min(1, 1 / step);
        return new(rateHz, [.. Channels(audio).Select(samples =>
            Enumerable.Range(0, (int)length).Select(n => Interpolate(samples, n * step, bandwidth)).ToArray())]);
    }

    private static double Interpolate(double[] samples, double time, double bandwidth)
    {
        var (kernel, reach, sum) = (LowPass.Value, ZeroCrossings / bandwidth, 0.0);
        var last = (int)Math.Min(samples.Length - 1, time + reach);
        for (var i = (int)Math.Max(0, Math.Ceiling(time - reach)); i <= last; i++)
        {
            var point = Math.Abs(i - time) * bandwidth * PointsPerCrossing;
            var below = (int)point;
            sum += samples[i] * double.Lerp(kernel[below], kernel[below + 1], point - below);
        }
        return bandwidth * sum;
    }

    private static double KaiserSinc(double x) => x >= ZeroCrossings ? 0 : Trig.Sinc(x)
        * SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(1 - x * x / (ZeroCrossings * ZeroCrossings)))
        / SpecialFunctions.BesselI0(KaiserBeta);

    private static IEnumerable<double[]> Channels(Audio audio) => Enumerable.Range(1, audio.ChannelCount).Select(audio.Channel);

    private static Audio Map(Audio audio, Func<double[], double[]> change) => new(audio.RateHz, [.. Channels(audio).Select(change)]);
}
