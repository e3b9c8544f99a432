namespace Kbf.Research.Metrics;

/// <summary>Whether a filter's errors are as it believes them to be. Each statistical test flags one right filter in a hundred.</summary>
public sealed record Diagnosis
{
    internal Diagnosis(string name, Diagnostic nis, Diagnostic whiteness, Diagnostic nees, Diagnostic conditioning) =>
        (Name, Nis, Whiteness, Nees, Conditioning) = (name, nis, whiteness, nees, conditioning);

    /// <summary>The algorithm's name.</summary>
    public string Name { get; }

    /// <summary>The normalised innovation squared, eᴴS⁻¹e, against its χ² band.</summary>
    public Diagnostic Nis { get; }

    /// <summary>Whether the innovations are uncorrelated over time.</summary>
    public Diagnostic Whiteness { get; }

    /// <summary>The normalised estimation error squared, where the truth is known.</summary>
    public Diagnostic Nees { get; }

    /// <summary>The condition number of P.</summary>
    public Diagnostic Conditioning { get; }

    /// <summary>All the tests.</summary>
    public IReadOnlyList<Diagnostic> All => [Nis, Whiteness, Nees, Conditioning];

    /// <summary>Whether any test found something wrong.</summary>
    public bool IsFlagged => All.Any(test => test.Outcome == DiagnosticOutcome.Flagged);

    /// <inheritdoc/>
    public override string ToString() => $"{Name}\n{string.Join('\n', All)}";
}
