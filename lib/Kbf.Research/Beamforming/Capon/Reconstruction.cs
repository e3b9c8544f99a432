using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Covariance reconstruction, after Gu and Leshem (2012). The interference covariance is rebuilt from the Capon spectrum outside a sector
/// around the source, so the source is not in it and cannot cancel itself; the signal model is then moved to where the data has it.
/// It relies on a calibrated array, and finds interference only in the plane of the presumed direction.
/// </summary>
public abstract record Reconstruction : MultirankBeamformer, IAlgorithm<ReconstructionStep>
{
    private const int MostSensors = 256;

    private protected Reconstruction(string name)
        : base(name)
    {
    }

    /// <summary>Half the width of the sector that holds the source and no interferer, in degrees.</summary>
    [Setting("sector", "half-width of the sector that holds the source and no interferer, degrees")]
    public double SectorDeg { get; init => field = Require.Between(value, 0, 180); } = 15;

    /// <summary>How far from the presumed direction the source's centre is sought, in degrees; at most <see cref="SectorDeg"/>.</summary>
    [Setting("search", "how far from the presumed direction the source is sought, degrees")]
    public double SearchDeg { get; init => field = Require.Between(value, 0, 90); } = 10;

    /// <inheritdoc/>
    public abstract bool IsClosedForm { get; }

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => CaponSetup.WithNoisePower(data);

    /// <inheritdoc/>
    public IFilter<ReconstructionStep> Start(Setup setup)
    {
        Require.That(setup.Array.Count <= MostSensors,
            $"{Name} takes at most {MostSensors} sensors, but the array has {setup.Array.Count}.");
        Require.That(SearchDeg <= SectorDeg,
            $"{Name}: the search of {SearchDeg}° reaches beyond the sector of {SectorDeg}°, where it would aim at interference. "
            + $"Set a smaller search.");
        return NewFilter(setup);
    }

    private protected abstract IFilter<ReconstructionStep> NewFilter(Setup setup);
}

/// <summary>The closed form of <see cref="Reconstruction"/>: one set of weights from all the snapshots.</summary>
[Listed("reconstruction", "Rebuilds the interference covariance without the source; needs a calibrated array",
    Told.Toward | Told.NoisePower)]
public sealed record CovarianceReconstruction() : Reconstruction("Reconstruction")
{
    /// <inheritdoc/>
    public override bool IsClosedForm => true;

    private protected override IFilter<ReconstructionStep> NewFilter(Setup setup) => new ClosedReconstructionFilter(this, setup);
}

/// <summary>
/// The recursive form of <see cref="Reconstruction"/>. A Kalman update keeps the inverse covariance, each step rebuilds a sixteenth
/// of the directions, and one power iteration takes the place of the eigenvalue problem.
/// </summary>
[Listed("recursive-reconstruction", "Covariance reconstruction with new weights at every snapshot", Told.Toward | Told.NoisePower)]
public sealed record RecursiveReconstruction() : Reconstruction("Recursive reconstruction")
{
    /// <summary>μ; below 1 the filter remembers about 1 / (1 − μ) snapshots, and follows sources that move.</summary>
    [Setting("forgetting", "μ, the forgetting factor; below 1 for sources that move")]
    public double Forgetting { get; init => field = LeastSquaresRecursion.CheckedForgetting(value); } = 1;

    /// <inheritdoc/>
    public override bool IsClosedForm => false;

    private protected override IFilter<ReconstructionStep> NewFilter(Setup setup) => new RecursiveReconstructionFilter(this, setup);
}
