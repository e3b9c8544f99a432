using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>Multirank loaded sample matrix inverse: the principal eigenvector of (Φx + λI)⁻¹Φs, Hu and Lee's (11).</summary>
[Listed("mrlsmi", "Multirank sample matrix inverse with diagonal loading (Hu and Lee)", Told.Toward | Told.NoisePower)]
public sealed record Mrlsmi() : MultirankClosedForm("MRLSMI")
{
    /// <summary>λ, in units of the noise power.</summary>
    [Setting("loading", "diagonal loading λ, in units of the noise power")]
    public double Loading { get; init => field = Require.NonNegative(value); } = 100;

    /// <inheritdoc/>
    public override Setup Prepare(Dataset data) => CaponSetup.WithNoisePower(data);

    private protected override Func<Matrix<Complex>, Complex[]> Solver(SignalModel model, Setup setup)
    {
        var loading = Loading * CaponSetup.NoisePower(setup, Name);
        return covariance => new CaponProblem(covariance, model).Solve(loading);
    }
}
