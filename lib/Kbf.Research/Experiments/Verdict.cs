namespace Kbf.Research.Experiments;

/// <summary>What an experiment says about a claim.</summary>
public enum Verdict
{
    /// <summary>Every case meets the criterion, with its whole interval.</summary>
    Holds,

    /// <summary>Only some cases meet the criterion, or the trials do not decide.</summary>
    Conditional,

    /// <summary>Every case misses the criterion, with its whole interval.</summary>
    DoesNotHold,
}
