using Kbf.Research.Filtering;

namespace Kbf.Research.Tests;

/// <summary>Compares a twin's step record with the library's.</summary>
internal static class SameStep
{
    /// <summary>Asserts that each field has the same shape and is <see cref="Close"/>, and names the first that is not.</summary>
    public static void As(object expected, object actual, double tolerance, string except = null)
    {
        foreach (var field in StepField.Of(expected.GetType()).Where(field => field.Name != except))
        {
            FieldValue? want = FieldValue.Of(field.Read(expected)), got = FieldValue.Of(field.Read(actual));
            Assert.Equal(want?.Shape, got?.Shape);
            if (want is not null && Record.Exception(() => Close.To(want.Values, got.Values, tolerance)) is { } difference)
                Assert.Fail($"{field.Name}: {difference.Message}");
        }
    }
}
