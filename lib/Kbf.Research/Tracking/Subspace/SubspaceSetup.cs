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
    private const int LeastBlockLength = 40, MostBlocks = 25;

    // Data with less noise than this share of its power, or with none, is scaled as if it had that much.
    private const double LeastNoiseShare = 1e-6;

    /// <summary>The data's setup with the noise power estimated if it was not given, and with notes on what ESPRIT can tell.</summary>
    public static Setup Complete(Dataset data)
    {
        var setup = data.Setup;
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
            "A subspace tracker must be told the number of sources: give --sources N, or SourceCount in the setup.");
        Require.That(rank < setup.Array.Count,
            $"The number of sources, {rank}, must be below the number of sensors, {setup.Array.Count}: ask for fewer.");
        return rank;
    }

    public static (EspritSolver? Solver, string? Obstacle) Esprit(Setup setup) =>
        EspritSolver.Obstacle(setup.Array, Rank(setup)) is { } obstacle ? (null, obstacle) : (new(setup.Array, Rank(setup)), null);

    // Blocks are short so that the sources hardly move within one, and medians keep impulses out.
    private static double NoisePower(Snapshots snapshots, int rank)
    {
        var sensors = snapshots.SensorCount;
        int[] heard = [.. Enumerable.Range(0, snapshots.Count).Where(row => Blas.SquaredNorm(snapshots.Rows(row, 1)) > 0)];
        Require.That(heard.Length > rank,
            $"Only {heard.Length} snapshots are not all zero, too few to estimate the noise power at rank {rank}: check the data, or give the noise power.");
        var length = Math.Min(heard.Length, Math.Max(LeastBlockLength, 8 * rank));
        var blocks = Math.Min(MostBlocks, heard.Length / length);
        var solver = new EigenSolver(sensors);
        var energies = Enumerable.Range(0, blocks)
            .SelectMany(block => Energies(snapshots, heard.AsSpan(block * (heard.Length / blocks), length), rank, solver)).ToArray();

        // For unit noise the energy outside the true subspace is gamma-distributed; fitting the subspace takes up rank / length of it.
        var unitMedian = Gamma.InvCDF(sensors - rank, 1, 0.5) * (1 - (double)rank / length);
        return Math.Max(Median(energies.Select(e => e.Outside)) / unitMedian, LeastNoiseShare * Median(energies.Select(e => e.Whole)) / sensors);
    }

    private static (double Outside, double Whole)[] Energies(Snapshots snapshots, ReadOnlySpan<int> rows, int rank, EigenSolver solver)
    {
        var sensors = snapshots.SensorCount;
        var covariance = new Complex[sensors * sensors];
        var unit = new Complex[sensors];
        foreach (var row in rows)
        {
            // At unit length an impulse counts for no more than any other snapshot.
            var snapshot = snapshots.Rows(row, 1);
            Blas.Scale(unit, 1 / Math.Sqrt(Blas.SquaredNorm(snapshot)), snapshot);
            Blas.AddOuterProduct(covariance, 1, unit, unit);
        }
        Require.That(solver.TryDecompose(covariance), "The noise power cannot be estimated at this scale of the data: give it.");

        var projection = new Projection(sensors, rank);
        var energies = new (double, double)[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            projection.Split(snapshots.Rows(rows[i], 1), solver.Vectors[((sensors - rank) * sensors)..]);
            energies[i] = (projection.Energy, Blas.SquaredNorm(snapshots.Rows(rows[i], 1)));
        }
        return energies;
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
