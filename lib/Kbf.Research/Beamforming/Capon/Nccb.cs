using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// The exact solution of Hu and Lee's norm-constrained Capon problem (12): the loading of (15) at which ‖w‖² = T,
/// or none where Capon's own weights are already shorter.
/// </summary>
[Listed("nccb", "Exact norm-constrained multirank Capon beamformer (Hu and Lee)", Told.Toward)]
public sealed record Nccb() : MultirankClosedForm("NCCB")
{
    /// <summary>γ of (23): how far ‖w‖² may exceed the matched filter's.</summary>
    [Setting("norm-margin", "γ, the squared norm allowed beyond the matched filter's")]
    public double NormMargin { get; init => field = NormConstraint.Margin(value); } = NormConstraint.PapersMargin;

    /// <summary>The diagonal loading that gives the same weights, in the covariance's units; infinite for γ = 0.</summary>
    internal double EquivalentLoading(Matrix<Complex> covariance, Setup setup)
    {
        var model = Model(setup);
        return new CaponProblem(covariance, model).LoadingFor(model.NormLimit(NormMargin));
    }

    private protected override Func<Matrix<Complex>, Complex[]> Solver(SignalModel model, Setup setup) => covariance =>
    {
        var problem = new CaponProblem(covariance, model);
        return problem.Solve(problem.LoadingFor(model.NormLimit(NormMargin)));
    };
}
