using Kbf.Research.Files;

namespace Kbf.Research.Filtering;

/// <summary>What can be done with any trace, recorded or loaded. Each sees the whole run, whatever the trace keeps in memory.</summary>
public static class Tracing
{
    /// <summary>The steps worth a look, in order. Of a kind with more than 20,000 events, the strongest.</summary>
    public static IReadOnlyList<TraceEvent> Events(this ITrace trace) => EventFinder.Find(trace.Content);

    /// <summary>The first step and field at which two traces part.</summary>
    /// <param name="trace">The first trace.</param>
    /// <param name="other">The second. Fields are matched by name, so it may be of another algorithm.</param>
    /// <param name="tolerance">The difference allowed, as a share of the field's largest element at that step.</param>
    public static TraceComparison Compare(this ITrace trace, ITrace other, double tolerance = 1e-9) =>
        TraceComparison.Of(trace, other, tolerance);

    /// <summary>One field at one step as numbers; null where the step has no such value. Directions are in degrees.</summary>
    public static NumericArray? ValueAt(this ITrace trace, int step, string field)
    {
        StepField.Choose(trace.Content.Fields, [field]);
        Require.Between(step, 1, trace.StepCount, "A step's number");
        Require.That(trace.Content.Steps.Contains(step), $"Step {step} was left out when the trace was saved.");
        return trace.Content.Read([step]).Single()[field]?.ToNumericArray();
    }

    /// <summary>Writes every step to an NPZ file, which <see cref="StoredTrace.Load"/> and NumPy open.</summary>
    /// <param name="trace">The trace.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="fields">The fields to write; by default all.</param>
    /// <returns>What was written, in words. A run of more than 1 GiB is thinned, and keeps its events.</returns>
    public static string Save(this ITrace trace, string path, params string[] fields) => TraceWriter.Write(trace, path, fields);
}
