using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Beamforming;

/// <summary>Lam and Singer's beamformers, equation by equation on MathNet matrices.</summary>
internal static class LiteralBayes
{
    /// <summary>(23) to (34). With a truth, its statistics stand in for the estimates.</summary>
    public static IEnumerable<BayesianStep> Steps(
        Dataset data, Complex b, double loading, double[] prior, Truth known = null, bool held = false)
    {
        var (sensors, directions) = (data.Snapshots.SensorCount, data.Setup.Toward);
        var a = directions.Select(data.Setup.Array.RelativeToCentre().Steering).ToArray();
        var identity = Matrix<Complex>.Build.DenseIdentity(sensors);
        var logPosterior = Vector<double>.Build.DenseOfArray(prior).PointwiseLog();
        var posterior = Vector<double>.Build.DenseOfArray(prior) / prior.Sum();
        var previous = Vector<Complex>.Build.Dense(sensors);
        Matrix<Complex> inverse = null;
        Complex estimate = 0;
        double b2 = b.Magnitude * b.Magnitude, e2 = 0, beta = 0;
        for (var k = 1; k <= data.Snapshots.Count; k++)
        {
            var x = data.Snapshots.At(k);
            var outer = Hermitian.Outer(x, x);
            inverse = known is not null ? known.InterferenceCovarianceAt(1).Inverse()
                : held ? (data.Snapshots.Between(1, k).Covariance() + loading * identity).Inverse() // (29)
                : k == 1 ? (outer + loading * identity).Inverse() // (33)
                : k / (k - 1.0) * (inverse - inverse * outer * inverse / (k - 1 + Hermitian.QuadraticForm(inverse, x))); // (32)
            var powers = Vector<double>.Build.Dense(a.Length, i => 1 / Hermitian.QuadraticForm(inverse, a[i]));
            var w = Matrix<Complex>.Build.DenseOfColumnVectors(a.Select((steering, i) => inverse * steering * powers[i])); // (14)
            var driving = (1 - b2) * (known?.Powers[0] ?? posterior * powers); // (34)
            var noise = known?.NoisePower ?? 1 / Hermitian.Eigen(inverse).Values.Maximum();
            e2 = b2 * e2 / (1 + beta * e2) + driving; // (12), with the previous step's β
            beta = sensors / noise;
            var gamma = 1 / (1 + b2) * (driving * beta * beta / (1 + b2 + driving * beta)); // (26)
            var delta = x - b * previous; // (23)
            var exponents = w.ConjugateTransposeThisAndMultiply(delta).Map(y => gamma * y.Magnitude * y.Magnitude);
            logPosterior += exponents; // (24)
            posterior = (logPosterior - logPosterior.Maximum()).PointwiseExp().Normalize(1);
            var outputs = w.ConjugateTransposeThisAndMultiply(x);
            var mixed = posterior.ToComplex().DotProduct(outputs); // (18)
            var prediction = b * estimate;
            estimate = b / (1 + beta * e2) * estimate + beta * e2 / (1 + beta * e2) * mixed; // (27)
            previous = x;
            yield return new(
                x, directions, inverse, w, powers, driving, noise, beta, gamma, delta, exponents, posterior, outputs,
                w * posterior.ToComplex(), prediction, e2, mixed - prediction, e2 + 1 / beta, beta * e2 / (1 + beta * e2),
                e2 / (1 + beta * e2), estimate);
        }
    }

    /// <summary>(6) to (9): the Kalman filter on whole snapshots, before the paper simplifies it.</summary>
    public static IEnumerable<(double PriorCovariance, Complex Estimate)> VectorKalman(Dataset data, Complex b, Direction direction)
    {
        var a = data.Setup.Array.Steering(direction);
        double b2 = b.Magnitude * b.Magnitude, e2 = 0;
        var gain = Vector<Complex>.Build.Dense(a.Count);
        Complex estimate = 0;
        for (var k = 1; k <= data.Snapshots.Count; k++)
        {
            e2 = b2 * (1 - gain.ConjugateDotProduct(a).Real) * e2 + (1 - b2) * data.Truth.Powers[0]; // (9)
            gain = (e2 * Hermitian.Outer(a, a) + data.Truth.InterferenceCovarianceAt(k)).Solve(e2 * a); // (8)
            estimate = b * (1 - gain.ConjugateDotProduct(a)) * estimate + gain.ConjugateDotProduct(data.Snapshots.At(k)); // (6)
            yield return (e2, estimate);
        }
    }
}
