using Kbf.Research.Signals;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Time-frequency masks, then MVDR: the best of the methods for sources that stay where they are. In each block of the recording a
/// spatial mixture model, started from the directions, decides which cells are the talker's. The weights follow from the talker's
/// covariance and that of the rest (Souden, Benesty and Affes, 2010), so the room's real transfer functions replace plane waves.
/// </summary>
public sealed record MaskEnhancer() : Enhancer("Masks, then MVDR")
{
    // Bands are fixed, not one per core, so that the order of the sums does not depend on the number of cores.
    private const int BandCount = 8;

    // Frames are transposed in batches, which fills whole cache lines and uses every core.
    private const int BatchFrames = 16;

    /// <summary>The length of a block. The recording is cut into equal blocks as near to this as possible.</summary>
    [Setting("block-seconds", "seconds in a block")]
    public double BlockSeconds { get; init => field = Require.Between(value, 0.5, 600); } = 10;

    /// <summary>The rounds of expectation and maximisation in each block.</summary>
    [Setting("rounds", "rounds of expectation and maximisation")]
    public int Rounds { get; init => field = Require.Between(value, 0, 100); } = 5;

    /// <summary>The share of the earlier covariances that a block keeps, which carries the beam through a talker's silence.</summary>
    [Setting("carry", "the share of the earlier blocks' covariances that a block keeps")]
    public double Carry { get; init => field = Require.Between(value, 0, 1); } = 0.5;

    /// <summary>Added to the diagonal of the interference's covariance, as a share of its mean; this bounds the weights.</summary>
    [Setting("loading", "added to the interference's covariance, as a share of its mean diagonal")]
    public double Loading { get; init => field = Require.Between(value, 1e-10, 1e3); } = 1e-4;

    internal override bool CanFollow => false;

    private protected override IEnumerable<Complex[]> Spectra(EnhancerRun run)
    {
        var (bins, n, reader) = (run.Stft.BinCount, run.ChannelCount, run.Read());
        var blocks = (long)Math.Clamp(Math.Round(run.FrameCount / (BlockSeconds * run.FramesPerSecond)), 1, run.FrameCount);
        var longest = (run.FrameCount + blocks - 1) / blocks;
        var classes = run.Setup.DirectionCount + 1;
        run.CheckMemory(longest * (n + 1.0 + BandCount * n * n / (2.0 * bins)) + (classes + 2.0) * n * n,
            "Use fewer with --channels, or a shorter block with --set block-seconds=S.");
        var bands = Enumerable.Range(0, BandCount)
            .Select(b => new MaskBand(this, run, b * bins / BandCount, (b + 1) * bins / BandCount, (int)longest)).ToArray();
        var outputs = Enumerable.Range(0, (int)longest).Select(_ => new Complex[bins]).ToArray();
        var batch = Enumerable.Range(0, BatchFrames).Select(_ => new Complex[n * bins]).ToArray();
        var shares = new double[bands[0].Votes.Length];

        for (var block = 0L; block < blocks; block++)
        {
            var frames = (int)((run.FrameCount - reader.FramesRead) / (blocks - block));
            for (var first = 0; first < frames; first += batch.Length)
            {
                var count = Math.Min(batch.Length, frames - first);
                for (var frame = 0; frame < count && reader.Next(); frame++)
                {
                    for (var m = 0; m < n; m++)
                        reader.Spectrum(m).CopyTo(batch[frame].AsSpan(m * bins));
                }
                run.InParallel(BandCount, b => bands[b].Store(first, batch.AsSpan(0, count)));
            }

            // A frame's shares of the classes are common to all bins, which keeps each class on the same source at every frequency.
            Array.Fill(shares, 1);
            run.InParallel(BandCount, b => bands[b].Start(frames));
            for (var round = 0; round < Rounds; round++)
            {
                run.InParallel(BandCount, b => bands[b].Refine(shares));
                Array.Fill(shares, 1e-4 * bins);
                foreach (var band in bands)
                    RealSpans.AddScaled(shares, 1, band.Votes);
            }
            run.InParallel(BandCount, b => bands[b].Beamform(shares, outputs));
            for (var frame = 0; frame < frames; frame++)
                yield return outputs[frame];
        }
    }
}
