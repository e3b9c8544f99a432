using Kbf.Research.Beamforming;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Beamforming;

/// <summary>Hu and Lee's equations one by one on MathNet matrices, for data in unit noise. Nothing here is arranged for speed.</summary>
internal sealed class LiteralHuLee(Matrix<Complex> model, Vector<Complex> steering)
{
    private static readonly MatrixBuilder<Complex> Matrices = Matrix<Complex>.Build;
    private static readonly VectorBuilder<Complex> Vectors = Vector<Complex>.Build;

    private readonly int m = steering.Count;

    public Matrix<Complex> Identity => Matrices.DenseIdentity(m);

    public Vector<Complex> Matched => Normalised(Hermitian.Eigen(model).Vectors.Column(m - 1)); // (18)

    public double NormTarget(double gamma) => 1 / Hermitian.Eigen(model).Values.Maximum() + gamma; // (23)

    /// <summary>P{·} of (10), by the general eigenvalue problem.</summary>
    public Vector<Complex> Principal(Matrix<Complex> matrix)
    {
        var eigen = matrix.Evd();
        return Normalised(eigen.EigenVectors.Column(eigen.EigenValues.Real().MaximumIndex()));
    }

    public Vector<Complex> Loaded(Matrix<Complex> covariance, double lambda, double epsilon = 0) =>
        Principal((covariance + lambda * Identity).Inverse() * (model - epsilon * Identity)); // (11)

    public Vector<Complex> Normalised(Vector<Complex> w) =>
        w * Complex.FromPolarCoordinates(1 / Math.Sqrt(Hermitian.QuadraticForm(model, w)), w.ConjugateDotProduct(steering).Phase);

    public Matrix<Complex> Projector(Vector<Complex> w) => Identity - Hermitian.Outer(w, w) / w.ConjugateDotProduct(w); // (58), (59)

    public MrnckfStep Extended(Mrnckf s, Vector<Complex> x, Vector<Complex> w, Matrix<Complex> posterior, double power)
    {
        var p = posterior + s.ProcessVariance * Identity; // (38)
        var f = Matrices.DenseOfColumnVectors(x, model * w, w).ConjugateTranspose(); // (34)
        var second = s is MrnckfSoe ? 0.5 : 0;
        var pi = second * Vectors.Dense([0, (model * p).Trace(), p.Trace()]); // (44)
        var lambda = second * Matrices.DenseOfRowArrays(
            [0, 0, 0],
            [0, (model * p * model * p).Trace(), (model * p * p).Trace()],
            [0, (model * p * p).Trace(), (p * p).Trace()]); // (45)
        var e = Target(s) - Measure(x, w) - pi; // (39)
        power = OutputPower(s.Forgetting, power, e);
        var innovationCovariance = f * p * f.ConjugateTranspose() + Noise(3, s.ConstraintSoftness, power) + lambda; // (40)
        var k = p * f.ConjugateTranspose() * innovationCovariance.Inverse(); // (41)
        return Finished(s, x, w, p, e, power, innovationCovariance, k, (Identity - k * f) * p) with // (43)
        {
            Jacobian = f,
            SecondOrderBias = s is MrnckfSoe ? pi.Real() : null,
            SecondOrderCovariance = s is MrnckfSoe ? lambda.Real() : null,
        };
    }

    public MrnckfStep Unscented(
        Mrnckf s, Vector<Complex> x, Vector<Complex> w, Matrix<Complex> posterior, double power, Matrix<Complex> root)
    {
        var p = posterior + s.ProcessVariance * Identity; // (48)
        var offsets = (Math.Sqrt(m) * root).EnumerateColumns().ToArray();
        Vector<Complex>[] points = [w, .. offsets.Select(d => w + d), .. offsets.Select(d => w - d)]; // (46)
        var images = Array.ConvertAll(points, point => Measure(x, point)); // (47)
        var mean = images.Aggregate((a, b) => a + b) / (2 * m + 1); // (49)
        var cross = points.Zip(images, (a, z) => Hermitian.Outer(a - w, z - mean)).Aggregate((a, b) => a + b) / (2 * m + 1); // (50)
        var spread = images.Select(z => Hermitian.Outer(z - mean, z - mean)).Aggregate((a, b) => a + b) / (2 * m + 1); // (51)
        var e = Target(s) - mean; // (52)
        power = OutputPower(s.Forgetting, power, e);
        var innovationCovariance = spread + Noise(3, s.ConstraintSoftness, power); // (53)
        var k = cross * innovationCovariance.Inverse(); // (54)
        return Finished(s, x, w, p, e, power, innovationCovariance, k, p - k * innovationCovariance * k.ConjugateTranspose()) with // (56)
        {
            SigmaPoints = Matrices.DenseOfColumnVectors(points),
            SigmaImages = Matrices.DenseOfColumnVectors(images),
        };
    }

    public CkfStep Constrained(Ckf s, Vector<Complex> x, Vector<Complex> w, Matrix<Complex> posterior, double power)
    {
        var p = posterior + s.ProcessVariance * Identity;
        var f = Matrices.DenseOfColumnVectors(x, steering).ConjugateTranspose();
        var e = Vectors.Dense([0, 1]) - f * w;
        power = OutputPower(s.Forgetting, power, e);
        var innovationCovariance = f * p * f.ConjugateTranspose() + Noise(2, s.ConstraintSoftness, power);
        var k = p * f.ConjugateTranspose() * innovationCovariance.Inverse();
        var next = w + k * e;
        return new(x, w, p, f, e, power, innovationCovariance, k, next, (Identity - k * f) * p,
            1 - steering.ConjugateDotProduct(next), next.ConjugateDotProduct(x));
    }

    public RlsvlStep VariableLoading(
        Rlsvl s, Matrix<Complex> blocking, Vector<Complex> x, Vector<Complex> adaptive, Matrix<Complex> posterior)
    {
        var quiescent = steering / m;
        var z = blocking.ConjugateTranspose() * x;
        var denominator = s.Forgetting + Hermitian.QuadraticForm(posterior, z);
        var k = posterior * z / denominator;
        var p = (posterior - Hermitian.Outer(k, z) * posterior) / s.Forgetting;
        var e = Complex.Conjugate(quiescent.ConjugateDotProduct(x) - adaptive.ConjugateDotProduct(z));
        var tentative = adaptive + k * e;

        var v = p * tentative;
        var norm = Math.Pow((quiescent - blocking * tentative).L2Norm(), 2);
        double a = Math.Pow(v.L2Norm(), 2), b = -2 * v.ConjugateDotProduct(tentative).Real, c = norm - s.NormLimit;
        var loading = c > 0 ? (-b - Complex.Sqrt(b * b - 4 * a * c).Real) / (2 * a) : 0;
        var w = quiescent - blocking * (tentative - loading * v);
        return new(x, quiescent - blocking * adaptive, z, posterior / s.Forgetting, e, denominator / s.Forgetting, k, p, norm, loading,
            tentative - loading * v, w, w.ConjugateDotProduct(x));
    }

    private static double OutputPower(double alpha, double previous, Vector<Complex> e) =>
        alpha * previous + (1 - alpha) * (e[0] * Complex.Conjugate(e[0])).Real; // (61)

    private static Matrix<Complex> Noise(int size, double kappa, double power) =>
        Matrices.DenseDiagonal(size, size, i => i == 0 ? power : kappa * power); // (60)

    private Vector<Complex> Target(Mrnckf s) => Vectors.Dense([0, 1, NormTarget(s.NormMargin)]);

    private Vector<Complex> Measure(Vector<Complex> x, Vector<Complex> w) =>
        Vectors.Dense([x.ConjugateDotProduct(w), Hermitian.QuadraticForm(model, w), w.ConjugateDotProduct(w).Real]); // (25)

    private MrnckfStep Finished(
        Mrnckf s, Vector<Complex> x, Vector<Complex> w, Matrix<Complex> p, Vector<Complex> e, double power,
        Matrix<Complex> innovationCovariance, Matrix<Complex> k, Matrix<Complex> posterior)
    {
        var next = w + k * e; // (42), (55)
        var left = Target(s) - Measure(x, next);
        return new(x, w, p, null, null, null, null, null, e, power, innovationCovariance, k, next, posterior,
            left[1].Real, left[2].Real, next.ConjugateDotProduct(x));
    }
}
