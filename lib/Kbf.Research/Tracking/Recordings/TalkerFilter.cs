using Kbf.Research.Arrays;

namespace Kbf.Research.Tracking;

/// <summary>
/// One talker's Kalman filter, on a point in direction space and its velocity. Every axis has the same model and noise,
/// so one 2 × 2 covariance serves them all. Distances are about radians.
/// </summary>
internal sealed class TalkerFilter(Point3 start, double deviation)
{
    private const double AccelerationDensity = 0.002, SpeedDeviation = 0.1, MostDeviation = 0.2;

    // A talker who has been silent for a while is taken to slow to a stop.
    private const double CoastSeconds = 1.5, BrakingSeconds = 1;

    private double covariance, speedVariance = SpeedDeviation * SpeedDeviation;
    private Point3 velocity;

    public Point3 Start { get; } = start;

    public Point3 Point { get; set; } = start;

    public double Variance { get; private set; } = deviation * deviation;

    public double SilentSeconds { get; private set; }

    /// <summary>The weight of all the votes that were taken as this talker's.</summary>
    public double Support { get; set; }

    /// <summary>The part of <see cref="Support"/> that cannot be an alias.</summary>
    public double UnaliasedSupport { get; set; }

    public double Energy { get; set; }

    public void Predict(double seconds)
    {
        SilentSeconds += seconds;
        var keep = SilentSeconds > CoastSeconds ? Math.Exp(-seconds / BrakingSeconds) : 1;
        velocity = keep * velocity;
        Point += seconds * velocity;
        Variance += seconds * (2 * covariance + seconds * speedVariance) + AccelerationDensity * seconds * seconds * seconds / 3;
        covariance = keep * (covariance + seconds * speedVariance + AccelerationDensity * seconds * seconds / 2);
        speedVariance = Math.Min(speedVariance + AccelerationDensity * seconds, 4 * SpeedDeviation * SpeedDeviation);

        // The gate stops growing before it takes in the whole room.
        var shrink = Math.Min(1, MostDeviation * MostDeviation / Variance);
        (Variance, covariance) = (shrink * Variance, shrink * covariance);
    }

    public void Update(Point3 measured, double noiseVariance)
    {
        var innovation = measured - Point;
        var (gain, speedGain) = (Variance / (Variance + noiseVariance), covariance / (Variance + noiseVariance));
        Point += gain * innovation;
        velocity += speedGain * innovation;
        speedVariance -= speedGain * covariance;
        (Variance, covariance, SilentSeconds) = ((1 - gain) * Variance, (1 - gain) * covariance, 0);
    }
}
