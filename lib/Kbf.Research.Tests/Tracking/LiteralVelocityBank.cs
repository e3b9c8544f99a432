using Kbf.Research.Numerics;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Tracking;

/// <summary>The velocity bank on MathNet matrices, with F written out and the basis made orthonormal by a Cholesky factor.</summary>
internal sealed class LiteralVelocityBank(int sensors, int rank, double memory, params double[] variances)
{
    private static readonly MatrixBuilder<Complex> Build = Matrix<Complex>.Build;

    private readonly LiteralGate gate = new();
    private readonly Matrix<Complex>[] w = [.. variances.Select(_ => Build.DenseIdentity(sensors, rank))];
    private readonly Matrix<Complex>[] v = [.. variances.Select(_ => Build.Dense(sensors, rank))];
    private readonly Matrix<Complex>[] p = [.. variances.Select(_ => Build.DenseDiagonal(2 * rank, 2 * rank, i => i < rank ? 1 : 1e-4))];
    private Vector<double> scores = Vector<double>.Build.Dense(variances.Length);

    public VelocityStep Step(Vector<Complex> x)
    {
        var f = Build.Dense(2 * rank, 2 * rank, (i, j) => j == i || j == i + rank ? 1 : 0);
        for (var k = 0; k < w.Length; k++)
        {
            var moved = w[k] + v[k];
            var transform = Hermitian.Part(moved.ConjugateTranspose() * moved).Cholesky().Factor.ConjugateTranspose().Inverse();
            w[k] = moved * transform;
            v[k] = (Build.DenseIdentity(sensors) - w[k] * w[k].ConjugateTranspose()) * v[k] * transform;
            p[k] = f * p[k] * f.Transpose() + Build.DenseDiagonal(2 * rank, 2 * rank, i => i < rank ? 0 : variances[k]);
        }
        var y = Array.ConvertAll(w, basis => basis.ConjugateTranspose() * x);
        var e = w.Zip(y, (basis, coordinates) => x - basis * coordinates).ToArray();
        var energies = Vector<double>.Build.DenseOfEnumerable(e.Select(error => error.ConjugateDotProduct(error).Real));
        scores = memory * scores + energies.PointwiseLog();
        var leader = scores.MinimumIndex();
        var accepted = gate.Accepts(energies[leader]);
        var (priorW, priorP) = (w[leader], p[leader]);

        var gains = new Vector<Complex>[w.Length];
        for (var k = 0; k < w.Length; k++)
        {
            var h = Vector<Complex>.Build.Dense(2 * rank, i => i < rank ? y[k][i] : 0);
            gains[k] = (accepted ? 1 : 0) * p[k] * h / (1 + h.ConjugateDotProduct(p[k] * h));
            p[k] = Hermitian.Part(p[k] - Hermitian.Outer(gains[k], h) * p[k]);
            w[k] += Hermitian.Outer(e[k], gains[k].SubVector(0, rank));
            v[k] += Hermitian.Outer(e[k], gains[k].SubVector(rank, rank));
        }
        var shares = (-(sensors - rank) * (scores - scores[leader])).PointwiseExp().Normalize(1);
        var blend = w.Zip(shares, (basis, share) => share * basis * basis.ConjugateTranspose()).Aggregate((a, b) => a + b) * w[leader];
        return new(x, scores, shares, leader + 1, priorW, priorP, y[leader], e[leader], energies[leader], gate.Scale,
            gate.Threshold, accepted, gains[leader], p[leader], v[leader], w.Length == 1 ? w[0] : blend, null);
    }
}
