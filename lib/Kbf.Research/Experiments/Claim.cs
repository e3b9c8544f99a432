using Kbf.Research.Numerics;

namespace Kbf.Research.Experiments;

/// <summary>A paper's claim, with a verdict computed from measurements. There is no way to set the verdict by hand.</summary>
public sealed class Claim
{
    /// <summary>A claim decided by one measurement.</summary>
    public Claim(string paper, string figure, string statement, Criterion criterion, Measurement measured)
        : this(paper, figure, statement, criterion, [("the paper's settings", measured)])
    {
    }

    /// <summary>A claim measured under several conditions: it is conditional when it holds under only some of them.</summary>
    public Claim(
        string paper, string figure, string statement, Criterion criterion, IEnumerable<(string Condition, Measurement Measured)> cases)
    {
        (Paper, Figure, Statement, Criterion, Cases) = (paper, figure, statement, criterion, [.. cases]);
        Require.That(Cases.Count > 0, $"The claim '{statement}' has no measurement.");
        foreach (var (condition, measured) in Cases)
            Require.That(double.IsFinite(measured.Value), $"The claim '{statement}' has the value {measured.Value} for {condition}.");

        var conditions = Cases.ToLookup(c => criterion.Judge(c.Measured), c => c.Condition);
        Verdict = conditions.Count == 1 ? conditions.First().Key : Verdict.Conditional;
        Measured = Cases.MinBy(c => criterion.Margin(c.Measured.Value)).Measured;
        if (Verdict == Verdict.Conditional)
        {
            Condition = string.Join(" ", Sentence("Holds for", Verdict.Holds)
                .Concat(Sentence("Fails for", Verdict.DoesNotHold))
                .Concat(Sentence("The trials do not decide for", Verdict.Conditional)));
        }

        string[] Sentence(string opening, Verdict verdict) =>
            conditions.Contains(verdict) ? [$"{opening} {string.Join("; ", conditions[verdict])}."] : [];
    }

    /// <summary>The paper's short name, as in <c>kbf reproduce</c>.</summary>
    public string Paper { get; }

    /// <summary>The figure or section that makes the claim.</summary>
    public string Figure { get; }

    /// <summary>The claim in words.</summary>
    public string Statement { get; }

    /// <summary>What is measured, and the range in which the claim holds.</summary>
    public Criterion Criterion { get; }

    /// <summary>Each condition tried, with its measurement.</summary>
    public IReadOnlyList<(string Condition, Measurement Measured)> Cases { get; }

    /// <summary>The computed verdict.</summary>
    public Verdict Verdict { get; }

    /// <summary>The case least favourable to the claim.</summary>
    public Measurement Measured { get; }

    /// <summary>For a conditional claim, where it holds and where not; otherwise null.</summary>
    public string? Condition { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Figure}: {Statement} {Verdict} ({Criterion}; measured {Measured}). {Condition}".TrimEnd();
}
