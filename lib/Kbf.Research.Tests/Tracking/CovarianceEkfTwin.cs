using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Tracking;

/// <summary>The covariance-error tracker equation by equation, in covariance form and with a Jacobian by finite differences.</summary>
internal sealed class CovarianceEkfTwin
{
    private static readonly MatrixBuilder<double> Real = Matrix<double>.Build;

    private readonly CovarianceEkf settings;
    private readonly NarrowbandArray array;
    private readonly Direction[] guesses;
    private readonly Matrix<double> transition, drift;
    private readonly int d, n;
    private Vector<double> x;
    private Matrix<double> p;
    private double noise = 1;

    public CovarianceEkfTwin(CovarianceEkf settings, NarrowbandArray array, IEnumerable<Direction> guesses)
    {
        (this.settings, this.array, this.guesses) = (settings, array.RelativeToFirst(), [.. guesses]);
        (d, n) = (this.guesses.Length, array.Count);
        x = Stack(settings.InitialPower, 0, 0, 1);
        x.SetSubVector(d, d, Vector<double>.Build.Dense(d, k => double.DegreesToRadians(this.guesses[k].Degrees)));
        p = Variances(settings.PowerDeviation, settings.AngleDeviation, settings.RateDeviation);
        drift = Variances(settings.PowerDrift, settings.AngleDrift, settings.RateDrift);
        transition = Real.Dense(x.Count, x.Count, (i, j) => i == j || (settings.TracksRate && i / d == 1 && j == i + d) ? 1 : 0);
    }

    /// <summary>One block, in units of the noise power. A coupled filter is also given the others' share of the covariance.</summary>
    public CovarianceEkfStep Step(Matrix<Complex> sample, Matrix<Complex> others = null)
    {
        others ??= Matrix<Complex>.Build.Dense(n, n);
        if (settings.Noise is CovarianceNoise.Printed or CovarianceNoise.Unbiased)
        {
            var a = array.SteeringMatrix(DirectionsOf(x));
            noise = (sample - a * a.PseudoInverse() * sample).Trace().Real / (settings.Noise == CovarianceNoise.Printed ? n : n - d);
        }

        var model = Model(x) + others;
        var e = Reals(sample - model, model);
        var h = Real.DenseOfColumnVectors(Real.DenseIdentity(x.Count).EnumerateColumns()
            .Select(unit => Reals(Model(x + 1e-6 * unit) - Model(x - 1e-6 * unit), model) / 2e-6));
        var s = h * p * h.Transpose() + MeasurementNoise(sample, model);
        var gain = p * h.Transpose() * Hermitian.Apply(s.ToComplex(), value => value > 1e-13 * s.L2Norm() ? 1 / value : 0).Real();
        var state = (x + gain * e).MapIndexed((i, value) => i < d ? Math.Max(value, 0.01) : value);
        var posterior = p - gain * h * p;
        var step = new CovarianceEkfStep(
            sample, true, x, p, 1, model, sample - model, e, h, s, gain, state, posterior, DirectionsOf(state),
            posterior.Diagonal().SubVector(d, d).PointwiseAbs().PointwiseSqrt() * (180 / Math.PI), state.SubVector(0, d), NoiseOf(state));
        (x, p) = (transition * state, transition * posterior * transition.Transpose() + drift);
        return step;
    }

    /// <summary>Σ p aaᴴ for the predicted state.</summary>
    public Matrix<Complex> Signal() => Model(x) - Matrix<Complex>.Build.DenseIdentity(n) * NoiseOf(x);

    private Matrix<Complex> Model(Vector<double> state) => DirectionsOf(state).Select(array.Steering)
        .Select((a, k) => Hermitian.Outer(a, a) * state[k])
        .Aggregate(Matrix<Complex>.Build.DenseIdentity(n) * NoiseOf(state), (a, b) => a + b);

    private double NoiseOf(Vector<double> state) => settings.Noise == CovarianceNoise.Tracked ? state[^1] : noise;

    private Direction[] DirectionsOf(Vector<double> state) =>
        [.. guesses.Select((guess, k) => guess.Turned(Angle.FromDegrees(double.RadiansToDegrees(state[d + k]) - guess.Degrees)))];

    private Vector<double> Reals(Matrix<Complex> error, Matrix<Complex> model)
    {
        if (settings.Weighting != CovarianceWeighting.Full)
            return Vector<double>.Build.DenseOfEnumerable(error.Column(0).Real().Concat(error.Column(0).Imaginary().Skip(1)));
        var whitener = model.Cholesky().Factor.Inverse();
        var white = whitener * error * whitener.ConjugateTranspose();
        return Vector<double>.Build.DenseOfEnumerable(Enumerable.Range(0, n).SelectMany(j => white.Column(j).Skip(j + 1)
            .SelectMany(z => new[] { Math.Sqrt(2) * z.Real, Math.Sqrt(2) * z.Imaginary }).Prepend(white[j, j].Real)));
    }

    private Matrix<double> MeasurementNoise(Matrix<Complex> sample, Matrix<Complex> model)
    {
        var (g, u, k) = (model[0, 0] * model, model.Column(0).OuterProduct(model.Column(0)), settings.BlockLength);
        return settings.Weighting switch
        {
            CovarianceWeighting.Printed => Real.Dense(2 * n - 1, 2 * n - 1),
            CovarianceWeighting.White => Real.DenseIdentity(2 * n - 1) * Math.Pow(sample[0, 0].Real, 2) / (2 * k),
            CovarianceWeighting.Column => Real
                .DenseOfMatrixArray(new[,] { { (g + u).Real(), (u - g).Imaginary() }, { (g + u).Imaginary(), (g - u).Real() } })
                .RemoveRow(n).RemoveColumn(n) / (2 * k),
            _ => Real.DenseIdentity(n * n) / k,
        };
    }

    private Matrix<double> Variances(double power, Angle angle, Angle rate) =>
        Real.DenseOfDiagonalVector(Stack(power, angle.Radians, rate.Radians, power).PointwisePower(2));

    private Vector<double> Stack(double power, double angle, double rate, double noisePower) => Vector<double>.Build.DenseOfArray(
    [
        .. Enumerable.Repeat(power, d),
        .. Enumerable.Repeat(angle, d),
        .. Enumerable.Repeat(rate, settings.TracksRate ? d : 0),
        .. Enumerable.Repeat(noisePower, settings.Noise == CovarianceNoise.Tracked ? 1 : 0),
    ]);
}
