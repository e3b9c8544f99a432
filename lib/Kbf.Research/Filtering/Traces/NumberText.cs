using System.Globalization;

namespace Kbf.Research.Filtering;

/// <summary>Numbers as a reader sees them in tables, messages and the inspector, whose script follows the same rules.</summary>
internal static class NumberText
{
    public const int Digits = 5;

    public static string Of(double value) => value == 0 ? "0" : value.ToString($"G{Digits}", CultureInfo.InvariantCulture)
        .Replace("E+0", "e", StringComparison.Ordinal).Replace("E+", "e", StringComparison.Ordinal)
        .Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e');

    public static string Of(Complex value) => $"{Of(value.Real)} {(value.Imaginary < 0 ? '-' : '+')} {Of(Math.Abs(value.Imaginary))}j";

    /// <summary>One element of a field, counted from 0 along the rows.</summary>
    public static string Of(FieldValue value, int index) => (value.Kind, value.Values[index]) switch
    {
        (FieldKind.Flag, var flag) => flag == 0 ? "false" : "true",
        (FieldKind.Integer, var whole) => whole.Real.ToString("0", CultureInfo.InvariantCulture),
        (FieldKind.Degrees, var angle) => $"{Of(angle.Real)}°",
        (_, var number) => value.IsComplex ? Of(number) : Of(number.Real),
    };
}
