using System.Collections.Concurrent;
using System.Reflection;

namespace Kbf.Research.Filtering;

/// <summary>A deep copy of the fields of a filter that have a <see cref="FilterStateAttribute"/>.</summary>
internal sealed class Checkpoint
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Func<object, object> ShallowCopy =
        typeof(object).GetMethod(nameof(MemberwiseClone), Declared)!.CreateDelegate<Func<object, object>>();

    private static readonly ConcurrentDictionary<Type, bool> Leaves = new();

    private readonly FieldInfo[] fields;
    private readonly object?[] values;

    private Checkpoint(FieldInfo[] fields, object?[] values) => (this.fields, this.values) = (fields, values);

    /// <summary>The filter's state now; null for a filter that marks none.</summary>
    public static Checkpoint? Of(IFilter filter)
    {
        FieldInfo[] fields = [.. FieldsOf(filter.GetType()).Where(field => field.IsDefined(typeof(FilterStateAttribute)))];
        return fields.Length == 0 ? null : new(fields, CopyAll(fields.Select(field => field.GetValue(filter))));
    }

    /// <summary>Puts the state into a newly started filter, which may have other settings.</summary>
    public void RestoreTo(IFilter filter)
    {
        foreach (var (field, value) in fields.Zip(CopyAll(values)))
        {
            Require.That(field.DeclaringType!.IsInstanceOfType(filter), "A filter can only take over the state of one of its own kind.");
            var fresh = field.GetValue(filter);

            // A helper of ours that only one of the two filters has, such as a gate, follows the new settings.
            if ((fresh is null || value is null) && field.FieldType.IsNotPublic && field.FieldType.Assembly == typeof(Checkpoint).Assembly)
                continue;
            Require.That(SameSize(fresh, value),
                "The new settings change the size of the filter's state, so it cannot carry on from that step: run it from the start.");
            field.SetValue(filter, value);
        }
    }

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : type.GetFields(Declared).Concat(FieldsOf(type.BaseType));

    private static bool IsLeaf(Type candidate) => Leaves.GetOrAdd(candidate, static type =>
        type.IsPrimitive || type.IsEnum || type == typeof(string)
        || type.IsAssignableTo(typeof(Delegate)) || type.IsAssignableTo(typeof(MemberInfo))
        || (type.IsValueType && FieldsOf(type).All(field => IsLeaf(field.FieldType))));

    // The library's own helpers have fixed buffers; any other object, such as a user's list, may grow.
    private static bool SameSize(object? fresh, object? saved) => (fresh, saved) switch
    {
        (Array a, Array b) => a.Length == b.Length,
        (not null, not null) when fresh.GetType() is var type && type == saved.GetType() && type.Assembly == typeof(Checkpoint).Assembly =>
            FieldsOf(type).All(field => SameSize(field.GetValue(fresh), field.GetValue(saved))),
        _ => true,
    };

    private static int[] Position(Array array, int index)
    {
        var position = new int[array.Rank];
        for (var dimension = array.Rank - 1; dimension >= 0; dimension--)
            (index, position[dimension]) = Math.DivRem(index, array.GetLength(dimension));
        return position;
    }

    private static object?[] CopyAll(IEnumerable<object?> originals)
    {
        var copies = new Dictionary<object, object>(ReferenceEqualityComparer.Instance);
        return [.. originals.Select(Copy)];

        object? Copy(object? original)
        {
            if (original is null || IsLeaf(original.GetType()))
                return original;
            if (copies.TryGetValue(original, out var copy))
                return copy;
            copies[original] = copy = ShallowCopy(original);
            if (copy is not Array array)
            {
                foreach (var field in FieldsOf(copy.GetType()))
                    field.SetValue(copy, Copy(field.GetValue(copy)));
            }
            else if (!IsLeaf(array.GetType().GetElementType()!))
            {
                for (var i = 0; i < array.Length; i++)
                    array.SetValue(Copy(array.GetValue(Position(array, i))), Position(array, i));
            }
            return copy;
        }
    }
}
