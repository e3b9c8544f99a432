namespace Kbf.Research.Filtering;

/// <summary>The formula behind a field of a step record, which the inspector shows beside the value.</summary>
/// <param name="latex">The formula in LaTeX, without dollar signs.</param>
/// <param name="number">Its number in the paper, such as "(41)".</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class EquationAttribute(string latex, string number = "") : Attribute
{
    /// <summary>The formula in LaTeX.</summary>
    public string Latex => latex;

    /// <summary>Its number in the paper, or nothing.</summary>
    public string Number => number;
}
