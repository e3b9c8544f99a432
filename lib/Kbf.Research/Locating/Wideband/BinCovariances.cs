using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Locating;

/// <summary>The wideband spectra that need only each bin's covariance over the whole recording.</summary>
internal static class BinCovariances
{
    /// <summary>The steered power of unit-magnitude spectra, summed over bins (DiBiase, 2000).</summary>
    public static Func<Direction, double> SrpPhat(WidebandPlan plan, CancellationToken cancellation)
    {
        var covariances = Accumulate(plan, phaseOnly: true, cancellation);
        return direction => Enumerable.Range(0, covariances.Length)
            .Sum(bin => Blas.QuadraticForm(covariances[bin], Steering(plan, bin, direction)));
    }

    /// <summary>The sum of the bins' MUSIC spectra, each divided by its maximum so that no bin outvotes the others.</summary>
    public static Func<Direction, double> NormalisedMusic(WidebandPlan plan, int sourceCount, CancellationToken cancellation)
    {
        // Keeps a peak that falls between the points of the scan from towering over it.
        const double Floor = 1e-4;
        var count = plan.Geometry.Count;
        Require.That(sourceCount < count,
            $"MUSIC finds at most {count - 1} sources with {count} microphones, but {sourceCount} were asked for.");
        var signals = Array.ConvertAll(Accumulate(plan, phaseOnly: false, cancellation), covariance =>
            Hermitian.Eigen(Matrix<Complex>.Build.Dense(count, count, covariance)).Vectors.ToColumnMajorArray()[^(sourceCount * count)..]);
        Direction[] scan = [.. plan.Space.Grid(plan.GridStep / (plan.Geometry.IsLine ? 20 : 2)).Select(plan.Space.DirectionOf)];
        var least = signals.Select((_, bin) => scan.Min(direction => NoiseShare(bin, direction))).ToArray();
        return direction => Enumerable.Range(0, least.Length).Sum(bin => least[bin] / NoiseShare(bin, direction));

        double NoiseShare(int bin, Direction direction)
        {
            Span<Complex> inSignal = stackalloc Complex[sourceCount];
            Blas.MultiplyAdjoint(inSignal, signals[bin], Steering(plan, bin, direction));
            return Math.Max(0, 1 - Blas.SquaredNorm(inSignal) / count) + Floor;
        }
    }

    private static Complex[] Steering(WidebandPlan plan, int bin, Direction direction)
    {
        var steering = new Complex[plan.Geometry.Count];
        plan.Geometry.AtFrequency(plan.FrequenciesHz[bin], plan.Speed).Steering(direction, steering);
        return steering;
    }

    private static Complex[][] Accumulate(WidebandPlan plan, bool phaseOnly, CancellationToken cancellation)
    {
        var cell = new Complex[plan.Geometry.Count];
        var sums = Array.ConvertAll(plan.Bins, _ => new Complex[cell.Length * cell.Length]);
        foreach (var frame in plan.Frames(cancellation))
        {
            for (var bin = 0; bin < sums.Length; bin++)
            {
                for (var m = 0; m < cell.Length; m++)
                {
                    var value = frame.Spectrum(m)[plan.Bins[bin]];
                    cell[m] = phaseOnly && value != 0 ? value / value.Magnitude : value;
                }
                Blas.AddOuterProduct(sums[bin], 1, cell, cell);
            }
        }
        return sums;
    }
}
