using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Metrics;

public sealed partial record Metric
{
    /// <summary>The output SINR, wᴴΦs w / wᴴΦi+n w with the true covariances. The ratio is averaged, then put in dB.</summary>
    public static Metric Sinr { get; } = Of("Output SINR (dB)", moment =>
    {
        var signal = Known(moment.Truth.SignalCovarianceAt, "the signal's covariance")(moment.Snapshot);
        var rest = Known(moment.Truth.InterferenceCovarianceAt, "the interference's covariance")(moment.Snapshot);
        var power = Power(signal, moment.WeightSpan);
        return power == 0 ? 0 : power / Power(rest, moment.WeightSpan);
    }, MetricScale.Decibels);

    /// <summary>The squared error of the output against the desired signal.</summary>
    public static Metric Mse { get; } = Of("Mean squared error", moment =>
    {
        var output = moment.Filter.Output ?? throw new InvalidInputException("The squared error needs an algorithm with an output.");
        return (output - Known(moment.Truth.DesiredSignal, "the desired waveform")[moment.Snapshot - 1]).SquaredMagnitude();
    });

    /// <summary>‖w‖², the reciprocal of a distortionless beamformer's white noise gain.</summary>
    public static Metric SquaredWeightNorm { get; } = Of("Squared weight norm", moment => Blas.SquaredNorm(moment.WeightSpan));

    /// <summary>The RMS error of the directions over all sources, by best assignment. An unresolved step has no value.</summary>
    public static Metric DirectionRmse { get; } = Of("Direction RMSE (degrees)", moment =>
    {
        var found = moment.Filter.Directions;
        var truth = Known(moment.Truth.DirectionsAt, "the directions")(moment.Snapshot);
        return found.IsEmpty ? null : DirectionErrors.MeanSquareDeg(found, truth, stackalloc int[found.Length]);
    }, MetricScale.Root);

    /// <summary>The share of trials in which the algorithm reports directions.</summary>
    public static Metric Resolved { get; } = Of("Share resolved", moment => moment.Filter.Directions.IsEmpty ? 0 : 1);

    /// <summary>The posterior probability of one candidate, counted from 1.</summary>
    public static Metric Posterior(int candidate) => Of("Posterior probability", moment =>
        moment.Filter.Posterior[Require.Between(candidate, 1, moment.Filter.Posterior.Length, "A candidate's number") - 1]);

    /// <summary>The final weights' power response |wᴴa|² over some directions, averaged and then put in dB.</summary>
    public static Metric BeamPattern(IEnumerable<Direction> directions)
    {
        Direction[] scan = [.. directions];
        Require.That(scan.Length > 0, "A beam pattern needs a direction.");
        return Profile("Power response (dB)", scan[0].AxisLabel, scan.Select(direction => direction.Degrees), moment =>
        {
            var weights = moment.Weights;
            return scan.Select(direction => moment.Data.Setup.Array.Response(weights, direction).SquaredMagnitude());
        }, MetricScale.Decibels);
    }

    private static double Power(Matrix<Complex> covariance, ReadOnlySpan<Complex> weights)
    {
        Require.That(weights.Length == covariance.RowCount,
            $"The algorithm gives {weights.Length} weights, but the array has {covariance.RowCount} sensors.");
        return Blas.QuadraticForm(covariance.AsColumnMajorArray() ?? covariance.ToColumnMajorArray(), weights);
    }

    private static T Known<T>(T? value, string what)
        where T : class => value ?? throw new InvalidInputException($"This metric needs a scene that knows {what}.");
}
