using Kbf.Research.Numerics;
using static System.FormattableString;

namespace Kbf.Research.Signals;

/// <summary>The STFT of a whole sound, in which each bin is a narrowband problem. Bins count from 0, which is 0 Hz.</summary>
public sealed class Spectrogram
{
    private const int SpectraAtOnce = 32;

    private readonly Snapshots[] bins;

    internal Spectrogram(Audio audio, Stft stft)
    {
        (Stft, RateHz, SampleCount) = (stft, audio.RateHz, audio.FrameCount);
        FrequenciesHz = stft.FrequenciesHz(RateHz);
        using var source = audio.Open();
        var reader = new StftReader(source, stft);
        var (channels, count) = (audio.ChannelCount, stft.BinCount);
        var values = FrequenciesHz.Select(_ => GC.AllocateUninitializedArray<Complex>((int)reader.FrameCount * channels)).ToArray();

        // Spectra are turned into bins a few at a time, so that each bin is written in whole cache lines.
        var (spectra, held, done) = (new Complex[Math.Max(SpectraAtOnce, channels) * count], 0, 0);
        while (reader.Next())
        {
            for (var m = 0; m < channels; m++)
                reader.Spectrum(m).CopyTo(spectra.AsSpan(held++ * count));
            if ((held + channels) * count <= spectra.Length && reader.FramesRead < reader.FrameCount)
                continue;
            for (var bin = 0; bin < count; bin++)
            {
                var target = values[bin].AsSpan(done, held);
                for (var i = 0; i < target.Length; i++)
                    target[i] = spectra[i * count + bin];
            }
            (done, held) = (done + held, 0);
        }
        bins = [.. values.Select(bin => new Snapshots(bin, audio.ChannelCount))];
    }

    /// <summary>The transform's settings.</summary>
    public Stft Stft { get; }

    /// <summary>The sound's sample rate.</summary>
    public int RateHz { get; }

    /// <summary>The sound's length in samples.</summary>
    public int SampleCount { get; }

    /// <summary>The number of frames, which is each bin's number of snapshots.</summary>
    public int FrameCount => bins[0].Count;

    /// <summary>Each bin's frames, as snapshots of the channels.</summary>
    public IReadOnlyList<Snapshots> Bins => bins;

    /// <summary>The frequency of each bin.</summary>
    public IReadOnlyList<double> FrequenciesHz { get; }

    /// <summary>The time of each frame's middle, in seconds.</summary>
    public IReadOnlyList<double> TimesSeconds => [.. Enumerable.Range(0, FrameCount).Select(frame => Stft.CentreSeconds(frame, RateHz))];

    /// <summary>The number of the bin nearest to a frequency.</summary>
    public int BinAt(double frequencyHz) =>
        (int)Math.Round(Require.Between(frequencyHz, 0, RateHz / 2.0, "The frequency in Hz") * Stft.FrameLength / RateHz);

    /// <summary>One channel of sound, aligned with the input, from each bin's output at each frame.</summary>
    public Audio ToAudio(IEnumerable<IEnumerable<Complex>> outputs)
    {
        Complex[][] rows = [.. outputs.Select(bin => bin.ToArray())];
        Require.That(rows.Length == bins.Length && rows.All(row => row.Length == FrameCount),
            $"The outputs must be {bins.Length} bins of {FrameCount} frames each.");
        var writer = new StftWriter(Stft, SampleCount);
        var spectrum = new Complex[rows.Length];
        var samples = new List<double>(SampleCount);
        for (var frame = 0; frame < FrameCount; frame++)
        {
            for (var bin = 0; bin < rows.Length; bin++)
                spectrum[bin] = rows[bin][frame];
            var bad = Blas.IndexOfNonFinite(spectrum);
            Require.That(bad < 0, $"The output at {FrequenciesHz[bad]} Hz, frame {frame + 1}, is not finite.");
            samples.AddRange(writer.Add(spectrum));
        }
        return new(RateHz, samples.ToArray());
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{bins.Length} bins of {FrameCount} frames, {bins[0].SensorCount} channel(s)");
}
