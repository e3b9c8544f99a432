using Kbf.Research.Arrays;

namespace Kbf.Research.Beamforming;

/// <summary>Steering vectors all round an array, then the candidates' own, each marked as inside the candidates' sector or not.</summary>
internal sealed class SectorGrid
{
    private const long MostValues = 1 << 24;

    private readonly Complex[] steering;
    private readonly bool[] inside;

    public SectorGrid(CandidateSet candidates, Angle guard, int perBeamwidth)
    {
        var array = candidates.Array;
        var wavelengths = array.Geometry.Aperture * array.WavesPerMetre;
        var wanted = Math.Round(perBeamwidth * (1 + wavelengths * (array.Geometry.IsLine ? 2 : 2 * Math.PI)));
        Require.That(wanted * array.Count <= MostValues,
            $"An array {wavelengths:G4} wavelengths across needs a grid of {wanted:G4} directions: too many. Lower grid, or use bayes.");
        var (count, elevation) = ((int)wanted, candidates.Directions[0].Elevation.Degrees);
        Direction[] directions =
        [
            .. Enumerable.Range(0, count).Select(g => array.Geometry.IsLine
                ? Direction.FromSine((2.0 * g + 1) / count - 1)
                : Direction.FromAzimuth(360.0 * g / count, elevation)),
            .. candidates.Directions,
        ];

        SensorCount = array.Count;
        steering = new Complex[directions.Length * SensorCount];
        for (var g = 0; g < directions.Length; g++)
            array.Steering(directions[g], steering.AsSpan(g * SensorCount, SensorCount));
        inside = [.. directions.Select((d, g) => g >= count || candidates.Directions.Any(c => c.AngleTo(d).Degrees <= guard.Degrees))];
    }

    public int Count => inside.Length;

    public int SensorCount { get; }

    public ReadOnlySpan<Complex> Steering(int point) => steering.AsSpan(point * SensorCount, SensorCount);

    public bool IsInside(int point) => inside[point];
}
