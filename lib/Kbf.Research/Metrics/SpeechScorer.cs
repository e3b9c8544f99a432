using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Research.Metrics;

/// <summary>Gives outputs their <see cref="SpeechScore"/> against one talker.</summary>
public sealed class SpeechScorer
{
    private static readonly Stft Transform = new() { FrameLength = 4096, Hop = 1024 };

    private readonly int rateHz, sampleCount;
    private readonly double[] imagePowers;

    // For each bin, an orthonormal basis over the frames of what filters can make of the image.
    private readonly List<Complex[]>[] bases;

    /// <summary>Prepares the fit to a talker's image at all the microphones.</summary>
    public SpeechScorer(Audio talkerImage)
    {
        (rateHz, sampleCount) = (talkerImage.RateHz, talkerImage.FrameCount);
        Require.That(sampleCount >= Transform.FrameLength + talkerImage.ChannelCount * Transform.Hop,
            $"{sampleCount} samples are too few to score with {talkerImage.ChannelCount} microphones: any output would fit.");
        Require.That(talkerImage.Rms() > 0, "The talker's image is silent, so there is nothing to score against.");
        var channels = Series(talkerImage);
        imagePowers = Array.ConvertAll(channels, bin => bin.Average(series => Blas.SquaredNorm(series)));
        bases = Array.ConvertAll(channels, Orthonormal);
    }

    /// <summary>Scores an output's first channel, as far as the image goes.</summary>
    public SpeechScore Score(Audio output)
    {
        Require.That(output.RateHz == rateHz, $"The output is at {output.RateHz} Hz, but the talker's image at {rateHz} Hz.");
        Require.That(output.FrameCount >= sampleCount,
            $"The output has {output.FrameCount} samples, but the talker's image {sampleCount}.");
        Require.That(output.Select(1).Rms() > 0, "The output is silent, so it has no score.");
        var bins = Series(output.Select(1).WithLength(sampleCount));
        var fitted = bins.Select((bin, k) => RemoveParts(bin[0], bases[k])).ToArray();
        var frequencies = Transform.FrequenciesHz(rateHz);
        var gains = SpeechScore.OctavesHz
            .Select(hz => Enumerable.Range(0, bins.Length).Where(k => Math.Log2(frequencies[k] / hz) is >= -0.5 and < 0.5).ToArray())
            .Where(octave => octave.Length > 0)
            .Select(octave => 10 * Math.Log10(octave.Sum(k => fitted[k]) / octave.Sum(k => imagePowers[k])));
        return new(10 * Math.Log10(fitted.Sum() / bins.Sum(bin => Blas.SquaredNorm(bin[0]))), [.. gains]);
    }

    // By bin, channel and frame; only the frames whose middles lie within the sound.
    private static Complex[][][] Series(Audio audio)
    {
        using var source = audio.Open();
        var reader = new StftReader(source, Transform);
        var frames = (int)reader.FrameCount - 2;
        var series = Enumerable.Range(0, Transform.BinCount)
            .Select(_ => Enumerable.Range(0, audio.ChannelCount).Select(_ => new Complex[frames]).ToArray()).ToArray();
        reader.Next();
        for (var frame = 0; frame < frames && reader.Next(); frame++)
        {
            for (var m = 0; m < audio.ChannelCount; m++)
            {
                var spectrum = reader.Spectrum(m);
                for (var bin = 0; bin < spectrum.Length; bin++)
                    series[bin][m][frame] = spectrum[bin];
            }
        }
        return series;
    }

    // Gram-Schmidt, twice over because neighbouring microphones hear nearly the same.
    private static List<Complex[]> Orthonormal(Complex[][] channels)
    {
        List<Complex[]> basis = [];
        foreach (var series in channels)
        {
            var explained = RemoveParts(series, basis) + RemoveParts(series, basis);
            var rest = Blas.SquaredNorm(series);
            if (rest <= 1e-26 * explained)
                continue;
            Blas.Scale(series, 1 / Math.Sqrt(rest), series);
            basis.Add(series);
        }
        return basis;
    }

    // Leaves the part of a series outside a basis, and returns the energy taken.
    private static double RemoveParts(Complex[] series, List<Complex[]> basis)
    {
        var energy = 0.0;
        foreach (var unit in basis)
        {
            var part = Blas.Dot(unit, series);
            Blas.AddScaled(series, -part, unit);
            energy += part.SquaredMagnitude();
        }
        return energy;
    }
}
