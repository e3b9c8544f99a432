using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Reflection;

namespace Kbf.Research.Filtering;

/// <summary>One property of a step record.</summary>
public sealed class StepField
{
    private static readonly ConcurrentDictionary<Type, StepField[]> Known = new();

    private readonly Func<object, object?> read;

    private StepField(PropertyInfo property)
    {
        (Name, Equation) = (property.Name, property.GetCustomAttribute<EquationAttribute>());
        var record = Expression.Parameter(typeof(object));
        var value = Expression.Property(Expression.Convert(record, property.DeclaringType!), property);
        read = Expression.Lambda<Func<object, object?>>(Expression.Convert(value, typeof(object)), record).Compile();
    }

    /// <summary>The property's name.</summary>
    public string Name { get; }

    /// <summary>Its formula, where it has one.</summary>
    public EquationAttribute? Equation { get; }

    /// <summary>A record type's fields in the order of their declaration, which is the order of the step's equations.</summary>
    internal static StepField[] Of(Type record) => Known.GetOrAdd(record, static type =>
        [.. type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.CanRead && property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike)
            .OrderBy(property => property.MetadataToken)
            .Select(property => new StepField(property))]);

    internal object? Read(object record) => read(record);
}
