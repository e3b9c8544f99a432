using Kbf.Research.Numerics;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Tracking;

/// <summary>PAST on MathNet matrices. For OPAST it multiplies W by (WᴴW)^−½, which is what OPAST's rank-one form stands for.</summary>
internal sealed class LiteralPast(int sensors, int rank, LiteralGate? gate = null, bool orthonormal = false)
{
    private const double Beta = 0.98;

    private Matrix<Complex> w = Matrix<Complex>.Build.DenseIdentity(sensors, rank), p = Matrix<Complex>.Build.DenseIdentity(rank);

    public PastStep Step(Vector<Complex> x)
    {
        var (priorW, priorP) = (w, p / Beta);
        var y = w.ConjugateTranspose() * x;
        var e = x - w * y;
        var energy = e.ConjugateDotProduct(e).Real;
        var q = gate?.Accepts(energy) ?? true ? 1.0 : 0;
        var h = p * y;
        var g = q * h / (Beta + q * y.ConjugateDotProduct(h));
        p = Hermitian.Part((p - Hermitian.Outer(g, h)) / Beta);
        w += Hermitian.Outer(e, g);
        if (orthonormal)
            w *= Hermitian.Apply(w.ConjugateTranspose() * w, value => 1 / Math.Sqrt(value));
        return new(x, priorW, y, e, energy, gate?.Scale, gate?.Threshold, q == 1, priorP, g, p, w, null);
    }
}
