using Kbf.Research.Numerics;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Tracking;

/// <summary>Liao, Zhang and Chan's Table I with the paper's settings, by the stacked regression (7) to (11) and (23).</summary>
/// <remarks>z holds one state per column: a single one for a general model, Wᴴ for a subspace.</remarks>
internal sealed class LiteralKfvnm(Matrix<Complex> z, Matrix<Complex> p, Matrix<Complex> q, Matrix<Complex> r, LiteralGate? gate)
{
    private static readonly MatrixBuilder<Complex> Build = Matrix<Complex>.Build;

    private readonly List<double> changes = [];
    private readonly List<(Matrix<Complex> H, Matrix<Complex> X, Matrix<Complex> R, double Weight)> measurements = [];
    private readonly List<(Matrix<Complex> Move, Matrix<Complex> Residual, bool Accepted)> errors = [];
    private Matrix<Complex> smoothed = z.Clone();
    private double variation;

    public static LiteralKfvnm ForSubspace(int sensors, int rank, LiteralGate? gate) => new(
        Build.DenseIdentity(rank, sensors), 0.01 * Build.DenseIdentity(rank),
        1e-4 * Build.DenseIdentity(rank), Build.DenseIdentity(1), gate);

    /// <summary>The conjugates of (16) to (18).</summary>
    public KfvnmStep Step(Vector<Complex> x)
    {
        var priorW = z.ConjugateTranspose();
        var (y, noise) = (z * x, r[0, 0]);
        var s = Step(Build.DenseIdentity(z.RowCount), y.Conjugate().ToRowMatrix(), x.Conjugate().ToRowMatrix());
        var correlation = measurements.TakeLast(s.WindowLength).Select(m => m.Weight / m.R[0, 0] * m.X.ConjugateTranspose() * m.H);
        return new(x, priorW, s.Variation, s.VariationChange, s.MeanVariationChange, s.ReferenceVariationChange, s.WindowLength, y,
            x - priorW * y, s.ErrorEnergy, s.RobustScale, s.Threshold, s.Accepted, s.PriorCovariance, s.WindowInformation,
            correlation.Aggregate((a, b) => a + b), p, measurements[^1].Weight / noise * p * y,
            z.ConjugateTranspose(), q, r[0, 0].Real, null);
    }

    public GeneralKfvnmStep Step(Matrix<Complex> f, Matrix<Complex> h, Matrix<Complex> x)
    {
        var distance = (z - smoothed).FrobeniusNorm(); // (12)
        smoothed = 0.99 * smoothed + 0.01 * z; // (13)
        changes.Add(Math.Abs(distance - variation)); // (14)
        variation = distance;
        double mean = changes.TakeLast(100).Average(), reference = changes.Take(100).Average();
        var length = Math.Min(changes.Count, (int)Math.Round(1 + (1 - (mean == 0 ? 0 : Math.Clamp(mean / reference, 0, 1))) * 49)); // (15)

        var (priorZ, priorP) = (f * z, Hermitian.Part(f * p * f.ConjugateTranspose() + q));
        var innovation = x - h * priorZ;
        var energy = Math.Pow(innovation.FrobeniusNorm(), 2);
        var accepted = gate?.Accepts(energy) ?? true;
        measurements.Add((h, x, r, accepted ? 1 : 0));

        var window = measurements.TakeLast(length).ToArray();
        var identity = Build.DenseIdentity(z.RowCount);
        var root = window.Aggregate(priorP, (all, m) => all.DiagonalStack(m.R)).Cholesky().Factor.LU(); // (9)
        var hBar = root.Solve(window.Aggregate((Matrix<Complex>)identity, (all, m) => all.Stack(m.H))); // (10)
        var xBar = root.Solve(window.Aggregate(priorZ, (all, m) => all.Stack(m.X)));
        var omega = Build.DenseOfDiagonalArray(
            [.. Enumerable.Repeat(1.0, z.RowCount), .. window.SelectMany(m => Enumerable.Repeat(m.Weight, r.RowCount))]); // (24)
        var weighted = hBar.ConjugateTranspose() * omega;
        p = (weighted * hBar).Inverse();
        z = p * weighted * xBar; // (23)

        errors.Add((z - priorZ, x - h * z, accepted));
        if (accepted)
        {
            var recent = errors.TakeLast(5).Where(error => error.Accepted).ToArray();
            q = 0.99 * q + 0.01 * MeanSquare(recent.Select(error => error.Move)); // (26)
            r = 0.99 * r + 0.01 * MeanSquare(recent.Select(error => error.Residual)); // (27)
        }
        var information = window.Select(m => m.Weight * m.H.ConjugateTranspose() * m.R.Inverse() * m.H).Aggregate((a, b) => a + b);
        return new(x.Column(0), variation, changes[^1], mean, reference, length, priorZ.Column(0), priorP, innovation.Column(0), energy,
            gate?.Scale, gate?.Threshold, accepted, information, p, z.Column(0), q, r);
    }

    private static Matrix<Complex> MeanSquare(IEnumerable<Matrix<Complex>> samples)
    {
        var all = samples.Aggregate((a, b) => a.Append(b));
        return Hermitian.Part(all * all.ConjugateTranspose() / all.ColumnCount);
    }
}
