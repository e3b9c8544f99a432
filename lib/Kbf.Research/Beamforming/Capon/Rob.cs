using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// The worst-case beamformer of Shahbazpanahi et al. (2003), as Hu and Lee run it: the eigenvector of (Φx + λI)⁻¹(Φs − εI)
/// with the largest algebraic eigenvalue.
/// </summary>
[Listed("rob", "Worst-case multirank beamformer with positive and negative loading (Hu and Lee)", Told.Toward | Told.NoisePower)]
public sealed record Rob() : MultirankClosedForm("Rob")
{
    /// <summary>λ, in units of the noise power.</summary>
    [Setting("loading", "diagonal loading λ, in units of the noise power")]
    public double Loading { get; init => field = Require.NonNegative(value); } = 100;

    /// <summary>ε, which must be below the largest eigenvalue of Φs. The default suits ten sensors.</summary>
    [Setting("negative-loading", "negative loading ε of the signal model, below its largest eigenvalue")]
    public double NegativeLoading { get; init => field = Require.NonNegative(value); } = 6;

    /// <inheritdoc/>
    public override Setup Prepare(Dataset data) => CaponSetup.WithNoisePower(data);

    private protected override Func<Matrix<Complex>, Complex[]> Solver(SignalModel model, Setup setup)
    {
        var largest = model.LargestEigenvalue;
        Require.That(NegativeLoading < largest * (1 - 1e-9),
            $"{Name}: ε = {NegativeLoading} is infeasible, as it must be below the signal model's largest eigenvalue, {largest:G4}. "
            + $"Try negative-loading={0.7 * largest:G2}.");
        var loading = Loading * CaponSetup.NoisePower(setup, Name);
        return covariance => new CaponProblem(covariance, model).Solve(loading, NegativeLoading);
    }
}
