using Kbf.Research.Arrays;
using Kbf.Research.Signals;

namespace Kbf.Research.Locating;

/// <summary>What follows from a recording's geometry, rate and band: the transform, the bins in use and the grid of directions.</summary>
internal sealed class WidebandPlan
{
    // The steering table and the covariances each hold at most this many numbers; beyond it, bins are skipped evenly.
    private const int TableSize = 1 << 22, MostBins = 256, LeastBins = 4;

    public WidebandPlan(IAudioSource source, ArrayGeometry geometry, FrequencyBand? band, double speed)
    {
        Require.That(source.ChannelCount == geometry.Count,
            $"The recording has {source.ChannelCount} channel(s), but the array has {geometry.Count} positions.");
        var usual = FrequencyBand.For(geometry, source.RateHz, speed);
        (Source, Geometry, Speed, Space) = (source, geometry.RelativeToCentre(), speed, new(geometry));
        Require.That(band is null || band.LowHz < source.RateHz / 2.0,
            $"The band {band} is above the recording's {source.RateHz / 2.0} Hz.");
        Band = band is null ? usual : new(band.LowHz, Math.Min(band.HighHz, source.RateHz / 2.0));
        AliasingHz = geometry.AliasingFrequencyHz(speed);

        // A frame must be long against the time that sound takes to cross the array, and against the band's periods.
        var seconds = new[] { 0.032, 8 * geometry.Aperture / speed, 16 / Band.HighHz }.Max();
        Stft = new() { FrameLength = Stft.FrameLengthNear(seconds, source.RateHz) };
        Spread = Math.Min(geometry.IsLine ? 0.06 : 0.09, 0.45 * speed / (Band.HighHz * geometry.Aperture));
        var mostPoints = TableSize / LeastBins / geometry.Count;
        Grid = [.. Space.Grid(Math.Max(GridStep, 1.0 / TableSize)).Take(mostPoints + 1)];
        Require.That(Grid.Length <= mostPoints && geometry.Count <= mostPoints,
            $"{geometry} have too many beams to search at {Band.HighHz:0} Hz. "
            + $"Check the positions' unit, lower --band, or use fewer --channels.");

        var frequencies = Stft.FrequenciesHz(source.RateHz);
        int[] inBand =
            [.. Enumerable.Range(1, Stft.BinCount - 2).Where(k => frequencies[k] >= Band.LowHz && frequencies[k] <= Band.HighHz)];
        Require.That(inBand.Length > 0, $"The band {Band} holds none of the bins, which are {frequencies[1]:G3} Hz apart. Widen it.");
        var most = Math.Min(MostBins, TableSize / geometry.Count / Math.Max(Grid.Length, geometry.Count));
        Bins = [.. inBand.Where((_, i) => i % ((inBand.Length + most - 1) / most) == 0)];
        FrequenciesHz = Array.ConvertAll(Bins, k => frequencies[k]);
    }

    public IAudioSource Source { get; }

    /// <summary>The array with its centre as the phase reference.</summary>
    public ArrayGeometry Geometry { get; }

    public double Speed { get; }

    public double AliasingHz { get; }

    public FrequencyBand Band { get; }

    public Stft Stft { get; }

    public int[] Bins { get; }

    public double[] FrequenciesHz { get; }

    public DirectionSpace Space { get; }

    /// <summary>
    /// The deviation of the Gaussian that smooths votes, in <see cref="Space"/>: 3.4° on a small line, less on a large one.
    /// </summary>
    public double Spread { get; }

    public double GridStep => 0.7 * Spread;

    public Point3[] Grid { get; }

    /// <summary>Reads the recording from its start, and leaves it there again.</summary>
    public IEnumerable<StftReader> Frames(CancellationToken cancellation)
    {
        Source.Rewind();
        try
        {
            for (var reader = new StftReader(Source, Stft); reader.Next();)
            {
                cancellation.ThrowIfCancellationRequested();
                yield return reader;
            }
        }
        finally
        {
            Source.Rewind();
        }
    }

    /// <summary>The highest peaks of a function of direction, highest first.</summary>
    public Direction[] Peaks(Func<Direction, double> level, int count) =>
        [.. new PeakSearch(Geometry.AtFrequency(Math.Min(Band.HighHz, 0.8 * AliasingHz), Speed)).Highest(level, count)];
}
