using System.Globalization;
using System.Runtime.CompilerServices;

namespace Kbf.Research;

/// <summary>Checks on settings. Each returns its value, so that it can stand in an <c>init</c> accessor.</summary>
internal static class Require
{
    /// <summary>Throws with the message unless the condition holds; the message is only formatted on failure.</summary>
    public static void That(bool condition, [InterpolatedStringHandlerArgument(nameof(condition))] ref FailureMessage message)
    {
        if (!condition)
            throw new InvalidInputException(message.ToStringAndClear());
    }

    public static void That(bool condition, string message)
    {
        if (!condition)
            throw new InvalidInputException(message);
    }

    public static double Finite(double value, [CallerMemberName] string name = "") =>
        Checked(value, double.IsFinite(value), name, "a finite number");

    public static double Positive(double value, [CallerMemberName] string name = "") =>
        Checked(value, value > 0 && double.IsFinite(value), name, "a finite number above 0");

    public static double NonNegative(double value, [CallerMemberName] string name = "") =>
        Checked(value, value >= 0 && double.IsFinite(value), name, "a finite number, 0 or more");

    public static double Between(double value, double low, double high, [CallerMemberName] string name = "")
    {
        That(value >= low && value <= high, $"{name} must be from {low} to {high}, but is {value}.");
        return value;
    }

    public static int Between(int value, int low, int high, [CallerMemberName] string name = "") =>
        (int)Between((double)value, low, high, name);

    public static int AtLeast(int value, int least, [CallerMemberName] string name = "")
    {
        That(value >= least, $"{name} must be at least {least}, but is {value}.");
        return value;
    }

    private static double Checked(double value, bool valid, string name, string expected)
    {
        That(valid, $"{name} must be {expected}, but is {value}.");
        return value;
    }

    /// <summary>An interpolated string in the invariant culture that costs nothing while its condition holds.</summary>
    [InterpolatedStringHandler]
    public ref struct FailureMessage
    {
        private DefaultInterpolatedStringHandler text;

        public FailureMessage(int literalLength, int formattedCount, bool condition, out bool needed)
        {
            needed = !condition;
            text = needed ? new(literalLength, formattedCount, CultureInfo.InvariantCulture) : default;
        }

        public void AppendLiteral(string value) => text.AppendLiteral(value);

        public void AppendFormatted<T>(T value, string? format = null) => text.AppendFormatted(value, format);

        public string ToStringAndClear() => text.ToStringAndClear();
    }
}
