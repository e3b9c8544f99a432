using Kbf.Research.Filtering;

namespace Kbf.Research.Locating;

/// <summary>MUSIC: N / ‖Eₙᴴa‖², which peaks where a steering vector is orthogonal to the noise subspace Eₙ.</summary>
[Listed("music", "Directions from the peaks of the MUSIC spectrum", Told.SourceCount)]
public sealed record Music() : SpectralFinder("MUSIC")
{
    private protected override SpatialSpectrum Spectrum(DecomposedCovariance data, int sourceCount) =>
        new(data.Array, data.NoiseSubspace(sourceCount), form => data.Count / form);
}
