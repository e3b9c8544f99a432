using Kbf.Research.Filtering;

namespace Kbf.Research.Locating;

/// <summary>The power of a minimum-variance beam, 1 / aᴴR⁻¹a. A singular covariance is loaded.</summary>
[Listed("capon", "Directions from the peaks of the minimum-variance power", Told.SourceCount)]
public sealed record Capon() : SpectralFinder("Capon")
{
    private const double RepairLoading = 1e-6;

    /// <summary>What is added to the diagonal, as a share of a sensor's mean power.</summary>
    [Setting("loading", "diagonal loading, as a share of a sensor's mean power")]
    public double Loading { get; init => field = Require.NonNegative(value); }

    private protected override SpatialSpectrum Spectrum(DecomposedCovariance data, int sourceCount)
    {
        var loading = Loading;
        if (data.Rank < data.Count && loading < RepairLoading)
        {
            loading = RepairLoading;
            data.Notes.Add($"The covariance has rank {data.Rank} of {data.Count}, so it was loaded by a millionth of a sensor's power.");
        }
        var inverseRoot = data.Vectors.MapIndexed((_, k, value) => value / Math.Sqrt(Math.Max(data.Values[k], 0) + loading));
        return new(data.Array, inverseRoot, form => data.Unit / form);
    }
}
