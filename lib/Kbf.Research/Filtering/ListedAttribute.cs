namespace Kbf.Research.Filtering;

/// <summary>The parts of a setup that an algorithm reads, so that a command can warn of an option that would do nothing.</summary>
[Flags]
internal enum Told
{
    Nothing = 0,
    Toward = 1,
    Nulls = 2,
    SourceCount = 4,
    NoisePower = 8,
}

/// <summary>Lists an algorithm for <c>kbf run</c> and sweeps: a record with its default settings, or a static property's value.</summary>
/// <param name="name">The name on the command line.</param>
/// <param name="summary">One line for <c>--help</c>.</param>
/// <param name="reads">What it reads of the setup.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Property, Inherited = false)]
internal sealed class ListedAttribute(string name, string summary, Told reads) : Attribute
{
    public string Name => name;

    public string Summary => summary;

    public Told Reads => reads;
}
