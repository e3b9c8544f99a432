using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Locating;

/// <summary>Root-MUSIC for an evenly spaced line: the roots of MUSIC's denominator that are nearest to the unit circle.</summary>
[Listed("root-music", "Directions from the roots of the MUSIC polynomial, for an evenly spaced line", Told.SourceCount)]
public sealed record RootMusic() : DirectionFinder("Root-MUSIC")
{
    private protected override void Check(NarrowbandArray array, int sourceCount) => Require.That(array.Geometry.UniformSpacing is not null,
        $"{Name} needs an evenly spaced line in channel order, and this array is not one: use MUSIC.");

    private protected override IEnumerable<Direction> Candidates(DecomposedCovariance data, int sourceCount)
    {
        var phasePerSine = 2 * Math.PI * data.WholeArray.Geometry.UniformSpacing!.Value * data.WholeArray.WavesPerMetre;

        // Roots come in pairs z and 1/z*. Without noise a pair meets on the circle, and rounding may put both on one side.
        var inside = PolynomialRoots.Of(Coefficients(data, sourceCount))
            .Select(z => z.Magnitude > 1 ? 1 / Complex.Conjugate(z) : z).OrderByDescending(z => z.Magnitude).ToList();
        for (var k = 0; k < sourceCount && inside.Count >= 2; k++)
        {
            var root = inside[0];
            inside.RemoveAt(0);
            var twin = inside.MinBy(z => (z - root).Magnitude);
            inside.Remove(twin);
            yield return Direction.FromSine(Math.Clamp((root + twin).Phase / phasePerSine, -1, 1));
        }
    }

    // aᴴEₙEₙᴴa with aₘ = zᵐ, lowest power first and without zeros at either end.
    private static Complex[] Coefficients(DecomposedCovariance data, int sourceCount)
    {
        var noise = data.NoiseSubspace(sourceCount);
        var projector = noise.ConjugateTransposeAndMultiply(noise);
        var middle = data.WholeArray.Count - 1;
        var sums = new Complex[2 * middle + 1];
        for (var i = 0; i < data.Count; i++)
        {
            for (var j = 0; j < data.Count; j++)
                sums[middle + data.Channels[j] - data.Channels[i]] += projector[i, j];
        }
        var zeros = Array.FindIndex(sums, sum => sum.Magnitude > DecomposedCovariance.Rounding);
        return sums[zeros..^zeros];
    }
}
