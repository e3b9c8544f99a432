using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Kbf.Research.Arrays;

namespace Kbf.Research.Filtering;

/// <summary>Reads and changes, by key and as text, a settings record's properties that have a <see cref="SettingAttribute"/>.</summary>
internal static class TextSettings
{
    /// <summary>Each setting's key, its present value, and its help with any choices.</summary>
    public static IEnumerable<(string Key, string Value, string Help)> Describe(object settings) => Properties(settings).Select(p =>
        (p.Setting.Key, Format(p.Property.GetValue(settings)),
            ValueType(p.Property) is { IsEnum: true } choices ? $"{p.Setting.Help}: {Choices(choices)}" : p.Setting.Help));

    /// <summary>A copy with each <c>KEY=VALUE</c> applied.</summary>
    public static T With<T>(T settings, IEnumerable<string> assignments, string owner)
        where T : class => assignments.Aggregate(settings, (current, assignment) =>
        {
            var parts = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
            Require.That(parts.Length == 2, $"'{assignment}' is not a setting: write KEY=VALUE.");
            return With(current, parts[0], parts[1], owner);
        });

    /// <summary>A copy with one setting changed. <paramref name="owner"/> names the record in an error.</summary>
    public static T With<T>(T settings, string key, string value, string owner)
        where T : class
    {
        var known = Properties(settings).ToArray();
        var property = known.FirstOrDefault(p => p.Setting.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Property;
        if (property is null)
        {
            var keys = known.Length == 0 ? "It has none" : $"Its keys are {string.Join(", ", known.Select(p => p.Setting.Key))}";
            throw new InvalidInputException($"{owner} has no setting '{key}'. {keys}.");
        }

        var copy = (T)settings.GetType().GetMethod("<Clone>$")!.Invoke(settings, null)!;
        try
        {
            var unset = value.Equals("auto", StringComparison.OrdinalIgnoreCase)
                && new NullabilityInfoContext().Create(property).WriteState == NullabilityState.Nullable;
            property.SetValue(copy, unset ? null : Parse(value, ValueType(property)), BindingFlags.DoNotWrapExceptions, null, null, null);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{key}={value}: {error.Message}", error);
        }
        return copy;
    }

    private static IEnumerable<(PropertyInfo Property, SettingAttribute Setting)> Properties(object settings) =>
        from property in settings.GetType().GetProperties()
        let setting = property.GetCustomAttribute<SettingAttribute>()
        where setting is not null
        select (property, setting);

    private static Type ValueType(PropertyInfo property) => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    private static object Parse(string text, Type type) => type switch
    {
        _ when type == typeof(double) => Number(text),
        _ when type == typeof(Complex) => new Complex(Number(text), 0),
        _ when type == typeof(Angle) => Angle.FromDegrees(Number(text)),
        _ when type == typeof(int) => Number(text) is var number && number == (int)number
            ? (int)number
            : throw new InvalidInputException($"'{text}' is not a whole number up to {int.MaxValue}."),
        _ when type == typeof(bool) => bool.TryParse(text, out var flag) ? flag : throw new InvalidInputException("Write true or false."),
        { IsEnum: true } =>
            Enum.GetValues(type).Cast<object>().FirstOrDefault(v => Format(v).Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidInputException($"The choices are {Choices(type)}."),
        _ when type.IsAssignableFrom(typeof(double[])) => Array.ConvertAll(text.Split(','), Number),
        _ when type == typeof(string) => text,
        _ => throw new NotSupportedException($"A setting cannot have the type {type}."),
    };

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new InvalidInputException($"'{text}' is not a finite number, such as 0.5 or 1e-3.");

    private static string Choices(Type type) => string.Join(", ", Enum.GetValues(type).Cast<object>().Select(Format));

    private static string Format(object? value) => value switch
    {
        null => "auto",
        Enum or bool => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()!),
        Angle angle => Format(angle.Degrees),
        Complex { Imaginary: 0 } real => Format(real.Real),
        IEnumerable<double> numbers => string.Join(",", numbers.Select(number => Format(number))),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
