using System.Globalization;
using System.Runtime.CompilerServices;

namespace Kbf.Research;

/// <summary>Checks on settings. Each returns its value, so that it can stand in an <c>init</c> accessor.</summary>
internal static class Require
{
    /// <summary>Throws with the message unless the condition holds; the message is only formatted on failure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void That(bool condition, [InterpolatedStringHandlerArgument(nameof(condition))] ref FailureMessage message)
    {
        if (!condition)
            Fail(message.ToStringAndClear());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void That(bool condition, string message)
    {
        if (!condition)
            Fail(message);
    }

    public static double Finite(double value, [CallerMemberName] string name = "") =>
        double.IsFinite(value) ? value : throw MustBe(name, "a finite number", value);

    public static double Positive(double value, [CallerMemberName] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw MustBe(name, "a finite number above 0", value);

    public static double NonNegative(double value, [CallerMemberName] string name = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw MustBe(name, "a finite number, 0 or more", value);

    public static double Between(double value, double low, double high, [CallerMemberName] string name = "") =>
        value >= low && value <= high ? value : throw MustBe(name, FormattableString.Invariant($"from {low} to {high}"), value);

    public static int Between(int value, int low, int high, [CallerMemberName] string name = "") =>
        (int)Between((double)value, low, high, name);

    public static int AtLeast(int value, int least, [CallerMemberName] string name = "") =>
        value >= least ? value : throw MustBe(name, FormattableString.Invariant($"at least {least}"), value);

    private static void Fail(string message) => throw new InvalidInputException(message);

    private static InvalidInputException MustBe(string name, string expected, double value) =>
        new(FormattableString.Invariant($"{name} must be {expected}, but is {value}."));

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
