namespace Kbf.Research.Tracking;

/// <summary>The settings of a tracker's <see cref="ImpulseGate"/>.</summary>
public abstract record GatedTracker
{
    private protected GatedTracker()
    {
    }

    /// <inheritdoc cref="ImpulseGate.Forgetting"/>
    [Setting("gate-forgetting", "λσ, the forgetting factor of the robust scale")]
    public double GateForgetting { get => Gate.Forgetting; init => Gate = Gate with { Forgetting = value }; }

    /// <inheritdoc cref="ImpulseGate.MedianLength"/>
    [Setting("gate-length", "Nσ, the recent errors in the gate's median")]
    public int GateLength { get => Gate.MedianLength; init => Gate = Gate with { MedianLength = value }; }

    /// <inheritdoc cref="ImpulseGate.Deviations"/>
    [Setting("gate-threshold", "the gate's threshold in robust standard deviations")]
    public double GateDeviations { get => Gate.Deviations; init => Gate = Gate with { Deviations = value }; }

    internal ImpulseGate Gate { get; private init; } = new();
}
