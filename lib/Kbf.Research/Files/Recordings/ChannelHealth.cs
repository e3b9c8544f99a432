namespace Kbf.Research.Files;

/// <summary>The state of one channel of a recording.</summary>
public sealed record ChannelHealth
{
    internal ChannelHealth(int channel) => Channel = channel;

    /// <summary>Its number in the file, from 1.</summary>
    public int Channel { get; }

    /// <summary>Its power relative to 1, floored at −300 dB; for audio, without the offset.</summary>
    public double LevelDb { get; internal init; }

    /// <summary>Its mean, if that stands out from the signal, and otherwise 0. For complex data, the mean's size.</summary>
    public double Offset { get; internal init; }

    /// <summary>The share of its samples that are clipped.</summary>
    public double ClippedShare { get; internal init; }

    /// <summary>Whether it is constant, or more than 30 dB below the median channel.</summary>
    public bool IsDead { get; internal init; }

    /// <summary>The earlier channel that it repeats, at any gain.</summary>
    public int? CopyOf { get; internal init; }
}
