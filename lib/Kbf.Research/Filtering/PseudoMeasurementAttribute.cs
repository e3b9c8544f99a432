namespace Kbf.Research.Filtering;

/// <summary>Marks a step record whose innovation is not that of a real measurement, so consistency tests mean nothing for it.</summary>
/// <param name="reason">Why, as a sentence for the user.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class PseudoMeasurementAttribute(string reason) : Attribute
{
    /// <summary>Why the innovation is not that of a real measurement.</summary>
    public string Reason => reason;
}
