namespace Kbf.Research.Tests;

/// <summary>Asserts that a call is refused with an <see cref="InvalidInputException"/>.</summary>
internal static class BadInput
{
    public static string Message(Action call) => Assert.Throws<InvalidInputException>(call).Message;

    public static string Message(Func<object> call) => Assert.Throws<InvalidInputException>(call).Message;

    public static void Says(string part, Action call) => Assert.Contains(part, Message(call), StringComparison.Ordinal);

    public static void Says(string part, Func<object> call) => Assert.Contains(part, Message(call), StringComparison.Ordinal);
}
