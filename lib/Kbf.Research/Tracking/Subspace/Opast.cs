using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>Abed-Meraim, Chkeif and Hua's PAST, which keeps W orthonormal at every step.</summary>
[Listed("opast", "PAST with an orthonormal basis", Told.SourceCount | Told.NoisePower)]
public sealed record Opast : IAlgorithm<PastStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "OPAST";

    /// <summary>β in (3): the tracker remembers about 1 / (1 − β) snapshots.</summary>
    [Setting("forgetting", "β, the forgetting factor")]
    public double Forgetting { get; init => field = PastFilter.CheckForgetting(value); } = 0.98;

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => SubspaceSetup.Complete(data);

    /// <inheritdoc/>
    public IFilter<PastStep> Start(Setup setup) => new PastFilter(Name, setup, Forgetting, orthonormal: true);
}
