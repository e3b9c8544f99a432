using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>The sources found in a recording, and the spatial spectrum that they were found in.</summary>
public sealed class Location
{
    private readonly Func<Direction, double> level;

    internal Location(
        string method, ArrayGeometry geometry, IEnumerable<(Direction Direction, double Power)> sources, Func<Direction, double> level)
    {
        var ranked = sources.OrderByDescending(source => source.Power).ToArray();
        (Method, Geometry, this.level) = (method, geometry, level);
        Directions = Array.ConvertAll(ranked, source => source.Direction);
        LevelsDb = Array.ConvertAll(ranked, source => Decibels(source.Power, ranked[0].Power));
    }

    /// <summary>The sources' directions, the strongest first: fewer than were sought, or none, where the data shows no more.</summary>
    public IReadOnlyList<Direction> Directions { get; }

    /// <summary>
    /// Each source's power relative to the strongest. For audio it is a rough guide: the energy of its onsets in the band.
    /// </summary>
    public IReadOnlyList<double> LevelsDb { get; }

    /// <summary>The method that was used, in words.</summary>
    public string Method { get; }

    /// <summary>The array that the directions refer to.</summary>
    public ArrayGeometry Geometry { get; }

    /// <summary>What was estimated or assumed, and why sources are missing, in words for the user.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The spatial spectrum in some directions, in dB relative to the highest of them and floored at −100 dB.</summary>
    public IReadOnlyList<double> SpectrumDb(IEnumerable<Direction> directions)
    {
        double[] levels = [.. directions.Select(level)];
        var highest = levels.DefaultIfEmpty().Max();
        return Array.ConvertAll(levels, value => Decibels(value, highest));
    }

    /// <inheritdoc/>
    public override string ToString() => $"{(Directions.Count == 0 ? "No source" : string.Join("; ", Directions))} ({Method})";

    /// <summary>How to read the angles of an array.</summary>
    internal static string Convention(ArrayGeometry geometry) => geometry.IsLine
        ? "degrees from broadside, positive towards the last channel"
        : "degrees of azimuth counter-clockwise from +x, and of elevation up from the xy plane";

    private static double Decibels(double power, double reference) =>
        reference > 0 ? 10 * Math.Log10(Math.Max(power / reference, 1e-10)) : 0;
}
