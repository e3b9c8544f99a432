using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>Liao, Zhang and Chan's robust tracker, Sec. IV and Table I: <see cref="Kfvnm"/> behind an <see cref="ImpulseGate"/>.</summary>
[Listed("robust-kfvnm", "KFVNM that drops impulses", Told.SourceCount | Told.NoisePower)]
public sealed record RobustKfvnm : KfvnmSettings, IAlgorithm<KfvnmStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "Robust KFVNM";

    /// <inheritdoc cref="ImpulseGate.Forgetting"/>
    [Setting("gate-forgetting", "λσ, the forgetting factor of the robust scale")]
    public double GateForgetting { get => Gate.Forgetting; init => Gate = Gate with { Forgetting = value }; }

    /// <inheritdoc cref="ImpulseGate.MedianLength"/>
    [Setting("gate-length", "Nσ, the recent errors in the gate's median")]
    public int GateLength { get => Gate.MedianLength; init => Gate = Gate with { MedianLength = value }; }

    /// <inheritdoc cref="ImpulseGate.Deviations"/>
    [Setting("gate-threshold", "the gate's threshold in robust standard deviations")]
    public double GateDeviations { get => Gate.Deviations; init => Gate = Gate with { Deviations = value }; }

    private ImpulseGate Gate { get; init; } = new();

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => SubspaceSetup.Complete(data);

    /// <inheritdoc/>
    public IFilter<KfvnmStep> Start(Setup setup) => new KfvnmFilter(Name, setup, this, Gate);
}
