using Kbf.Research.Signals;

namespace Kbf.Research.Beamforming;

/// <summary>One recording on its way through an enhancer.</summary>
internal sealed record EnhancerRun(IAudioSource Source, SpeechSetup Setup, Stft Stft, CancellationToken Cancellation)
{
    public int ChannelCount => Source.ChannelCount;

    public long FrameCount => Stft.FrameCount(Source.FrameCount);

    public double BinWidthHz => (double)Source.RateHz / Stft.FrameLength;

    public double FramesPerSecond => (double)Source.RateHz / Stft.Hop;

    /// <summary>The time of a frame, counted from 0, kept within the recording.</summary>
    public double Seconds(long frame) => Math.Clamp(Stft.CentreSeconds(frame, Source.RateHz), 0, (double)Source.FrameCount / Source.RateHz);

    /// <summary>A pass over the recording from its start.</summary>
    public StftReader Read()
    {
        Source.Rewind();
        return new(Source, Stft);
    }

    /// <summary>The root mean square of the whole recording, in a pass of its own.</summary>
    public double Rms()
    {
        Source.Rewind();
        var (block, energy) = (new double[2048 * ChannelCount], 0.0);
        for (int frames; (frames = Source.Read(block)) > 0;)
        {
            Cancellation.ThrowIfCancellationRequested();
            var samples = block.AsSpan(0, frames * ChannelCount);
            energy += RealSpans.Dot(samples, samples);
        }
        Require.That(double.IsFinite(energy), "The recording is so loud that its power overflows. Scale it down.");
        return Math.Sqrt(energy / Source.FrameCount / ChannelCount);
    }

    /// <summary>Refuses work that would need more memory than any ordinary recording does.</summary>
    public void CheckMemory(double complexValuesPerBin, string cure)
    {
        var gigabytes = complexValuesPerBin * Stft.BinCount * 16 / 1e9;
        Require.That(gigabytes <= 4,
            $"{ChannelCount} channels with these settings need {gigabytes:0.#} GB of memory, and the limit is 4. {cure}");
    }

    /// <summary>Does independent jobs on all cores, and throws a failure as itself.</summary>
    public void InParallel(int count, Action<int> job)
    {
        try
        {
            Parallel.For(0, count, new() { CancellationToken = Cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount }, job);
        }
        catch (AggregateException several)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(several.InnerExceptions[0]);
        }
    }
}
