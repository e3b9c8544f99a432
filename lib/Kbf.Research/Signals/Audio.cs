using static System.FormattableString;

namespace Kbf.Research.Signals;

/// <summary>Sound held in memory, with full scale at 1. Use <see cref="IAudioSource"/> for recordings too long for that.</summary>
public sealed class Audio
{
    private readonly double[][] channels;

    /// <summary>Sound from one array of samples per channel. The arrays are used as they are, not copied.</summary>
    public Audio(int rateHz, params double[][] channels)
    {
        RateHz = Require.AtLeast(rateHz, 1, "The sample rate");
        Require.That(channels.Length > 0, "Audio needs at least one channel.");
        Require.That(channels.All(c => c.Length == channels[0].Length), "All channels must have the same length.");
        this.channels = channels;
    }

    /// <summary>Frames per second.</summary>
    public int RateHz { get; }

    /// <summary>The number of channels.</summary>
    public int ChannelCount => channels.Length;

    /// <summary>The number of samples in each channel.</summary>
    public int FrameCount => channels[0].Length;

    /// <summary>The length in seconds.</summary>
    public double Seconds => (double)FrameCount / RateHz;

    /// <summary>The samples of one channel. Channels count from 1.</summary>
    public double[] Channel(int number) => channels[Require.Between(number, 1, ChannelCount, "A channel number") - 1];

    /// <summary>Some of the channels, which count from 1.</summary>
    public Audio Select(params int[] numbers) => new(RateHz, [.. numbers.Select(Channel)]);

    /// <summary>Reads the rest of a source into memory.</summary>
    public static Audio ReadAll(IAudioSource source)
    {
        const int BlockFrames = 4096;
        Require.That(source.FrameCount <= Array.MaxLength, "The recording is too long to hold in memory: process it as a stream.");
        var count = source.ChannelCount;
        var channels = Enumerable.Range(0, count).Select(_ => new double[source.FrameCount]).ToArray();
        var block = new double[BlockFrames * count];
        var filled = 0;
        for (int frames; (frames = source.Read(block)) > 0; filled += frames)
        {
            for (var m = 0; m < count; m++)
            {
                for (var i = 0; i < frames; i++)
                    channels[m][filled + i] = block[i * count + m];
            }
        }
        return new(source.RateHz, filled == source.FrameCount ? channels : [.. channels.Select(c => c[..filled])]);
    }

    /// <summary>This sound as a stream.</summary>
    public IAudioSource Open() => new Source(this);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{ChannelCount} channel(s), {Seconds:0.##} s at {RateHz} Hz");

    private sealed class Source(Audio audio) : IAudioSource
    {
        private int position;

        public int RateHz => audio.RateHz;

        public int ChannelCount => audio.ChannelCount;

        public long FrameCount => audio.FrameCount;

        public int Read(Span<double> interleaved)
        {
            var frames = Math.Min(interleaved.Length / ChannelCount, audio.FrameCount - position);
            for (var m = 0; m < ChannelCount; m++)
            {
                var samples = audio.channels[m].AsSpan(position, frames);
                for (int i = 0, at = m, stride = ChannelCount; i < samples.Length; i++, at += stride)
                {
                    if (!double.IsFinite(interleaved[at] = samples[i]))
                        throw new InvalidInputException(Invariant($"Sample {position + i + 1} of channel {m + 1} is {samples[i]}."));
                }
            }
            position += frames;
            return frames;
        }

        public void Rewind() => position = 0;

        public void Dispose()
        {
        }
    }
}
