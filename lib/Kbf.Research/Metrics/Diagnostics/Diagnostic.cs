namespace Kbf.Research.Metrics;

/// <summary>How a test of a filter came out.</summary>
public enum DiagnosticOutcome
{
    /// <summary>The test cannot be made, or would mean nothing; the reading says why.</summary>
    NotApplicable,

    /// <summary>Nothing speaks against the filter.</summary>
    Passed,

    /// <summary>Something is wrong; the reading says what.</summary>
    Flagged,
}

/// <summary>A tested quantity at a step or a lag, with the band in which 95% of a right filter's values lie.</summary>
public readonly record struct DiagnosticPoint(int X, double Value, double Low, double High);

/// <summary>One test of a filter.</summary>
public sealed record Diagnostic
{
    internal Diagnostic(string name, DiagnosticOutcome outcome, string reading) => (Name, Outcome, Reading) = (name, outcome, reading);

    /// <summary>What is tested.</summary>
    public string Name { get; }

    /// <summary>How it came out.</summary>
    public DiagnosticOutcome Outcome { get; }

    /// <summary>The finding and what to do about it, in plain words.</summary>
    public string Reading { get; }

    /// <summary>The statistic over the whole run.</summary>
    public double? Value { get; internal init; }

    /// <summary>The least value that passes.</summary>
    public double? Low { get; internal init; }

    /// <summary>The greatest value that passes.</summary>
    public double? High { get; internal init; }

    /// <summary>The quantity over the steps, or for whiteness over the lags. A run of over 2,000 steps is summed up in blocks.</summary>
    public IReadOnlyList<DiagnosticPoint> Course { get; internal init; } = [];

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Reading}";
}
