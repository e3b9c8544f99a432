using System.Reflection;

namespace Kbf.Research.Filtering;

/// <summary>The library's algorithms by their names on the command line: everything with a <see cref="ListedAttribute"/>.</summary>
internal static class AlgorithmCatalog
{
    public static IReadOnlyList<(ListedAttribute Listing, IAlgorithm Defaults)> All { get; } =
    [
        .. from type in typeof(AlgorithmCatalog).Assembly.GetExportedTypes()
           from member in type.GetProperties(BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly)
               .Prepend<MemberInfo>(type)
           let listing = member.GetCustomAttribute<ListedAttribute>()
           where listing is not null
           let defaults = member is PropertyInfo property ? property.GetValue(null) : Activator.CreateInstance(type)
           select (listing, (IAlgorithm)defaults),
    ];

    public static IEnumerable<string> Names => All.Select(entry => entry.Listing.Name).Order(StringComparer.Ordinal);

    public static (ListedAttribute Listing, IAlgorithm Defaults) Find(string name)
    {
        var entry = All.FirstOrDefault(entry => entry.Listing.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        Require.That(entry.Listing is not null, $"There is no algorithm '{name}'. The algorithms are {string.Join(", ", Names)}.");
        return entry;
    }
}
