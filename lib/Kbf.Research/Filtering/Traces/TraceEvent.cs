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
public sealed record TraceEvent
{
    internal TraceEvent(TraceEventKind kind, int step, int lastStep, string description) =>
        (Kind, Step, LastStep, Description) = (kind, step, lastStep, description);

    /// <summary>What happened.</summary>
    public TraceEventKind Kind { get; }

    /// <summary>The first step, counted from 1.</summary>
    public int Step { get; }

    /// <summary>The last step.</summary>
    public int LastStep { get; internal init; }

    /// <summary>The first step in words, with its figures.</summary>
    public string Description { get; }

    /// <summary>Ranks events of one kind where not all can be kept.</summary>
    internal double Strength { get; init; }

    /// <inheritdoc/>
    public override string ToString() => $"{(Step == LastStep ? $"Step {Step}" : $"Steps {Step} to {LastStep}")}: {Description}";
}
