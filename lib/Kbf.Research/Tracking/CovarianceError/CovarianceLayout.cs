namespace Kbf.Research.Tracking;

/// <summary>Where each quantity is in the covariance-error tracker's state: powers, angles, any rates, then any noise power.</summary>
internal readonly record struct CovarianceLayout(int Sources, bool HasRates, bool HasNoise)
{
    public int Size => Noise + (HasNoise ? 1 : 0);

    public int Noise => Sources * (HasRates ? 3 : 2);

    public int Angle(int source) => Sources + source;

    public int Rate(int source) => 2 * Sources + source;

    /// <summary>The source that an element belongs to; the noise counts as one more.</summary>
    public int Owner(int index) => index < Noise ? index % Sources : Sources;

    /// <summary>The place of an element's variance in the column-major P.</summary>
    public int Variance(int index) => index * (Size + 1);
}
