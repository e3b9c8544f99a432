using Kbf.Research.Signals;

namespace Kbf.Research.Files;

/// <summary>Several recordings side by side as one, as long as the shortest.</summary>
internal sealed class MergedChannels(IAudioSource[] sources) : IAudioSource
{
    private const int BlockFrames = 1024;
    private readonly double[] block = new double[BlockFrames * sources.Max(source => source.ChannelCount)];
    private long position;

    public int RateHz => sources[0].RateHz;

    public int ChannelCount { get; } = sources.Sum(source => source.ChannelCount);

    public long FrameCount { get; } = sources.Min(source => source.FrameCount);

    public int Read(Span<double> interleaved)
    {
        var wanted = (int)Math.Min(interleaved.Length / ChannelCount, FrameCount - position);
        for (var done = 0; done < wanted; done += BlockFrames)
        {
            var (frames, first) = (Math.Min(BlockFrames, wanted - done), 0);
            foreach (var source in sources)
            {
                var width = source.ChannelCount;
                source.Read(block.AsSpan(0, frames * width));
                var target = interleaved[(done * ChannelCount + first)..];
                for (var m = 0; m < width; m++)
                    ChannelSelection.CopyChannel(block.AsSpan(m), width, target[m..], ChannelCount, frames);
                first += width;
            }
        }
        position += wanted;
        return wanted;
    }

    public void Rewind()
    {
        position = 0;
        Array.ForEach(sources, source => source.Rewind());
    }

    public void Dispose() => Array.ForEach(sources, source => source.Dispose());
}
