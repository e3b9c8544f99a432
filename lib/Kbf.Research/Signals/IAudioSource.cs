namespace Kbf.Research.Signals;

/// <summary>A recording that is read in blocks, so that memory does not grow with its length.</summary>
public interface IAudioSource : IDisposable
{
    /// <summary>Frames per second.</summary>
    int RateHz { get; }

    /// <summary>The number of channels.</summary>
    int ChannelCount { get; }

    /// <summary>The number of samples in each channel.</summary>
    long FrameCount { get; }

    /// <summary>Fills the buffer with whole frames, full scale at 1, and returns how many: fewer only at the end.</summary>
    /// <exception cref="InvalidInputException">A sample is not finite; the message says where.</exception>
    int Read(Span<double> interleaved);

    /// <summary>Goes back to the first frame.</summary>
    void Rewind();
}
