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
/// <param name="Name">What is tested.</param>
/// <param name="Outcome">How it came out.</param>
/// <param name="Reading">The finding and what to do about it, in plain words.</param>
public sealed record Diagnostic(string Name, DiagnosticOutcome Outcome, string Reading)
{
    /// <summary>The statistic over the whole run.</summary>
    public double? Value { get; init; }

    /// <summary>The least value that passes.</summary>
    public double? Low { get; init; }

    /// <summary>The greatest value that passes.</summary>
    public double? High { get; init; }

    /// <summary>The quantity over the steps, or for whiteness over the lags. A run of over 2,000 steps is summed up in blocks.</summary>
    public IReadOnlyList<DiagnosticPoint> Course { get; init; } = [];

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Reading}";
}

/// <summary>Whether a filter's errors are as it believes them to be. Each statistical test flags one right filter in a hundred.</summary>
/// <param name="Name">The algorithm's name.</param>
/// <param name="Nis">The normalised innovation squared, eᴴS⁻¹e, against its χ² band.</param>
/// <param name="Whiteness">Whether the innovations are uncorrelated over time.</param>
/// <param name="Nees">The normalised estimation error squared, where the truth is known.</param>
/// <param name="Conditioning">The condition number of P.</param>
public sealed record Diagnosis(string Name, Diagnostic Nis, Diagnostic Whiteness, Diagnostic Nees, Diagnostic Conditioning)
{
    /// <summary>The four tests.</summary>
    public IReadOnlyList<Diagnostic> All => [Nis, Whiteness, Nees, Conditioning];

    /// <summary>Whether any test found something wrong.</summary>
    public bool IsFlagged => All.Any(test => test.Outcome == DiagnosticOutcome.Flagged);

    /// <inheritdoc/>
    public override string ToString() => $"{Name}\n{string.Join('\n', All)}";
}
