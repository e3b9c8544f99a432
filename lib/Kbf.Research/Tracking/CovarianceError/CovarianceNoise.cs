namespace Kbf.Research.Tracking;

/// <summary>Where the covariance-error tracker's noise power comes from at each block.</summary>
public enum CovarianceNoise
{
    /// <summary>It stays as given, or as estimated before the start.</summary>
    Fixed,

    /// <summary>It is a state of the filter.</summary>
    Tracked,

    /// <summary>The power outside the predicted directions over N, as in (6). That is too low by the factor (N − d) / N.</summary>
    Printed,

    /// <summary>The power outside the predicted directions over N − d.</summary>
    Unbiased,
}
