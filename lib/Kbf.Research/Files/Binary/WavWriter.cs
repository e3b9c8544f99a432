using System.Runtime.InteropServices;
using System.Text;

namespace Kbf.Research.Files;

/// <summary>How samples are written to a WAV file.</summary>
public enum WavEncoding
{
    /// <summary>32-bit floating point, which does not clip.</summary>
    Float32Bit,

    /// <summary>16-bit integers. A sample beyond full scale is held at full scale, never wrapped.</summary>
    Pcm16Bit,
}

/// <summary>Writes a WAV file block by block, as RF64 past 4 GB. The file appears on <see cref="Commit"/>, and otherwise never.</summary>
public sealed class WavWriter : IDisposable
{
    private const int BlockSamples = 4096;

    private readonly byte[] encoded = new byte[BlockSamples * sizeof(float)];
    private readonly AtomicFile? file;
    private readonly BinaryWriter writer;
    private readonly long start;
    private readonly int rateHz;
    private readonly int channelCount;
    private readonly bool isFloat;
    private long samples;

    /// <summary>Starts a file.</summary>
    public WavWriter(string path, int rateHz, int channelCount = 1, WavEncoding encoding = WavEncoding.Float32Bit)
        : this(null, path, rateHz, channelCount, encoding)
    {
    }

    internal WavWriter(Stream stream, int rateHz, int channelCount, WavEncoding encoding)
        : this(stream, "", rateHz, channelCount, encoding)
    {
    }

    private WavWriter(Stream? stream, string path, int rateHz, int channelCount, WavEncoding encoding)
    {
        this.rateHz = Require.Between(rateHz, 1, FileLimits.RateHz, "The sample rate");
        this.channelCount = Require.Between(channelCount, 1, FileLimits.Channels, "The number of channels");
        Require.That(Enum.IsDefined(encoding), $"There is no WAV encoding {encoding}.");
        isFloat = encoding == WavEncoding.Float32Bit;
        stream ??= (file = new AtomicFile(path)).Stream;
        start = stream.Position;
        writer = new(stream, Encoding.ASCII, leaveOpen: true);
        WriteHeader();
    }

    private int SampleBytes => isFloat ? 4 : 2;

    /// <summary>Appends samples with full scale at 1, the channels of each frame in turn.</summary>
    public void Write(ReadOnlySpan<double> interleaved)
    {
        if (SampleKernels.IndexOfBeyond(interleaved, float.MaxValue) is >= 0 and var bad)
        {
            var (frame, channel) = Math.DivRem(samples + bad, channelCount);
            throw new InvalidInputException(
                FormattableString.Invariant($"Sample {frame + 1} of channel {channel + 1} is {interleaved[bad]}, which WAV cannot hold."));
        }
        for (var done = 0; done < interleaved.Length; done += BlockSamples)
        {
            var block = interleaved.Slice(done, Math.Min(BlockSamples, interleaved.Length - done));
            Encode(block);
            writer.Write(encoded, 0, block.Length * SampleBytes);
            samples += block.Length;
        }
    }

    /// <summary>Completes the file and gives it its name.</summary>
    public void Commit()
    {
        Require.That(samples % channelCount == 0, "The last frame is incomplete.");
        var end = writer.BaseStream.Position;
        writer.BaseStream.Position = start;
        WriteHeader();
        writer.BaseStream.Position = end;
        writer.Dispose();
        file?.Commit();
    }

    /// <summary>Discards the file unless it was committed.</summary>
    public void Dispose() => file?.Dispose();

    private void Encode(ReadOnlySpan<double> block)
    {
        if (isFloat)
        {
            var singles = MemoryMarshal.Cast<byte, float>(encoded.AsSpan());
            for (var i = SampleKernels.ToSingle(block, singles); i < block.Length; i++)
                singles[i] = (float)block[i];
            return;
        }
        var integers = MemoryMarshal.Cast<byte, short>(encoded.AsSpan());
        for (var i = 0; i < block.Length; i++)
            integers[i] = (short)Math.Clamp(Math.Round(block[i] * 32768), short.MinValue, short.MaxValue);
    }

    private void WriteHeader()
    {
        var (dataBytes, frames) = (samples * SampleBytes, samples / channelCount);
        var riffBytes = dataBytes + (isFloat ? 86 : 72);
        var isLong = riffBytes >= uint.MaxValue;
        Chunk(isLong ? "RF64"u8 : "RIFF"u8, riffBytes);
        writer.Write("WAVE"u8);

        // Padding that becomes RF64's table of sizes if the file grows that far.
        Chunk(isLong ? "ds64"u8 : "JUNK"u8, 28);
        foreach (var size in new[] { riffBytes, dataBytes, frames })
            writer.Write(isLong ? size : 0);
        writer.Write(0);

        Chunk("fmt "u8, isFloat ? 18 : 16);
        writer.Write((short)(isFloat ? 3 : 1));
        writer.Write((short)channelCount);
        writer.Write(rateHz);
        writer.Write((uint)Math.Min((long)rateHz * channelCount * SampleBytes, uint.MaxValue));
        writer.Write((short)(channelCount * SampleBytes));
        writer.Write((short)(8 * SampleBytes));
        if (isFloat)
        {
            writer.Write((short)0);
            Chunk("fact"u8, 4);
            writer.Write((uint)Math.Min(frames, uint.MaxValue));
        }
        Chunk("data"u8, isLong ? uint.MaxValue : dataBytes);
    }

    private void Chunk(ReadOnlySpan<byte> name, long size)
    {
        writer.Write(name);
        writer.Write((uint)Math.Min(size, uint.MaxValue));
    }
}
