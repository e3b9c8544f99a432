using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>Finds directions in one covariance matrix. <see cref="BlockFinder"/> puts your own on the step contract.</summary>
public interface IDirectionFinder
{
    /// <summary>The name in legends, tables and errors.</summary>
    string Name { get; }

    /// <summary>The directions of some number of sources, from the mean of xxᴴ.</summary>
    FoundSources Find(NarrowbandArray array, Matrix<Complex> covariance, int sourceCount);
}
