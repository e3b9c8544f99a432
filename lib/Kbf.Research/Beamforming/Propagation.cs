namespace Kbf.Research.Beamforming;

/// <summary>A Kalman beamformer's prediction: w ← WeightFactor · w and P ← CovarianceFactor · P + AddedVariance · I.</summary>
internal readonly record struct Propagation(double WeightFactor, double CovarianceFactor, double AddedVariance);
