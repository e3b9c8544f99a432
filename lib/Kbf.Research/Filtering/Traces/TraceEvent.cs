namespace Kbf.Research.Filtering;

/// <summary>What makes a step worth a look.</summary>
public enum TraceEventKind
{
    /// <summary>The filter's gate rejected the snapshot.</summary>
    Gated,

    /// <summary>The innovation is far larger than the filter expects or, where it has no such expectation, than of late.</summary>
    OutlyingInnovation,

    /// <summary>Another candidate has become the most probable.</summary>
    LeadChange,

    /// <summary>P is singular to rounding, indefinite or not finite.</summary>
    BadConditioning,
}

/// <summary>Something that happened at a step, or at several in a row.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Step">The first step, counted from 1.</param>
/// <param name="LastStep">The last step.</param>
/// <param name="Description">The first step in words, with its figures.</param>
public sealed record TraceEvent(TraceEventKind Kind, int Step, int LastStep, string Description)
{
    /// <summary>Ranks events of one kind where not all can be kept.</summary>
    internal double Strength { get; init; }

    /// <inheritdoc/>
    public override string ToString() => $"{(Step == LastStep ? $"Step {Step}" : $"Steps {Step} to {LastStep}")}: {Description}";
}
