using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Beamforming;

/// <summary>
/// The causal method: <see cref="MaskedKalman"/> in every bin, with masks from a spatial mixture that learns as it goes.
/// It reads the recording once, and no further ahead of its output than <see cref="LatencySeconds"/>.
/// </summary>
public sealed record OnlineEnhancer() : Enhancer("Online Kalman")
{
    /// <summary>The time over which the past fades to 1/e; by default 8 s, and 2 s where sources move.</summary>
    [Setting("memory-seconds", "seconds over which the past fades to 1/e; auto is 8, with --track 2")]
    public double? MemorySeconds { get; init => field = value is { } seconds ? Require.Between(seconds, 0.25, 3600) : null; }

    /// <inheritdoc cref="MaskedKalman.InitialVariance"/>
    [Setting("initial-variance", "P₀ over I; a smaller one keeps the weights shorter")]
    public double InitialVariance { get; init => field = Require.Between(value, 1e-6, 1e6); } = new MaskedKalman().InitialVariance;

    /// <summary>The frames that a frame waits for its weights. Each adds a hop to the latency, and gives time to learn.</summary>
    [Setting("lookahead", "frames that a frame waits for its weights; each adds a hop to the latency")]
    public int LookaheadFrames { get; init => field = Require.Between(value, 0, 1000); }

    internal override bool CanFollow => true;

    /// <summary>The longest wait from a sample's arrival until its output is final, without the time to compute.</summary>
    public double LatencySeconds(int rateHz) => (double)(StftAt(rateHz).FrameLength + LookaheadFrames * StftAt(rateHz).Hop) / rateHz;

    /// <summary>Every step of the filter in the bin nearest to a frequency, with the masks that all the bins decided together.</summary>
    public Trace<MaskedKalmanStep> TraceBin(Audio audio, SpeechSetup setup, double frequencyHz)
    {
        Require.That(setup.Courses is null, "A bin can only be traced for sources that stand still.");
        using var source = audio.Open();
        var run = Begin(source, setup, CancellationToken.None);
        var bin = (int)Math.Round(Require.Between(frequencyHz, 0, audio.RateHz / 2.0, "The frequency in Hz") / run.BinWidthHz);
        List<Complex> snapshots = [];
        List<double> masks = [];
        foreach (var frame in MaskedFrames(run, new(run, 0, run.Stft.BinCount), null))
        {
            snapshots.AddRange(frame.Snapshots.AsSpan(bin * run.ChannelCount, run.ChannelCount));
            masks.Add(frame.Masks[bin]);
        }
        var told = new Setup(setup.At(bin * run.BinWidthHz)) { Toward = setup.Toward, Nulls = setup.Nulls };
        return (PerBin(run) with { Masks = masks }).Trace(new(new([.. snapshots], run.ChannelCount), told));
    }

    private protected override IEnumerable<Complex[]> Spectra(EnhancerRun run)
    {
        var (bins, n, settings) = (run.Stft.BinCount, run.ChannelCount, PerBin(run));
        run.CheckMemory((2.0 * run.Setup.DirectionCount + 5) * n * n + LookaheadFrames * n,
            "Use fewer with --channels, or a shorter frame.");
        var (waves, bank) = (new PlaneWaves(run, 0, bins), new MaskedKalmanBank(settings, bins, n, run.Setup.Toward.Count));
        var waiting = Enumerable.Range(0, LookaheadFrames + 1).Select(_ => new Complex[bins * n]).ToArray();
        var (outputs, read, written) = (new Complex[bins], 0L, 0L);
        foreach (var (snapshots, masks) in MaskedFrames(run, waves, bank))
        {
            bank.Step(settings, snapshots, waves.All, masks);
            snapshots.CopyTo(waiting[read++ % waiting.Length], 0);
            while (written < (read == run.FrameCount ? read : read - LookaheadFrames))
            {
                var due = waiting[written++ % waiting.Length];
                for (var bin = 0; bin < bins; bin++)
                    outputs[bin] = Blas.Dot(bank.Weights(bin), due.AsSpan(bin * n, n));
                yield return outputs;
            }
        }
    }

    // Multiplies what has been learnt about each source by the change in its plane wave, so that it moves with the source.
    private static void Turn(SpeechSetup setup, ReadOnlySpan<Complex> now, Span<Complex> before, OnlineMasks judge, MaskedKalmanBank? bank)
    {
        var n = setup.Geometry.Count;
        Span<Complex> turn = stackalloc Complex[n];
        for (var vector = 0; vector * n < now.Length; vector++)
        {
            if (now.Slice(vector * n, n).SequenceEqual(before.Slice(vector * n, n)))
                continue;
            var (bin, k) = Math.DivRem(vector, setup.DirectionCount);
            for (var m = 0; m < n; m++)
                turn[m] = now[vector * n + m] * Complex.Conjugate(before[vector * n + m]);
            judge.Turn(bin, k, turn);
            if (bank is not null && k == 0 && setup.Toward.Count == 1)
                SpatialClasses.Turn(bank.TalkerCovariance(bin), turn);
        }
        now.CopyTo(before);
    }

    private MaskedKalman PerBin(EnhancerRun run) => new()
    {
        Name = Name,
        MemorySteps = Math.Max(8, (MemorySeconds ?? (run.Setup.Courses is null ? 8 : 2)) * run.FramesPerSecond),
        InitialVariance = InitialVariance,
    };

    private IEnumerable<(Complex[] Snapshots, double[] Masks)> MaskedFrames(EnhancerRun run, PlaneWaves waves, MaskedKalmanBank? bank)
    {
        var (frequencies, n, reader, setup) = (run.Stft.FrequenciesHz(run.Source.RateHz), run.ChannelCount, run.Read(), run.Setup);
        var judge = new OnlineMasks(
            [.. frequencies.Select(setup.At)], frequencies.Count(SpatialClasses.Votes), setup.Toward.Count, setup.Nulls.Count);
        var (snapshots, masks) = (new Complex[frequencies.Length * n], new double[frequencies.Length]);
        var (before, fading) = (waves.All.ToArray(), PerBin(run).Fading);
        while (reader.Next())
        {
            if (waves.TurnTo(reader.FramesRead - 1))
                Turn(setup, waves.All, before, judge, bank);
            for (var m = 0; m < n; m++)
            {
                var spectrum = reader.Spectrum(m);
                for (var bin = 0; bin < spectrum.Length; bin++)
                    snapshots[bin * n + m] = spectrum[bin];
            }
            judge.Step(snapshots, waves.All, fading, masks);
            yield return (snapshots, masks);
        }
    }
}
