using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;
using static System.FormattableString;

namespace Kbf.Research.Tracking;

/// <summary>What the covariance-error tracker needs before its first block: first guesses and the noise power.</summary>
internal static class CovarianceEkfStart
{
    // A shorter block's eigenvalues say too little about the noise.
    private const int LeastSnapshotsPerSensor = 10;

    // At endfire the steering vector has no slope, so an angle could never leave it.
    private const double WidestGuessDeg = 89;

    // A first power this many times too low makes the first angle steps far too short or too long.
    private const double MostPowerMismatch = 10;

    public static Setup Complete(CovarianceEkf settings, Dataset data)
    {
        var (setup, all) = (data.Setup, data.Snapshots);
        var length = Math.Max(settings.BlockLength, LeastSnapshotsPerSensor * all.SensorCount);
        Require.That(settings.BlockLength <= all.Count,
            $"{settings.Name} takes blocks of {settings.BlockLength} snapshots, but there are only {all.Count}. Set a shorter block.");
        if (Opening(all, length) is not { } opening)
            return setup;

        var powers = ChannelPowers(opening);
        Require.That(settings.Weighting == CovarianceWeighting.Full || powers[0] > 0,
            $"{settings.Name} measures against channel 1, which is silent: leave that channel out, or set weighting=full.");
        if (setup.Toward.Count == 0)
            setup = WithGuesses(settings.Name, new(opening, setup), all);
        if (setup.NoisePower is null)
        {
            var sourceCount = Guesses(settings.Name, setup).Length;
            setup = NoisePowerEstimate.Complete(new(opening, setup with { SourceCount = sourceCount }));
        }

        var level = (powers.Average() / setup.NoisePower!.Value - 1) / setup.Toward.Count;
        return settings.FollowsLevel || level <= MostPowerMismatch * settings.InitialPower ? setup : setup.Noting(
            Invariant($"The sources have about {level:G3} times the noise power, but the filter starts from {settings.InitialPower:G3}, ")
            + "so it may be slow or lose them: set follow-level=true.");
    }

    /// <summary>The checked first guesses, in the array's own convention.</summary>
    public static Direction[] Guesses(string name, Setup setup)
    {
        var (geometry, count) = (setup.Array.Geometry, setup.Toward.Count);
        Require.That(count > 0, $"{name} needs a first guess of each source's direction, or data with some power to find them in.");
        Require.That((setup.SourceCount ?? count) == count,
            $"{name} was told of {setup.SourceCount} sources but given {count} first guess(es): give one for each source, or none.");
        Require.That(count < geometry.Count,
            $"{name} tracks at most {geometry.Count - 1} sources with {geometry.Count} sensors, not {count}.");
        Require.That(setup.Array.WavesPerMetre > 0, "At 0 Hz all directions look alike: give a frequency above 0.");

        Direction[] guesses = [.. setup.Toward.Select(guess => geometry.IsLine ? OffEndfire(geometry, guess) : guess)];
        Require.That(SourceSupport.Distinct(setup.Array, guesses).Count() == count,
            $"Two of {name}'s first guesses are the same direction to this array, and would never part: move one, or give none.");
        return guesses;
    }

    private static Direction OffEndfire(ArrayGeometry line, Direction guess) =>
        Direction.FromBroadside(Math.Clamp(line.AsSeen(guess).Degrees, -WidestGuessDeg, WidestGuessDeg));

    private static Setup WithGuesses(string name, Dataset opening, Snapshots all)
    {
        var setup = SourceCounting.Complete(opening, opening.Snapshots.Count);
        DirectionFinder finder = setup.Array.Geometry.UniformSpacing is null ? new Music() : new RootMusic();
        var (found, where) = (finder.Find(opening.With(setup)), $"the first {opening.Snapshots.Count} snapshots");
        if (!found.IsResolved && all.Count > opening.Snapshots.Count)
            (found, where) = (finder.Find(new(all, setup)), "all the snapshots, since the first did not resolve them");
        Require.That(found.IsResolved,
            $"{name} has no start: {finder.Name} resolves {found.Directions.Count} of {found.Sought} sources. "
            + $"Give first guesses, or fewer sources.");
        return (setup with { Toward = found.Directions })
            .Noting($"No first guess was given: {finder.Name} finds {string.Join(" and ", found.Directions)} in {where}.");
    }

    // The first snapshots after any digital silence; null if there is nothing else.
    private static Snapshots? Opening(Snapshots all, int length)
    {
        var first = all.Values.IndexOfAnyExcept(Complex.Zero);
        var skipped = Math.Min(first / all.SensorCount, Math.Max(all.Count - length, 0));
        return first < 0 ? null : all.Between(skipped + 1, Math.Min(skipped + length, all.Count));
    }

    private static double[] ChannelPowers(Snapshots snapshots)
    {
        var powers = new double[snapshots.SensorCount];
        for (var i = 0; i < snapshots.Values.Length; i++)
            powers[i % powers.Length] += snapshots.Values[i].SquaredMagnitude() / snapshots.Count;
        return powers;
    }
}
