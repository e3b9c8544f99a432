using System.Text;
using static System.FormattableString;

namespace Kbf.Research.Files;

/// <summary>Finds the samples in a RIFF, RIFX or RF64 file.</summary>
internal static class WavHeader
{
    private const ulong UnknownSize = uint.MaxValue;

    public static bool Matches(ReadOnlySpan<byte> start) =>
        start.StartsWith("RIFF"u8) || start.StartsWith("RIFX"u8) || start.StartsWith("RF64"u8) || start.StartsWith("BW64"u8);

    public static SampleLayout Read(Stream stream, Action<string> warn)
    {
        var start = stream.ReadBytes(12);
        Require.That(Matches(start) && start.AsSpan(8).SequenceEqual("WAVE"u8), "This is not a WAV file. Convert it with sox or ffmpeg.");
        var bigEndian = start[3] == 'X';
        SampleLayout? format = null;
        (long Start, ulong Size)? data = null;
        ulong? longSize = null;
        for (var chunks = 0; format is null || data is null; chunks++)
        {
            Require.That(chunks < FileLimits.Entries,
                $"There are no samples in the first {FileLimits.Entries} chunks, which is the limit.");
            Require.That(stream.Length - stream.Position >= 8,
                "The file is cut off inside its header, before any sample. Copy or record it again.");
            var head = stream.ReadBytes(8);
            var (name, size) = (Encoding.Latin1.GetString(head, 0, 4), SampleType.Unsigned(head.AsSpan(4), bigEndian));
            var body = stream.Position;
            if (name == "ds64")
                longSize = SampleType.Unsigned(stream.ReadBytes(16).AsSpan(8), bigEndian);
            else if (name == "fmt ")
                format = Format(stream, size, bigEndian);
            else if (name == "data")
                data = (body, size = size == UnknownSize ? longSize ?? size : size);
            stream.Position = body + (long)Math.Min(size + size % 2, (ulong)(stream.Length - body));
        }

        var frameBytes = format.ChannelCount * format.Type.Bytes;
        var frames = DataBytes(stream, data.Value.Start, data.Value.Size, frameBytes, format.RateHz, warn) / frameBytes;
        Require.That(frames > 0, "The recording holds no samples: it is empty, or cut off before its first frame.");
        return format with { Start = data.Value.Start, FrameCount = frames };
    }

    private static long DataBytes(Stream stream, long start, ulong promised, int frameBytes, int rateHz, Action<string> warn)
    {
        var held = stream.Length - start;
        var length = Invariant($"{held / frameBytes} frames ({(double)(held / frameBytes) / rateHz:0.###} s)");
        if (held < frameBytes)
            return 0;
        // A recorder that is stopped abruptly leaves 0 or all ones here, and one that passes 4 GB lets the size wrap.
        var wrapped = (ulong)held > UnknownSize && promised <= UnknownSize && !ChunkFollows(stream, start + (long)promised);
        if (promised == UnknownSize || wrapped || (promised == 0 && !ChunkFollows(stream, start)))
            warn($"The header does not give the recording's length, as when it is cut off mid-write. Reading the {length} in the file.");
        else if (promised > (ulong)held)
            warn($"The recording is cut off: its header promises {promised / (ulong)frameBytes} frames. Reading the {length} in the file.");
        else
        {
            var end = start + (long)(promised + promised % 2);
            if (stream.Length - end < Math.Max(frameBytes, 256) || ChunkFollows(stream, end)
                || ChunkFollows(stream, start + (long)promised))
                return (long)promised;
            warn($"{stream.Length - end} bytes follow the {promised / (ulong)frameBytes} frames in the header and are not read. "
                + "If the recording was cut off mid-write, repair it with sox --ignore-length.");
            return (long)promised;
        }
        return held;
    }

    private static bool ChunkFollows(Stream stream, long position)
    {
        if (stream.Length - position < 8)
            return false;
        stream.Position = position;
        var head = stream.ReadBytes(8);
        var size = Math.Min(SampleType.Unsigned(head.AsSpan(4), bigEndian: false), SampleType.Unsigned(head.AsSpan(4), bigEndian: true));
        return head.AsSpan().StartsWith("ID3"u8) || (head.Take(4).All(c => c is >= 32 and < 127) && (long)size <= stream.Length - position);
    }

    private static SampleLayout Format(Stream stream, ulong size, bool bigEndian)
    {
        const int Pcm = 1, Float = 3, ALaw = 6, MuLaw = 7, Extensible = 0xFFFE;
        Require.That(size is >= 16 and <= FileLimits.HeaderBytes,
            $"The format chunk has {size} bytes, not 16 to {FileLimits.HeaderBytes}.");
        var chunk = stream.ReadBytes((int)size);
        long Field(int offset, int length) => (long)SampleType.Unsigned(chunk.AsSpan(offset, length), bigEndian);

        var (tag, channels, rate, frameBytes, bits) = (Field(0, 2), (int)Field(2, 2), Field(4, 4), (int)Field(12, 2), Field(14, 2));
        if (tag == Extensible && size >= 28)
            tag = Field(24, 4);
        Require.That(tag is Pcm or Float or ALaw or MuLaw,
            $"The samples are compressed (format 0x{tag:X4}). Convert the file to PCM or float with sox or ffmpeg.");
        Require.That(channels is >= 1 and <= FileLimits.Channels,
            $"The header gives {channels} channels; 1 to {FileLimits.Channels} are read.");
        Require.That(rate is >= 1 and <= FileLimits.RateHz, $"The header gives a rate of {rate} Hz; 1 to {FileLimits.RateHz} are read.");
        var bytes = frameBytes / channels;
        var fits = tag switch { Pcm => bytes <= 8 && bits <= 8 * bytes, Float => bits is 32 or 64 && bits == 8 * bytes, _ => bytes == 1 };
        Require.That(fits && bits > 0 && frameBytes % channels == 0,
            $"The header is inconsistent: {channels} channel(s) of {bits} bits do not make frames of {frameBytes} bytes. "
            + $"Export the file again.");
        var kind = tag switch
        {
            Float => SampleKind.Float,
            ALaw => SampleKind.ALaw,
            MuLaw => SampleKind.MuLaw,
            _ => bytes == 1 ? SampleKind.Unsigned : SampleKind.Signed,
        };
        return new(new(kind, bytes, bigEndian), (int)rate, channels, 0, 0);
    }
}
