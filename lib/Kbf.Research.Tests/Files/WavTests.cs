using System.Buffers.Binary;
using Kbf.Research.Files;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Files;

public sealed class WavTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    internal static Audio Noise(int channels, int frames, int rateHz = 8000, double level = 0.1)
    {
        var random = new SeededRandom(1);
        return new(rateHz,
            [.. Enumerable.Range(0, channels).Select(_ => Enumerable.Range(0, frames).Select(_ => level * random.Gaussian()).ToArray())]);
    }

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

    [Theory]
    [InlineData("mu-law", "8")]
    [InlineData("a-law", "8")]
    [InlineData("unsigned-integer", "8")]
    [InlineData("signed-integer", "24")]
    public void Companded_and_odd_sized_samples_equal_what_sox_decodes(string encoding, string bits)
    {
        var sox = Repository.Program("sox");
        Wav.Write(folder["ramp.wav"], new Audio(8000, [.. Enumerable.Range(-4000, 8000).Select(i => i / 4001.0)]));
        Shell.Run(sox, ["-D", folder["ramp.wav"], "-e", encoding, "-b", bits, folder["coded.wav"]]).Succeeded();
        Shell.Run(sox, ["-D", folder["coded.wav"], "-e", "floating-point", "-b", "64", folder["decoded.wav"]]).Succeeded();
        Assert.Equal(Wav.Read(folder["decoded.wav"]).Channel(1), Wav.Read(folder["coded.wav"]).Channel(1));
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
            Assert.Throws<InvalidInputException>(() => writer.Write([0.1, double.NaN]));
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
                Assert.Contains("cut.wav", Assert.Throws<InvalidInputException>(() => Wav.Read(folder["cut.wav"])).Message);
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
        Assert.Contains("Sample 12000 of channel 2, at 1.5 s",
            Assert.Throws<InvalidInputException>(() => Wav.Read(folder["nan.wav"])).Message);
    }

    [Fact]
    public void A_recording_past_4_GB_streams_to_its_last_sample()
    {
        const long Frames = 300_000_000;
        var (bytes, start) = Saved(Noise(2, 1));
        "RF64"u8.CopyTo(bytes);
        "ds64"u8.CopyTo(bytes.AsSpan(12));
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(28), 16 * Frames);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(start - 4), uint.MaxValue);
        (bytes[68], bytes[70]) = (16, 64);
        var stream = new LongStream(bytes[..start], start + 16 * Frames);
        using var source = new SampleStream("long.wav", stream, WavHeader.Read(stream, warnings.Add));
        var (block, total, last) = (new double[1 << 12], 0L, 0.0);
        for (int frames; (frames = source.Read(block)) > 0; total += frames)
            last = block[2 * frames - 1];
        Assert.Equal((Frames, 0.25, 0), (total, last, warnings.Count));
    }

    private static (byte[] Bytes, int DataStart) Saved(Audio audio)
    {
        using var stream = new MemoryStream();
        Wav.Write(stream, audio);
        return (stream.ToArray(), (int)stream.Length - 4 * audio.FrameCount * audio.ChannelCount);
    }

    /// <summary>A header, then silence, then one last sample of 0.25, without the disk space.</summary>
    private sealed class LongStream(byte[] header, long length) : MemoryStream
    {
        public override long Length => length;

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            if (Position < header.Length)
                header.AsSpan((int)Position, buffer.Length).CopyTo(buffer);
            if ((Position += buffer.Length) == length)
                BinaryPrimitives.WriteDoubleLittleEndian(buffer[^8..], 0.25);
            return buffer.Length;
        }
    }
}
