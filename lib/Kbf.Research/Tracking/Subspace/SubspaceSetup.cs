using Kbf.Research.Locating;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Kbf.Research.Tracking;

/// <summary>What a subspace tracker must know before its first step: the rank, the noise power, and whether ESPRIT applies.</summary>
internal static class SubspaceSetup
{
    private const int LeastBlockLength = 40, MostBlocks = 25, SnapshotsForCounting = 100;

    // Even a single complex Gaussian passes this multiple of its median energy only once in a thousand snapshots.
    private const double ImpulseOverMedian = 10;

    // Data with less noise than this share of its power, or with none, is scaled as if it had that much.
    private const double LeastNoiseShare = 1e-6;

    /// <summary>The data's setup with the rank and the noise power estimated if not given, and notes on what ESPRIT can tell.</summary>
    public static Setup Complete(Dataset data)
    {
        var setup = data.Setup.SourceCount is null ? CountSources(data) : data.Setup;
        if (Esprit(setup).Solver is { } solver && (solver.Ambiguity ?? solver.EndfireRule) is { } note)
            setup = setup.Noting(note);
        if (setup.NoisePower is not null)
            return setup;
        var power = NoisePower(data.Snapshots, Rank(setup));
        return (setup with { NoisePower = power }).Noting(
            Invariant($"No noise power was given: estimated {power:G4} from the median energy outside the signal subspace."));
    }

    public static int Rank(Setup setup)
    {
        var rank = setup.SourceCount ?? throw new InvalidInputException(
            "A subspace tracker must be told the number of sources: give SourceCount in the setup.");
        Require.That(rank < setup.Array.Count,
            $"The number of sources, {rank}, must be below the number of sensors, {setup.Array.Count}: ask for fewer.");
        return rank;
    }

    public static (EspritSolver? Solver, string? Obstacle) Esprit(Setup setup) =>
        EspritSolver.Obstacle(setup.Array, Rank(setup)) is { } obstacle ? (null, obstacle) : (new(setup.Array, Rank(setup)), null);

    private static IEnumerable<(int Row, double Energy)> Heard(Snapshots snapshots) =>
        Enumerable.Range(0, snapshots.Count)
            .Select(row => (row, Energy: Blas.SquaredNorm(snapshots.Rows(row, 1))))
            .Where(one => one.Energy > 0);

    // MDL would count each impulse as a source.
    private static Setup CountSources(Dataset data)
    {
        var first = Heard(data.Snapshots).Take(SnapshotsForCounting).ToArray();
        Require.That(first.Length > 0,
            "The snapshots are all zero, so the sources cannot be counted: check the data, or give their number.");
        var limit = ImpulseOverMedian * Median(first.Select(snapshot => snapshot.Energy));
        Complex[] calm = [.. first.Where(snapshot => snapshot.Energy <= limit).SelectMany(snapshot => data.Snapshots.At(snapshot.Row + 1))];
        return SourceCounting.Complete(new(new Snapshots(calm, data.Snapshots.SensorCount), data.Setup), SnapshotsForCounting);
    }

    // Blocks are short so that the sources hardly move within one, and medians keep impulses out.
    private static double NoisePower(Snapshots snapshots, int rank)
    {
        var sensors = snapshots.SensorCount;
        int[] heard = [.. Heard(snapshots).Select(snapshot => snapshot.Row)];
        Require.That(heard.Length > rank,
            $"Only {heard.Length} snapshots are not all zero, too few to estimate the noise power at rank {rank}: "
            + $"check the data, or give the noise power.");
        var length = Math.Min(heard.Length, Math.Max(LeastBlockLength, 8 * rank));
        var blocks = Math.Min(MostBlocks, heard.Length / length);
        var solver = new EigenSolver(sensors);
        var energies = Enumerable.Range(0, blocks)
            .SelectMany(block => Energies(snapshots, heard.AsSpan(block * (heard.Length / blocks), length).ToArray(), rank, solver))
            .ToArray();

        // For unit noise the energy outside the true subspace is gamma-distributed; fitting the subspace takes up rank / length of it.
        var unitMedian = Gamma.InvCDF(sensors - rank, 1, 0.5) * (1 - (double)rank / length);
        return Math.Max(Median(energies.Select(e => e.Outside)) / unitMedian,
            LeastNoiseShare * Median(energies.Select(e => e.Whole)) / sensors);
    }

    // The first fit takes every snapshot, and the second only those that the first explains.
    private static (double Outside, double Whole)[] Energies(Snapshots snapshots, int[] rows, int rank, EigenSolver solver)
    {
        var projection = new Projection(snapshots.SensorCount, rank);
        var first = AfterFitting(rows);
        var limit = ImpulseOverMedian * Median(first.Select(energy => energy.Outside));
        return AfterFitting(rows.Where((_, i) => first[i].Outside <= limit));

        (double Outside, double Whole)[] AfterFitting(IEnumerable<int> fitted)
        {
            Require.That(solver.TryDecompose(SignCovariance(snapshots, fitted)),
                "The noise power cannot be estimated at this scale: give it.");
            return Array.ConvertAll(rows, row =>
            {
                projection.Split(snapshots.Rows(row, 1), solver.Vectors[^(rank * snapshots.SensorCount)..]);
                return (projection.Energy, Blas.SquaredNorm(snapshots.Rows(row, 1)));
            });
        }
    }

    // At unit length an impulse counts for no more than any other snapshot.
    private static Complex[] SignCovariance(Snapshots snapshots, IEnumerable<int> rows)
    {
        var sum = new Complex[snapshots.SensorCount * snapshots.SensorCount];
        foreach (var row in rows)
        {
            var snapshot = snapshots.Rows(row, 1);
            Blas.AddOuterProduct(sum, 1 / Blas.SquaredNorm(snapshot), snapshot, snapshot);
        }
        return sum;
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
