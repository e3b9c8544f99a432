using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>One frame of some neighbouring bins, for each microphone.</summary>
internal readonly ref struct BandFrame(ReadOnlySpan<Complex> values, int binCount, long number)
{
    private readonly ReadOnlySpan<Complex> values = values;

    /// <summary>The frame's number, from 0.</summary>
    public long Number => number;

    public void CopyTo(LaneBuffer snapshots)
    {
        for (var m = 0; m * binCount < values.Length; m++)
            snapshots.SetElement(m, values.Slice(m * binCount, binCount));
    }

    public void CopyTo(int bin, Span<Complex> snapshot)
    {
        for (var m = 0; m < snapshot.Length; m++)
            snapshot[m] = values[m * binCount + bin];
    }
}

/// <summary>Filters one frame of a band into one output per bin.</summary>
internal delegate void BandFilter(BandFrame frame, Span<Complex> outputs);

/// <summary>Runs methods whose bins are independent: bands of bins on all cores, while the next frames are being read.</summary>
internal static class Bands
{
    // A band's filters stay in the fastest cache through a batch of frames.
    private const int Width = 32;
    private const int BatchValues = 1 << 17;

    /// <summary>The bands of some bins. The last takes what is left over.</summary>
    public static (int First, int Count)[] Of(int bins)
    {
        var count = Math.Max(1, bins / Width);
        return [.. Enumerable.Range(0, count).Select(b => (b * Width, b == count - 1 ? bins - b * Width : Width))];
    }

    /// <summary>The output's frames. The filters' input is multiplied by <paramref name="gain"/>, and their output divided.</summary>
    /// <param name="run">The recording.</param>
    /// <param name="start">Makes the filter of a band from its first bin and its number of bins.</param>
    /// <param name="gain">Brings the input to the level that the filters expect.</param>
    public static IEnumerable<Complex[]> Filter(EnhancerRun run, Func<int, int, BandFilter> start, double gain = 1)
    {
        var (bins, channels, reader) = (run.Stft.BinCount, run.ChannelCount, run.Read());
        run.CheckMemory(2.0 * channels * channels, "Use fewer with --channels, or a shorter frame.");
        var batch = Math.Clamp(BatchValues / (bins * channels), 4, 64);
        var bands = Of(bins);
        var count = bands.Length;
        var filters = Array.ConvertAll(bands, band => start(band.First, band.Count));
        Complex[][] NewOutputs() => [.. Enumerable.Range(0, batch).Select(_ => new Complex[bins])];
        Complex[][] outputs = NewOutputs(), ready = NewOutputs();
        Complex[] present = new Complex[batch * bins * channels], next = new Complex[present.Length];
        var (done, presentCount, nextCount, readyCount) = (0L, Fill(present), 0, 0);
        Action<int> job = index =>
        {
            if (index == 0)
                nextCount = Fill(next);
            else
                FilterBand(index - 1);
        };

        // The caller takes one batch while a second is filtered and a third is read.
        while (presentCount + readyCount > 0)
        {
            var filtering = presentCount > 0 ? Task.Run(() => run.InParallel(1 + count, job), CancellationToken.None) : Task.CompletedTask;
            try
            {
                for (var frame = 0; frame < readyCount; frame++)
                    yield return ready[frame];
            }
            finally
            {
                // A caller that stops early may close the recording next, so nothing may still be reading it.
                filtering.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            }
            filtering.GetAwaiter().GetResult();
            (done, readyCount, presentCount) = (done + presentCount, presentCount, nextCount);
            (present, next, ready, outputs) = (next, present, outputs, ready);
        }

        Span<Complex> Part(Complex[] values, int band, int frame) =>
            values.AsSpan((bands[band].First * batch + bands[band].Count * frame) * channels, bands[band].Count * channels);

        int Fill(Complex[] values)
        {
            var frame = 0;
            for (; frame < batch && reader.Next(); frame++)
            {
                for (var band = 0; band < count; band++)
                {
                    var (first, width) = bands[band];
                    var part = Part(values, band, frame);
                    for (var m = 0; m < channels; m++)
                        Blas.Scale(part.Slice(m * width, width), gain, reader.Spectrum(m)[first..]);
                }
            }
            return frame;
        }

        void FilterBand(int band)
        {
            var (first, width) = bands[band];
            for (var frame = 0; frame < presentCount; frame++)
            {
                var output = outputs[frame].AsSpan(first, width);
                filters[band](new(Part(present, band, frame), width, done + frame), output);
                Blas.Scale(output, 1 / gain, output);
            }
        }
    }

    /// <summary>A filter that applies each bin's weights, which may change from frame to frame.</summary>
    public static BandFilter Weighting(int channelCount, Func<long, Complex[][]> weightsAt)
    {
        var snapshot = new Complex[channelCount];
        return (frame, outputs) =>
        {
            var weights = weightsAt(frame.Number);
            for (var bin = 0; bin < outputs.Length; bin++)
            {
                frame.CopyTo(bin, snapshot);
                outputs[bin] = Blas.Dot(weights[bin], snapshot);
            }
        };
    }
}
