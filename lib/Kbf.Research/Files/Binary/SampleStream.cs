using Kbf.Research.Signals;
using static System.FormattableString;

namespace Kbf.Research.Files;

/// <summary>Where and how a file stores interleaved samples.</summary>
internal sealed record SampleLayout(SampleType Type, int RateHz, int ChannelCount, long Start, long FrameCount)
{
    /// <summary>Whether each channel has two numbers, a real and an imaginary part.</summary>
    public bool IsComplex { get; init; }

    /// <summary>Whether the numbers are passed on as stored, and not scaled and checked as a recording's are.</summary>
    public bool IsRaw { get; init; }

    public int NumbersPerFrame => ChannelCount * (IsComplex ? 2 : 1);
}

/// <summary>Streams interleaved samples from a file that it owns. A complex channel counts as two.</summary>
internal sealed class SampleStream(string path, Stream stream, SampleLayout layout) : IAudioSource
{
    private readonly byte[] bytes = new byte[Math.Max(1 << 16, layout.NumbersPerFrame * layout.Type.Bytes)];
    private long position;

    public int RateHz => layout.RateHz;

    public int ChannelCount => layout.NumbersPerFrame;

    public long FrameCount => layout.FrameCount;

    public int Read(Span<double> interleaved)
    {
        var frameBytes = ChannelCount * layout.Type.Bytes;
        var wanted = (int)Math.Min(interleaved.Length / ChannelCount, FrameCount - position);
        stream.Position = layout.Start + position * frameBytes;
        for (var done = 0; done < wanted;)
        {
            var frames = Math.Min(wanted - done, bytes.Length / frameBytes);
            var block = bytes.AsSpan(0, frames * frameBytes);
            Require.That(stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) == block.Length,
                $"{path} became shorter while it was being read.");
            var values = interleaved.Slice(done * ChannelCount, frames * ChannelCount);
            if (layout.IsRaw)
                layout.Type.Decode(block, values);
            else
                layout.Type.DecodeNormalised(block, values);
            if (!layout.IsRaw && layout.Type.Kind == SampleKind.Float)
                CheckFinite(values);
            position += frames;
            done += frames;
        }
        return wanted;
    }

    public void Rewind() => position = 0;

    public void Dispose() => stream.Dispose();

    private void CheckFinite(ReadOnlySpan<double> values)
    {
        var bad = SampleKernels.IndexOfBeyond(values);
        if (bad < 0)
            return;
        var (frame, channel) = (position + bad / ChannelCount, bad % ChannelCount / (layout.IsComplex ? 2 : 1));
        var time = layout.IsComplex ? "" : Invariant($", at {(double)frame / RateHz:0.###} s,");
        throw new InvalidInputException(
            Invariant($"{path}: Sample {frame + 1} of channel {channel + 1}{time} is not finite ({values[bad]}). Repair or cut it."));
    }
}
