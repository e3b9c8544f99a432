using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>Weights that follow from one covariance, scaled to wᴴΦs w = 1, with wᴴa real and positive in the presumed direction.</summary>
public abstract record MultirankClosedForm : MultirankBeamformer, IAlgorithm<ClosedFormStep>
{
    private protected MultirankClosedForm(string name)
        : base(name)
    {
    }

    /// <inheritdoc/>
    public bool IsClosedForm => true;

    /// <inheritdoc/>
    public virtual Setup Prepare(Dataset data) => data.Setup;

    /// <inheritdoc/>
    public IFilter<ClosedFormStep> Start(Setup setup)
    {
        var solve = Solver(Model(setup), setup);
        return new ClosedFormFilter(Name, setup.Array.Count, covariance => Vector<Complex>.Build.Dense(solve(covariance)));
    }

    /// <summary>The weights for a covariance in the data's units, sampled or exact.</summary>
    public Vector<Complex> WeightsFor(Matrix<Complex> covariance, Setup setup) =>
        Vector<Complex>.Build.Dense(Solver(Model(setup), setup)(covariance));

    /// <summary>The output SINR (6) in dB with a still scene's exact covariance in place of a sample, as in the paper's Sec. V.</summary>
    public double ExactSinrDb(ScenePreset scene)
    {
        var data = scene.Draw(seed: 1);
        Require.That(data.Truth?.SignalCovarianceAt is not null, "The SINR needs a scene with a source.");
        Matrix<Complex> signal = data.Truth!.SignalCovarianceAt!(1), interference = data.Truth.InterferenceCovarianceAt!(1);
        var weights = WeightsFor(signal + interference, Prepare(data));
        return 10 * Math.Log10(Hermitian.QuadraticForm(signal, weights) / Hermitian.QuadraticForm(interference, weights));
    }

    /// <summary>Checks the settings against the model, and returns the function from a covariance to the weights.</summary>
    private protected abstract Func<Matrix<Complex>, Complex[]> Solver(SignalModel model, Setup setup);
}
