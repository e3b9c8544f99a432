using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>Yang's projection approximation subspace tracker: recursive least squares on Liao, Zhang and Chan's (3).</summary>
[Listed("past", "Projection approximation subspace tracking, with ESPRIT", Told.SourceCount | Told.NoisePower)]
public sealed record Past : IAlgorithm<PastStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "PAST";

    /// <summary>β in (3): the tracker remembers about 1 / (1 − β) snapshots.</summary>
    [Setting("forgetting", "β, the forgetting factor")]
    public double Forgetting { get; init => field = PastFilter.CheckForgetting(value); } = 0.98;

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => SubspaceSetup.Complete(data);

    /// <inheritdoc/>
    public IFilter<PastStep> Start(Setup setup) => new PastFilter(Name, setup, Forgetting);
}
