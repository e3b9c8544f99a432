using System.Buffers.Binary;
using Kbf.Research.Files;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Files;

public sealed class WavTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    internal static Audio Noise(int channels, int frames) => Samples.Noise(frames, channels, rateHz: 8000).Scaled(0.1);

    [Theory]
    [InlineData(WavEncoding.Float32Bit, 1e-7)]
    [InlineData(WavEncoding.Pcm16Bit, 1e-4)]
    public void What_is_written_reads_back_here_and_in_SciPy(WavEncoding encoding, double tolerance)
    {
        var audio = Noise(3, 20001);
        Wav.Write(folder["a.wav"], audio, encoding);
        Close.To(NumericArray.Of(audio).ToArray(), NumericArray.Of(Wav.Read(folder["a.wav"], warnings.Add)).ToArray(), tolerance);
        Assert.Empty(warnings);

        Shell.Python("""
            import sys, warnings, numpy, scipy.io.wavfile
            warnings.simplefilter('error')
            rate, x = scipy.io.wavfile.read(sys.argv[1])
            assert rate == 8000
            numpy.save(sys.argv[2], x / 32768 if x.dtype == 'int16' else x)
            """, folder["a.wav"], folder["a.npy"]);
        Close.To(NumericArray.Of(audio).ToMatrix(), Npy.Read(folder["a.npy"]).ToMatrix(), tolerance);
    }

    [Fact]
    public void Every_container_and_sample_type_equals_what_libsndfile_decodes()
    {
        // An odd length leaves a remainder after the SIMD loops, and passes one block of the stream.
        Shell.Python("""
            import os, sys, numpy as np, soundfile
            os.chdir(sys.argv[1])
            ramp = np.linspace(-1, 1, 3 * 23001).reshape(-1, 3)
            for container, order in ('WAV', 'LITTLE'), ('WAV', 'BIG'), ('WAVEX', 'FILE'), ('RF64', 'FILE'):
                for kind in 'PCM_U8 PCM_16 PCM_24 PCM_32 FLOAT DOUBLE ULAW ALAW'.split():
                    name = f'{container}-{order}-{kind}.wav'
                    soundfile.write(name, ramp, 8000, kind, order, container)
                    np.save(name + '.npy', soundfile.read(name)[0])
            """, folder.Root);
        var paths = Directory.GetFiles(folder.Root, "*.wav");
        Assert.Equal(32, paths.Length);
        Assert.All(paths, path =>
            Assert.Equal(Npy.Read(path + ".npy").ToRealArray(), DataFile.Read(path, warn: warnings.Add).ToRealArray()));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Output_that_would_clip_is_kept_as_float_and_never_wrapped_as_integers()
    {
        var loud = new Audio(8000, [3, -3, 1, 0.5]);
        Wav.Write(folder["float.wav"], loud);
        Wav.Write(folder["integer.wav"], loud, WavEncoding.Pcm16Bit);
        Assert.Equal(loud.Channel(1), Wav.Read(folder["float.wav"]).Channel(1));
        Assert.Equal([32767 / 32768.0, -1, 32767 / 32768.0, 0.5], Wav.Read(folder["integer.wav"]).Channel(1));
    }

    [Fact]
    public void A_write_that_is_not_committed_leaves_the_old_file_and_nothing_else()
    {
        File.WriteAllText(folder["a.wav"], "old");
        using (var writer = new WavWriter(folder["a.wav"], 8000))
        {
            writer.Write([0.1]);
            var error = Assert.Throws<InvalidInputException>(() => writer.Write([0.1, 1e39, .. new double[20]]));
            Assert.Contains("Sample 3 of channel 1", error.Message);
            Assert.Throws<InvalidInputException>(() => writer.Write([0.1, double.NaN]));
        }
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Fact]
    public void A_cut_recording_is_read_to_its_last_whole_frame_and_refused_without_one()
    {
        var (bytes, start) = Saved(Noise(2, 5));
        for (var length = 0; length < bytes.Length; length++)
        {
            File.WriteAllBytes(folder["cut.wav"], bytes[..length]);
            warnings.Clear();
            if (length < start + 8)
            {
                BadInput.Says("cut.wav", () => Wav.Read(folder["cut.wav"]));
                continue;
            }
            Assert.Equal((length - start) / 8, Wav.Read(folder["cut.wav"], warnings.Add).FrameCount);
            Assert.Contains("cut off", Assert.Single(warnings));
        }
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(uint.MaxValue)]
    public void A_length_that_the_recorder_never_filled_in_is_taken_from_the_file(uint size)
    {
        var (bytes, start) = Saved(Noise(2, 500));
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(start - 4), size);
        File.WriteAllBytes(folder["open.wav"], bytes);
        Assert.Equal(500, Wav.Read(folder["open.wav"], warnings.Add).FrameCount);
        Assert.Single(warnings);
    }

    [Fact]
    public void Tags_after_the_samples_are_neither_sound_nor_a_fault()
    {
        File.WriteAllBytes(folder["tagged.wav"], [.. Saved(Noise(1, 500)).Bytes, .. "LIST"u8, 0, 4, 0, 0, .. new byte[1024]]);
        Assert.Equal(500, Wav.Read(folder["tagged.wav"], warnings.Add).FrameCount);
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_sample_that_is_not_finite_is_located()
    {
        var (bytes, start) = Saved(Noise(2, 20000));
        BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(start + 8 * 11999 + 4), float.NaN);
        File.WriteAllBytes(folder["nan.wav"], bytes);
        BadInput.Says("Sample 12000 of channel 2, at 1.5 s",
            () => Wav.Read(folder["nan.wav"]));
    }

    [Fact]
    public void A_recording_past_4_GB_is_written_as_RF64_and_read_to_its_last_sample_here_and_by_libsndfile()
    {
        const int BlockFrames = 1 << 14, Blocks = 33_000;
        var block = new double[2 * BlockFrames];
        using (var file = new SparseFile(folder["long.wav"]))
        using (var writer = new WavWriter(file, 8000, 2, WavEncoding.Float32Bit))
        {
            for (var i = 0; i < Blocks; i++)
                writer.Write(block);
            writer.Write([-0.5, 0.25]);
            writer.Commit();
        }
        Assert.Equal($"RF64 {BlockFrames * Blocks + 1} [[-0.5, 0.25]]\n", Shell.Python("""
            import sys, soundfile
            about = soundfile.info(sys.argv[1])
            print(about.format, about.frames, soundfile.read(sys.argv[1], start=-1)[0].tolist())
            """, folder["long.wav"]));

        using var source = Wav.Open(folder["long.wav"], warnings.Add);
        var total = 0;
        for (int frames; (frames = source.Read(block)) > 0;)
            total += frames;
        Assert.Equal((BlockFrames * Blocks + 1, -0.5, 0.25, 0), (total, block[0], block[1], warnings.Count));
    }

    private static (byte[] Bytes, int DataStart) Saved(Audio audio)
    {
        using var stream = new MemoryStream();
        Wav.Write(stream, audio);
        return (stream.ToArray(), (int)stream.Length - 4 * audio.FrameCount * audio.ChannelCount);
    }

    /// <summary>Skips over long silences, so that they take no disk space.</summary>
    private sealed class SparseFile(string path) : FileStream(path, FileMode.CreateNew)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            if (count < 1024 || buffer.AsSpan(offset, count).ContainsAnyExcept((byte)0))
                base.Write(buffer, offset, count);
            else
                Position += count;
        }
    }
}
