using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>A line array seen as two copies of one subarray, which may overlap: each pair of sensors is the same shift apart.</summary>
/// <param name="From">Each pair's first channel, counted from 0.</param>
/// <param name="To">Each pair's second channel, which is further along the line's axis.</param>
/// <param name="Wavelengths">The shift.</param>
internal sealed record SensorShift(int[] From, int[] To, double Wavelengths)
{
    // Positions typed to a few digits still count as evenly spaced.
    private const double Tolerance = 2e-3;

    /// <summary>The shift between neighbours that leaves no sensor out; null where there is none.</summary>
    public static SensorShift? Of(NarrowbandArray array)
    {
        var geometry = array.Geometry;
        if (!geometry.IsLine || array.WavesPerMetre == 0)
            return null;
        var along = geometry.Positions.Select(position => position.Dot(geometry.Axis)).ToArray();
        var order = Enumerable.Range(0, along.Length).OrderBy(channel => along[channel]).ToArray();
        var neighbours = order.Zip(order.Skip(1), (from, to) => (From: from, To: to, Gap: along[to] - along[from])).ToArray();

        // The sensor at the end has one neighbour, so their gap is the only candidate.
        if (neighbours is not [{ Gap: > 0 and var shift }, ..])
            return null;
        var pairs = Array.FindAll(neighbours, pair => Math.Abs(pair.Gap - shift) <= Tolerance * shift);
        int[] first = [.. pairs.Select(pair => pair.From)], second = [.. pairs.Select(pair => pair.To)];
        return first.Union(second).Count() == along.Length
            ? new(first, second, pairs.Average(pair => pair.Gap) * array.WavesPerMetre)
            : null;
    }
}
