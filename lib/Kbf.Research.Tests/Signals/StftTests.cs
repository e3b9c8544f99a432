using Kbf.Research.Numerics;
using Kbf.Research.Signals;
using static Kbf.Research.Tests.Samples;

namespace Kbf.Research.Tests.Signals;

public class StftTests
{
    [Fact]
    public void Any_length_and_hop_is_reconstructed()
    {
        var random = new SeededRandom(1);
        for (var round = 0; round < 100; round++)
        {
            var (sound, frameLength) = (Noise(random.Between(1, 700), 2), 1 << random.Between(4, 9));
            var hop = Math.Min(random.Between(1, 256), frameLength / 2);
            var spectrogram = new Stft { FrameLength = frameLength, Hop = hop }.Analyse(sound);
            Close.To(sound.Channel(2), spectrogram.ToAudio(spectrogram.Bins.Select(bin => bin.ToMatrix().Column(1))).Channel(1), 1e-12);
        }
    }

    [Fact]
    public void A_frame_is_the_windowed_forward_transform_over_the_windows_norm()
    {
        var sound = Noise(200);
        var spectrogram = new Stft { FrameLength = 64 }.Analyse(sound);
        var window = MathNet.Numerics.Window.HannPeriodic(64);
        var expected = Enumerable.Range(0, 33).Select(bin => Enumerable.Range(0, 64).Aggregate(Complex.Zero,
            (sum, n) => sum + Complex.FromPolarCoordinates(window[n] * sound.Channel(1)[32 + n], -2 * Math.PI * bin * n / 64)));
        Close.To(expected.Select(value => value / Math.Sqrt(window.Sum(w => w * w))), spectrogram.Bins.Select(bin => bin.At(3)[0]));
        Assert.Equal((4, 1000.0, 64 / 16000.0), (spectrogram.BinAt(1010), spectrogram.FrequenciesHz[4], spectrogram.TimesSeconds[2]));
    }

    [Fact]
    public void Streaming_allocates_nothing()
    {
        using var source = Noise(20000, 3).Open();
        var (reader, writer) = (new StftReader(source, new()), new StftWriter(new(), source.FrameCount));
        reader.Next();
        var written = writer.Add(reader.Spectrum(0)).Length;
        var before = GC.GetAllocatedBytesForCurrentThread();
        while (reader.Next())
            written += writer.Add(reader.Spectrum(0)).Length;
        Assert.Equal((before, 20000), (GC.GetAllocatedBytesForCurrentThread(), written));
    }

    [Fact]
    public void Impossible_settings_are_refused()
    {
        BadInput.Says("power of two", () => new Stft { FrameLength = 1000 });
        BadInput.Says("half a frame", () => new Stft { Hop = 513 }.Analyse(Noise(9)));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(5000, 37)]
    [InlineData(20, 900)]
    public void Convolution_equals_the_sum(int length, int taps)
    {
        var (sound, response) = (Noise(length), Noise(taps, 2, seed: 2));
        var expected = new double[length + taps - 1];
        for (var n = 0; n < length; n++)
        {
            for (var k = 0; k < taps; k++)
                expected[n + k] += sound.Channel(1)[n] * response.Channel(2)[k];
        }
        Close.To(expected, sound.Convolved(response).Channel(2));
    }

    [Theory]
    [InlineData(44100, 16000, 6900)]
    [InlineData(48000, 16000, 440)]
    [InlineData(8000, 16000, 3400)]
    public void Resampling_keeps_a_tone_and_its_phase(int from, int to, double hertz) =>
        Close.To(Tone(hertz, to, to / 4).Between(0.05, 0.2).Channel(1),
            Tone(hertz, from, from / 4).Resampled(to).Between(0.05, 0.2).Channel(1), 1e-4);

    [Fact]
    public void Resampling_removes_what_would_alias() =>
        Assert.InRange(Tone(8100, 44100, 11025).Resampled(16000).Between(0.05, 0.2).Rms(), 0, 1e-4);

    [Fact]
    public void Excerpts_are_spread_over_the_whole_recording()
    {
        using var source = new Audio(100, Enumerable.Range(0, 59_000).Select(n => (double)n).ToArray()).Open();
        var expected = Enumerable.Range(0, 59).SelectMany(piece => Enumerable.Range(1015 * piece, 100)).Select(n => (double)n);
        Assert.Equal(expected, Audio.ReadAll(Excerpts.Of(source)).Channel(1));
    }

    [Fact]
    public void Sounds_are_levelled_and_added()
    {
        var sum = new Audio(8000, [3.0, -3]).WithRms(1).Plus(new Audio(8000, [1.0, 1, 1]));
        Assert.Equal([2.0, 0, 1], sum.Channel(1));
        Assert.Throws<InvalidInputException>(() => sum.Plus(Noise(3)));
    }
}
