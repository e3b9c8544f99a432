namespace Kbf.Research.Tracking;

/// <summary>What the covariance-error tracker measures, and the noise R that it takes the measurement to have.</summary>
public enum CovarianceWeighting
{
    /// <summary>The first column, with R = 0 as in (21). That inverts a singular matrix, so a pseudo-inverse stands in.</summary>
    Printed,

    /// <summary>The first column, with R = Ĉ₀₀² / 2K · I: the least repair that works.</summary>
    White,

    /// <summary>The first column, with the covariance that the model gives it.</summary>
    Column,

    /// <summary>The whole matrix, whitened by the model: a scoring step on the likelihood (3). It is not in the paper.</summary>
    Full,
}
