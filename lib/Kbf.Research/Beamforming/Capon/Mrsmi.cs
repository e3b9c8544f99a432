using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>Multirank sample matrix inverse: the principal eigenvector of Φx⁻¹Φs, Hu and Lee's (10).</summary>
[Listed("mrsmi", "Multirank sample matrix inverse: Capon for a scattered source (Hu and Lee)", Told.Toward)]
public sealed record Mrsmi() : MultirankClosedForm("MRSMI")
{
    private protected override Func<Matrix<Complex>, Complex[]> Solver(SignalModel model, Setup setup) =>
        covariance => new CaponProblem(covariance, model).Solve(loading: 0);
}
