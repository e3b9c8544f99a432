using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>PAST behind the impulse gate of Liao, Zhang and Chan: our reading of Chan, Wen and Ho's robust PAST.</summary>
[Listed("robust-past", "PAST that drops impulses", Told.SourceCount | Told.NoisePower)]
public sealed record RobustPast : GatedTracker, IAlgorithm<PastStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "Robust PAST";

    /// <summary>β in (3): the tracker remembers about 1 / (1 − β) snapshots.</summary>
    [Setting("forgetting", "β, the forgetting factor")]
    public double Forgetting { get; init => field = PastFilter.CheckForgetting(value); } = 0.98;

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => SubspaceSetup.Complete(data);

    /// <inheritdoc/>
    public IFilter<PastStep> Start(Setup setup) => new PastFilter(Name, setup, Forgetting, Gate);
}
