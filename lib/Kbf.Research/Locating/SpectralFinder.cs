using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>A finder that takes the highest peaks of a spatial spectrum. It works on any array.</summary>
public abstract record SpectralFinder : DirectionFinder
{
    private protected SpectralFinder(string name)
        : base(name)
    {
    }

    /// <summary>For an array that is no line, the sources' known elevation; by default both angles are searched.</summary>
    [Setting("elevation", "the sources' elevation in degrees; auto searches it too")]
    public Angle? Elevation
    {
        get;
        init => field = value is { } angle ? Angle.FromDegrees(Require.Between(angle.Degrees, -90, 90)) : null;
    }

    /// <summary>The spectrum, for a plot. Only MUSIC's depends on the number of sources.</summary>
    public SpatialSpectrum Spectrum(NarrowbandArray array, Matrix<Complex> covariance, int sourceCount) =>
        Spectrum(Decompose(array, covariance, sourceCount), sourceCount);

    private protected abstract SpatialSpectrum Spectrum(DecomposedCovariance data, int sourceCount);

    private protected sealed override IEnumerable<Direction> Candidates(DecomposedCovariance data, int sourceCount) =>
        new PeakSearch(data.Array, Elevation).Highest(Spectrum(data, sourceCount).At, sourceCount);
}
