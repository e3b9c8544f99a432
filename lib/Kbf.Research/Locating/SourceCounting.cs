using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Locating;

/// <summary>The number of sources in white noise, from a sample covariance's eigenvalues (Wax and Kailath, 1985).</summary>
public static class SourceCounting
{
    /// <summary>By minimum description length, which finds the true number as the snapshots grow.</summary>
    public static int Mdl(Matrix<Complex> covariance, int snapshotCount) => Count(covariance, snapshotCount, n => Math.Log(n) / 2);

    /// <summary>By Akaike's criterion, which finds weaker sources than MDL and sometimes one too many.</summary>
    public static int Aic(Matrix<Complex> covariance, int snapshotCount) => Count(covariance, snapshotCount, _ => 1);

    /// <summary>The data's setup; if it has no number of sources, with MDL's for the first snapshots, and a note.</summary>
    internal static Setup Complete(Dataset data, int snapshotCount, int? subarraySize = null, bool forwardBackward = false)
    {
        if (data.Setup.SourceCount is not null)
            return data.Setup;
        var first = data.Snapshots.Between(1, Math.Min(snapshotCount, data.Snapshots.Count));
        var (array, covariance) = Smoothing.Apply(data.Setup.Array, first.Covariance(), subarraySize, forwardBackward);
        var count = Mdl(covariance, first.Count * (data.Setup.Array.Count - array.Count + 1) * (forwardBackward ? 2 : 1));
        Require.That(count > 0,
            $"MDL finds no source in the first {first.Count} snapshots: check the data, or give the number of sources.");
        return (data.Setup with { SourceCount = count })
            .Noting($"No number of sources was given: MDL finds {count} in the first {first.Count} snapshots.");
    }

    private static int Count(Matrix<Complex> covariance, int snapshotCount, Func<int, double> penaltyPerParameter)
    {
        Require.That(covariance.RowCount == covariance.ColumnCount,
            $"A {covariance.RowCount} × {covariance.ColumnCount} matrix is no covariance.");
        Require.That(snapshotCount >= 2, "One snapshot gives a covariance of rank 1, whatever the number of sources: give their number.");

        // A silent or repeated channel adds an eigenvalue of zero, beside which all the noise would count as sources.
        var live = DecomposedCovariance.LiveChannels(covariance);
        var used = live.Where(m => !live.Any(earlier => earlier < m && AreCopies(covariance, earlier, m))).ToArray();
        if (used.Length < 2)
            return used.Length;
        var all = Hermitian.Eigen(Matrix<Complex>.Build.Dense(used.Length, used.Length, (i, j) => covariance[used[i], used[j]])).Values;
        var values = all.Select(value => value / all[^1]).Where(value => value > DecomposedCovariance.Rounding).ToArray();
        var isNoiseless = values.Length < Math.Min(used.Length, snapshotCount);
        if (isNoiseless)
            return values.Length;

        // With fewer snapshots than sensors the two change roles: XXᴴ and XᴴX have the same eigenvalues.
        var samples = Math.Max(snapshotCount, used.Length);
        return Enumerable.Range(0, values.Length).MinBy(sources =>
        {
            var noise = values[..^sources];
            var misfit = noise.Length * Math.Log(noise.Average()) - noise.Sum(Math.Log);
            return samples * misfit + penaltyPerParameter(samples) * sources * (2 * values.Length - sources);
        });
    }

    private static bool AreCopies(Matrix<Complex> covariance, int a, int b) =>
        (covariance[a, a] + covariance[b, b] - 2 * covariance[a, b]).Real <= DecomposedCovariance.Rounding * covariance[a, a].Real;
}
