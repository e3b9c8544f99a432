using Kbf.Research.Filtering;

namespace Kbf.Research.Locating;

/// <summary>The power of a delay-and-sum beam, aᴴRa / N². It needs one snapshot only, and resolves about a beamwidth.</summary>
[Listed("bartlett", "Directions from the peaks of the delay-and-sum power", Told.SourceCount)]
public sealed record Bartlett() : SpectralFinder("Bartlett")
{
    private protected override bool NeedsSignalSubspace => false;

    private protected override SpatialSpectrum Spectrum(DecomposedCovariance data, int sourceCount)
    {
        var rank = Math.Max(data.Rank, 1);
        var root = data.SignalSubspace(rank).MapIndexed((_, k, value) => value * Math.Sqrt(data.Values[data.Count - rank + k]));
        return new(data.Array, root, form => data.Unit * form / (data.Count * data.Count));
    }
}
