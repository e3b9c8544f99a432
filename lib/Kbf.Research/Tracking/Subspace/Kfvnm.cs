using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>Liao, Zhang and Chan's Kalman subspace tracker with a variable number of measurements, Sec. III-B.</summary>
[Listed("kfvnm", "Kalman subspace tracker with a variable number of measurements", Told.SourceCount | Told.NoisePower)]
public sealed record Kfvnm : KfvnmSettings, IAlgorithm<KfvnmStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "KFVNM";

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => SubspaceSetup.Complete(data);

    /// <inheritdoc/>
    public IFilter<KfvnmStep> Start(Setup setup) => new KfvnmFilter(Name, setup, this, gate: null);
}
