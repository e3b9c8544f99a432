using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Kbf.Research.Filtering;

/// <summary>One property of a step record. A record within a record lends its properties to the outer one.</summary>
public sealed class StepField
{
    private const int DeepestNesting = 3;

    private static readonly ConcurrentDictionary<Type, StepField[]> Known = new();

    private readonly Func<object, object?>[] path;

    internal StepField(string name, EquationAttribute? equation, params Func<object, object?>[] path) =>
        (Name, Equation, this.path) = (name, equation, path);

    /// <summary>The property's name; <c>Outer.Inner</c> for an inner record's property whose own name is taken.</summary>
    public string Name { get; }

    /// <summary>Its formula, where it has one.</summary>
    public EquationAttribute? Equation { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>A record type's fields in the order of their declaration, which is the order of the step's equations.</summary>
    internal static StepField[] Of(Type record) => Known.GetOrAdd(record, static type => [.. Flatten(type, DeepestNesting)]);

    /// <summary>The fields with these names; all of them for no names.</summary>
    internal static StepField[] Choose(IReadOnlyList<StepField> available, IReadOnlyList<string>? names) => names is null or []
        ? [.. available]
        : [.. names.Distinct().Select(name => available.FirstOrDefault(field => field.Name == name) ?? throw new InvalidInputException(
            $"The trace has no field '{name}'. Its fields are {string.Join(", ", available)}."))];

    /// <summary>Whether a type is a record or an anonymous type, of C# or of F#.</summary>
    internal static bool IsRecord(Type type) =>
        type.GetMethod("<Clone>$") is not null
        || (type.IsDefined(typeof(CompilerGeneratedAttribute)) && type.Name.Contains("AnonymousType", StringComparison.Ordinal))
        || type.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "CompilationMappingAttribute"
            && attribute.ConstructorArguments is [{ Value: int construct }] && (construct & 31) == 2);

    internal static IEnumerable<PropertyInfo> Properties(Type type) => type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
        .Where(property => property.CanRead && property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike)
        .OrderBy(property => property.MetadataToken);

    internal object? Read(object record)
    {
        var value = record;
        foreach (var read in path)
            value = value is null ? null : read(value);
        return value;
    }

    private static IEnumerable<StepField> Flatten(Type type, int depth)
    {
        PropertyInfo[] properties = [.. Properties(type)];
        var taken = properties.Select(property => property.Name).ToHashSet();
        foreach (var property in properties)
        {
            // F#'s None is null, so an option needs only one more link in the path.
            PropertyInfo[] links = property.PropertyType.Name == "FSharpOption`1"
                ? [property, property.PropertyType.GetProperty("Value")!]
                : [property];
            var path = Array.ConvertAll(links, Reader);
            if (depth == 0 || !IsRecord(links[^1].PropertyType))
            {
                yield return new(property.Name, property.GetCustomAttribute<EquationAttribute>(), path);
                continue;
            }
            foreach (var inner in Flatten(links[^1].PropertyType, depth - 1))
            {
                var name = taken.Add(inner.Name) ? inner.Name : $"{property.Name}.{inner.Name}";
                yield return new(name, inner.Equation, [.. path, .. inner.path]);
            }
        }
    }

    private static Func<object, object?> Reader(PropertyInfo property)
    {
        var record = Expression.Parameter(typeof(object));
        var value = Expression.Property(Expression.Convert(record, property.DeclaringType!), property);
        return Expression.Lambda<Func<object, object?>>(Expression.Convert(value, typeof(object)), record).Compile();
    }
}
