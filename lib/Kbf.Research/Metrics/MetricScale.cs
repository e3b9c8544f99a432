namespace Kbf.Research.Metrics;

/// <summary>How a mean over trials is reported. The mean is always taken first.</summary>
public enum MetricScale
{
    /// <summary>The mean itself.</summary>
    Linear,

    /// <summary>10 log₁₀ of the mean.</summary>
    Decibels,

    /// <summary>The root of the mean, as in an RMSE.</summary>
    Root,
}
