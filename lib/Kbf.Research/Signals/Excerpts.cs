namespace Kbf.Research.Signals;

/// <summary>Evenly spread pieces of a recording, joined end to end. The recording stays its owner's to close.</summary>
internal sealed class Excerpts : IAudioSource
{
    private readonly IAudioSource source;
    private readonly double[] skipped;
    private readonly long pieceFrames, gapFrames;
    private long position;

    private Excerpts(IAudioSource source, long pieceFrames, long pieceCount)
    {
        (this.source, this.pieceFrames, FrameCount) = (source, pieceFrames, pieceCount * pieceFrames);
        gapFrames = (source.FrameCount - FrameCount) / (pieceCount - 1);
        skipped = new double[1024 * source.ChannelCount];
        source.Rewind();
    }

    public int RateHz => source.RateHz;

    public int ChannelCount => source.ChannelCount;

    public long FrameCount { get; }

    /// <summary>A tenth of a recording in pieces of a second, but at least 20 s; a shorter recording as it is.</summary>
    public static IAudioSource Of(IAudioSource source)
    {
        var pieces = Math.Max(20, source.FrameCount / source.RateHz / 10);
        return pieces * source.RateHz < source.FrameCount ? new Excerpts(source, source.RateHz, pieces) : source;
    }

    public int Read(Span<double> interleaved)
    {
        var (wanted, done) = (Math.Min(interleaved.Length / ChannelCount, FrameCount - position), 0);
        while (done < wanted)
        {
            for (var left = position > 0 && position % pieceFrames == 0 ? gapFrames : 0; left > 0; left -= 1024)
                source.Read(skipped.AsSpan(0, (int)Math.Min(left, 1024) * ChannelCount));
            var frames = (int)Math.Min(wanted - done, pieceFrames - position % pieceFrames);
            source.Read(interleaved.Slice(done * ChannelCount, frames * ChannelCount));
            (done, position) = (done + frames, position + frames);
        }
        return done;
    }

    public void Rewind()
    {
        source.Rewind();
        position = 0;
    }

    public void Dispose()
    {
    }
}
