namespace Kbf.Notebooks;

/// <summary>
/// How values of some types display in a cell. Every implementation in this assembly is found and used; it needs a parameterless
/// constructor. Rules should not overlap: if they do, the first by name wins.
/// </summary>
internal interface IDisplayRule
{
    bool Accepts(Type type);

    string ToHtml(object value);
}
