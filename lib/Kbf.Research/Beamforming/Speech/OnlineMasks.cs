using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Masks from the present and the past alone: the spatial mixture of <see cref="SpatialClasses"/>, with each shape a fading mean
/// that is tied to its plane wave by a prior.
/// </summary>
internal sealed class OnlineMasks
{
    private const int ShareRounds = 3;

    // A class's starting shape weighs as much as this many snapshots.
    private const double PriorSnapshots = 10;

    // The shapes change slowly, so they are inverted only every few frames.
    private const int RefreshFrames = 4;

    private readonly int n, classCount, talkerCount, votingBins;
    private readonly Complex[][] backgrounds, sums, inverses;
    private readonly Complex[] shape;
    private readonly double[] scales, forms, densities, shares, votes;
    private long frames;

    public OnlineMasks(IReadOnlyList<NarrowbandArray> bins, int votingBins, int talkerCount, int nullCount)
    {
        (n, classCount, this.talkerCount, this.votingBins) = (bins[0].Count, talkerCount + nullCount + 1, talkerCount, votingBins);
        backgrounds = [.. bins.Select(array => SpatialClasses.Background(array.Geometry, array.WavesPerMetre))];
        sums = [.. Enumerable.Range(0, bins.Count * classCount).Select(_ => new Complex[n * n])];
        inverses = [.. sums.Select(_ => new Complex[n * n])];
        (scales, forms, densities) = (new double[sums.Length], new double[sums.Length], new double[sums.Length]);
        (shares, votes, shape) = (new double[classCount], new double[classCount], new Complex[n * n]);
    }

    /// <summary>Gives each bin's probability that the talkers dominate it, and learns from the frame.</summary>
    /// <param name="snapshots">Each bin's snapshot in turn.</param>
    /// <param name="steering">Each bin's steering vectors in turn.</param>
    /// <param name="fading">The share of the past that a frame keeps.</param>
    /// <param name="masks">The result.</param>
    public void Step(ReadOnlySpan<Complex> snapshots, ReadOnlySpan<Complex> steering, double fading, Span<double> masks)
    {
        var perBin = steering.Length / masks.Length;
        for (var bin = 0; bin < masks.Length; bin++)
        {
            if (frames % RefreshFrames == 0)
                Refresh(bin, steering.Slice(bin * perBin, perBin));
            Weigh(bin, snapshots.Slice(bin * n, n));
        }
        frames += densities.AsSpan().ContainsAnyExcept(0) ? 1 : 0;
        Vote();
        for (var bin = 0; bin < masks.Length; bin++)
            masks[bin] = Learn(bin, snapshots.Slice(bin * n, n), fading);
    }

    /// <summary>Carries what a class has learnt along with its source: element m of each snapshot is turned by turn[m].</summary>
    public void Turn(int bin, int k, ReadOnlySpan<Complex> turn) => SpatialClasses.Turn(sums[bin * classCount + k], turn);

    private void Refresh(int bin, ReadOnlySpan<Complex> steering)
    {
        for (var k = 0; k < classCount; k++)
        {
            SpatialClasses.Start(shape, k, steering, backgrounds[bin], n);
            Blas.AddScaled(shape, 1 / PriorSnapshots, sums[bin * classCount + k]);
            scales[bin * classCount + k] = SpatialClasses.Invert(inverses[bin * classCount + k], shape, n);
        }
    }

    private void Weigh(int bin, ReadOnlySpan<Complex> z)
    {
        var (first, least) = (bin * classCount, double.MaxValue);
        for (var at = first; at < first + classCount; at++)
            least = Math.Min(least, forms[at] = Blas.QuadraticForm(inverses[at], z));
        for (var at = first; at < first + classCount; at++)
        {
            var (relative, density) = least > MeanPowers.Silence ? (least / forms[at], 1.0) : (0, 0);
            for (var m = 0; m < n; m++)
                density *= relative;
            densities[at] = density;
        }
    }

    // The frame's shares of the classes, common to all bins, by a few rounds of expectation and maximisation.
    private void Vote()
    {
        Array.Fill(shares, 1);
        for (var round = 0; round < ShareRounds; round++)
        {
            Array.Fill(votes, 1);
            for (var bin = 0; bin < votingBins; bin++)
            {
                var scale = Normaliser(bin);
                for (var k = 0; k < classCount; k++)
                    votes[k] += scale * shares[k] * densities[bin * classCount + k];
            }
            votes.CopyTo(shares, 0);
        }
    }

    private double Normaliser(int bin)
    {
        var sum = 0.0;
        for (var k = 0; k < classCount; k++)
            sum += shares[k] * densities[bin * classCount + k];
        return sum > 0 ? 1 / sum : 0;
    }

    private double Learn(int bin, ReadOnlySpan<Complex> z, double fading)
    {
        var (scale, talkers) = (Normaliser(bin), 0.0);
        for (var k = 0; k < classCount && scale > 0; k++)
        {
            var at = bin * classCount + k;
            var mask = scale * shares[k] * densities[at];
            talkers += k < talkerCount ? mask : 0;
            Blas.Scale(sums[at], fading, sums[at]);
            Blas.AddOuterProducts(sums[at], n * mask * scales[at] / forms[at], z, n);
        }
        return Math.Min(talkers, 1);
    }
}
