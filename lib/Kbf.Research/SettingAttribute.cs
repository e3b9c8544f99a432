namespace Kbf.Research;

/// <summary>Marks a property that text can set: <c>--set KEY=VALUE</c>, or a key of a sweep.</summary>
/// <param name="key">The key, in lower case with hyphens.</param>
/// <param name="help">A few words for <c>--help</c>, with the paper's symbol and the unit.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(string key, string help) : Attribute
{
    public string Key => key;

    public string Help => help;
}
