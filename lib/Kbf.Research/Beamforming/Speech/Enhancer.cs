using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Research.Beamforming;

/// <summary>
/// A method that extracts talkers from 2 to 64 microphones. The result is one channel with the input's rate and length,
/// aligned with the first microphone, and scales with the input.
/// </summary>
public abstract record Enhancer
{
    internal const int MaxChannels = 64;

    private protected Enhancer(string name) => Name = name;

    /// <summary>The name in legends, tables and errors.</summary>
    public string Name { get; init; }

    /// <summary>Samples in an STFT frame, a power of two; by default the one nearest to the method's own duration.</summary>
    [Setting("frame", "samples in an STFT frame, a power of two; auto is about 128 ms, for kfb, apa and lcmp 64 ms")]
    public int? FrameLength { get; init => field = value is { } samples ? Stft.CheckFrameLength(samples) : null; }

    /// <summary>Samples from frame to frame; by default a quarter of a frame, and for the paper's methods half.</summary>
    [Setting("hop", "samples from frame to frame; auto is a quarter of a frame, for kfb, apa and lcmp half")]
    public int? Hop { get; init => field = value is { } samples ? Require.AtLeast(samples, 1) : null; }

    /// <summary>Whether the method can steer after sources that move.</summary>
    internal abstract bool CanFollow { get; }

    private protected virtual (double Seconds, int Overlap) Framing => (0.128, 4);

    /// <summary>The transform that the method uses at a sample rate.</summary>
    public Stft StftAt(int rateHz)
    {
        Require.AtLeast(rateHz, 1, "The sample rate");
        var length = FrameLength ?? Stft.FrameLengthNear(Framing.Seconds, rateHz);
        return new() { FrameLength = length, Hop = Require.Between(Hop ?? length / Framing.Overlap, 1, length / 2, "The hop") };
    }

    /// <summary>Enhances sound that is held in memory.</summary>
    public Audio Enhance(Audio audio, SpeechSetup setup, CancellationToken cancellation = default)
    {
        using var source = audio.Open();
        var (samples, filled) = (new double[audio.FrameCount], 0);
        foreach (var block in Stream(source, setup, cancellation: cancellation))
        {
            block.Span.CopyTo(samples.AsSpan(filled));
            filled += block.Length;
        }
        return new(audio.RateHz, samples);
    }

    /// <summary>Enhances a recording from its start, in memory that does not grow with its length.</summary>
    /// <param name="source">The recording, which stays open. Some methods read it twice.</param>
    /// <param name="setup">The microphones and directions.</param>
    /// <param name="progress">Told the fraction done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The output in short blocks, each valid until the next is asked for.</returns>
    public IEnumerable<ReadOnlyMemory<double>> Stream(
        IAudioSource source, SpeechSetup setup, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var run = Begin(source, setup, cancellation);
        return Blocks();

        IEnumerable<ReadOnlyMemory<double>> Blocks()
        {
            var writer = new StftWriter(run.Stft, source.FrameCount);
            var (block, done) = (new double[run.Stft.Hop], 0L);
            foreach (var spectrum in Spectra(run))
            {
                cancellation.ThrowIfCancellationRequested();
                Require.That(Blas.IndexOfNonFinite(spectrum) < 0,
                    $"{Name}: the output at {run.Seconds(done):0.##} s is not finite. The input's level or a setting is too extreme.");
                var samples = writer.Add(spectrum);
                samples.CopyTo(block);
                done++;
                progress?.Report((double)done / run.FrameCount);
                if (!samples.IsEmpty)
                    yield return block.AsMemory(0, samples.Length);
            }
        }
    }

    internal EnhancerRun Begin(IAudioSource source, SpeechSetup setup, CancellationToken cancellation)
    {
        setup.CheckGiven(source.ChannelCount);
        Require.That(setup.Toward.Count > 0, "There is no direction to listen to: set Toward, or let the setup's Located find a talker.");
        Require.That(source.FrameCount > 0, "The recording is empty.");
        CheckMotion(setup.Courses is not null);
        return new(source, setup, StftAt(source.RateHz), cancellation);
    }

    internal void CheckMotion(bool sourcesMove) => Require.That(CanFollow || !sourcesMove,
        $"{Name} cannot follow sources that move. Use online, dynamic-kalman, kfb, apa or delay-and-sum.");

    /// <summary>The output's STFT frames in order, each valid until the next.</summary>
    private protected abstract IEnumerable<Complex[]> Spectra(EnhancerRun run);
}
