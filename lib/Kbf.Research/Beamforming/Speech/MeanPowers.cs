using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>Each bin's mean power at a sensor so far, which frees a filter from the input's level. Silence does not count.</summary>
internal sealed class MeanPowers(LaneBuffer layout)
{
    /// <summary>A power below which a snapshot counts as zero, so that reciprocals stay finite.</summary>
    public const double Silence = 1e-200;

    // After this many snapshots the mean starts to forget, so that it follows a long recording's level.
    private const int Memory = 1000;

    private readonly double[] means = new double[layout.GroupCount * layout.Width];
    private readonly int[] counts = new int[layout.GroupCount * layout.Width];

    public double this[int bin] => means[bin];

    public void Add(LaneBuffer snapshots)
    {
        var (width, length) = (snapshots.Width, snapshots.Length);
        for (var first = 0; first < means.Length; first += width)
        {
            var group = snapshots.All.Slice(first * length, width * length);
            for (var lane = 0; lane < width; lane++)
            {
                var (bin, energy) = (first + lane, 0.0);
                for (var at = lane; at < group.Length; at += width)
                    energy += group[at] * group[at];
                if (energy <= Silence)
                    continue;
                counts[bin] = Math.Min(counts[bin] + 1, Memory);
                means[bin] += (2 * energy / length - means[bin]) / counts[bin];
            }
        }
    }
}
