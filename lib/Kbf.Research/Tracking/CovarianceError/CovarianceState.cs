using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>All that the tracker carries from block to block. It holds no settings, so that a fork may change them.</summary>
internal sealed class CovarianceState
{
    // A power of zero would take its angle out of the Jacobian for good.
    private const double LeastPower = 0.01;

    // The weight of the past in the mean of an angle's corrections, which spans about five blocks.
    private const double LeanMemory = 0.7;

    private readonly CovarianceLayout layout;
    private readonly double[] leans, turnVariances;
    private double noise = 1;

    public CovarianceState(CovarianceEkf settings, CovarianceLayout layout, Direction[] guesses)
    {
        this.layout = layout;
        (Values, Covariance, Directions) = (new double[layout.Size], new Complex[layout.Size * layout.Size], guesses);
        (leans, turnVariances) = (new double[layout.Sources], new double[layout.Sources]);
        for (var k = 0; k < layout.Sources; k++)
        {
            RestartPower(settings, k, settings.InitialPower);
            Values[layout.Angle(k)] = double.DegreesToRadians(guesses[k].Degrees);
            AddDeviation(layout.Angle(k), settings.AngleDeviation.Radians);
            if (layout.HasRates)
                AddDeviation(layout.Rate(k), settings.RateDeviation.Radians);
        }
        Noise = 1;
        if (layout.HasNoise)
            AddDeviation(layout.Noise, settings.PowerDeviation);
    }

    public CovarianceLayout Layout => layout;

    /// <summary>x.</summary>
    public double[] Values { get; }

    /// <summary>P, real but held as complex for the library's kernels.</summary>
    public Complex[] Covariance { get; }

    public Direction[] Directions { get; }

    public ReadOnlySpan<double> Powers => Values.AsSpan(0, layout.Sources);

    public double Noise
    {
        get => layout.HasNoise ? Values[layout.Noise] : noise;
        set => (layout.HasNoise ? ref Values[layout.Noise] : ref noise) = Math.Max(value, LeastPower);
    }

    public double AngleVariance(int source) => Math.Max(Covariance[layout.Variance(layout.Angle(source))].Real, 0);

    /// <summary>x ← Fx and P ← FPFᵀ + Q, where F adds each rate to its angle.</summary>
    public void Predict(CovarianceEkf settings)
    {
        for (var k = 0; layout.HasRates && k < layout.Sources; k++)
        {
            Values[layout.Angle(k)] += Values[layout.Rate(k)];
            AddRowAndColumn(layout.Angle(k), layout.Rate(k));
        }
        for (var k = 0; k < layout.Sources; k++)
        {
            AddDeviation(k, settings.PowerDrift * PowerUnit(settings, k));
            AddDeviation(layout.Angle(k), settings.AngleDrift.Radians);
            Covariance[layout.Variance(layout.Angle(k))] += turnVariances[k];
            if (layout.HasRates)
                Covariance[layout.Variance(layout.Rate(k))] += Math.Pow(settings.RateDrift.Radians, 2) + turnVariances[k] / 4;
            turnVariances[k] = 0;
        }
        if (layout.HasNoise)
            AddDeviation(layout.Noise, settings.PowerDrift);
        Constrain();
    }

    /// <summary>Forgets all about one power but a new first guess.</summary>
    public void RestartPower(CovarianceEkf settings, int source, double power)
    {
        Values[source] = Math.Max(power, LeastPower);
        ScaleRowAndColumn(source, 0);
        AddDeviation(source, settings.PowerDeviation * PowerUnit(settings, source));
    }

    /// <summary>
    /// On a steady course an angle's corrections are white, with the variance that the update took away.
    /// When their fading mean leans too far, the next prediction gives the angle and its rate room to follow.
    /// </summary>
    public void WatchForTurn(int source, double correction, double priorVariance, double threshold)
    {
        var gained = priorVariance - AngleVariance(source);
        leans[source] = LeanMemory * leans[source] + (gained > 0 ? correction * Math.Sqrt((1 - LeanMemory * LeanMemory) / gained) : 0);
        if (Math.Abs(leans[source]) > threshold)
            turnVariances[source] = Math.Max(gained, 0) + correction * correction + AngleVariance(source);
    }

    /// <summary>Folds each angle back at endfire or wraps its azimuth, and then does <see cref="Settle"/>.</summary>
    public void Constrain()
    {
        for (var k = 0; k < layout.Sources; k++)
        {
            Values[layout.Angle(k)] = Math.IEEERemainder(Values[layout.Angle(k)], 2 * Math.PI);
            if (IsBeyondEndfire(Values[layout.Angle(k)]))
                Mirror(k);
        }
        Settle();
    }

    public bool IsBeyondEndfire(double radians) => Directions[0].IsBroadside && Math.Abs(radians) > Math.PI / 2;

    /// <summary>Floors the powers, and brings the directions up to date.</summary>
    public void Settle()
    {
        Noise = Math.Max(Noise, LeastPower);
        for (var k = 0; k < layout.Sources; k++)
        {
            Values[k] = Math.Max(Values[k], LeastPower);
            var angle = Values[layout.Angle(k)];
            Directions[k] = Directions[k].IsBroadside
                ? Direction.FromBroadside(Math.Clamp(double.RadiansToDegrees(angle), -90, 90))
                : Direction.FromAzimuth(double.RadiansToDegrees(angle), Directions[k].Elevation.Degrees);
        }
    }

    // Behind a line is the mirror image of in front, where the angle's errors and its rate have the other sign.
    private void Mirror(int source)
    {
        var (angle, rate) = (layout.Angle(source), layout.Rate(source));
        (Values[angle], leans[source]) = (Math.CopySign(Math.PI, Values[angle]) - Values[angle], -leans[source]);
        ScaleRowAndColumn(angle, -1);
        if (!layout.HasRates)
            return;
        Values[rate] = -Values[rate];
        ScaleRowAndColumn(rate, -1);
    }

    private double PowerUnit(CovarianceEkf settings, int source) => settings.FollowsLevel ? Math.Max(Values[source], 1) : 1;

    private void AddDeviation(int index, double deviation) => Covariance[layout.Variance(index)] += deviation * deviation;

    private void AddRowAndColumn(int target, int source)
    {
        var size = layout.Size;
        Blas.AddScaled(Covariance.AsSpan(target * size, size), 1, Covariance.AsSpan(source * size, size));
        for (var j = 0; j < size; j++)
            Covariance[j * size + target] += Covariance[j * size + source];
    }

    private void ScaleRowAndColumn(int index, double factor)
    {
        for (var j = 0; j < layout.Size; j++)
        {
            Covariance[j * layout.Size + index] *= factor;
            Covariance[index * layout.Size + j] *= factor;
        }
    }
}
