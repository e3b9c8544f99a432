using Kbf.Research.Beamforming;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Beamforming;

/// <summary>Algorithm 1 and (11) as printed, on MathNet matrices.</summary>
internal static class KfbTwin
{
    public static IEnumerable<KfbStep> Steps(ConstrainedKalman settings, Dataset data)
    {
        var setup = data.Setup;
        var h = setup.Array.SteeringMatrix([.. setup.Toward, .. setup.Nulls]);
        var x = Vector<Complex>.Build.Dense(h.ColumnCount + 1, i => i >= 1 && i <= setup.Toward.Count ? 1 : 0);
        var r = Matrix<Complex>.Build.DenseDiagonal(x.Count, x.Count, i => i == 0 ? settings.OutputVariance : settings.ConstraintVariance);
        var identity = Matrix<Complex>.Build.DenseIdentity(h.RowCount);
        var (gamma, kfb) = (settings.Gamma, settings as Kfb);
        var w = Vector<Complex>.Build.Dense(h.RowCount);
        var p = kfb is null ? identity : identity * (kfb.InitialVariance ?? kfb.ProcessVariance / (1 - gamma * gamma));
        foreach (var z in data.Snapshots.ToMatrix().EnumerateRows())
        {
            var priorW = w * gamma;
            var priorP = settings is Apa apa ? identity * apa.Epsilon : p * gamma * gamma + identity * kfb.ProcessVariance;
            var f = h.InsertColumn(0, z).ConjugateTranspose();
            var e = x - f * priorW;
            var s = f * priorP * f.ConjugateTranspose() + r;
            var k = settings is Apa { Epsilon: var epsilon }
                ? f.ConjugateTranspose() * (f * f.ConjugateTranspose() + r / epsilon).Inverse()
                : priorP * f.ConjugateTranspose() * s.Inverse();
            w = priorW + k * e;
            p = Hermitian.Part((identity - k * f) * priorP);
            yield return new(z, priorW, priorP, f, e, s, k, w, p, priorW.ConjugateDotProduct(z), w.ConjugateDotProduct(z));
        }
    }
}
