using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Metrics;

/// <summary>Tests a filter's consistency from its trace, in one pass and in bounded memory.</summary>
public static class Diagnosing
{
    /// <summary>The chance that a statistical test flags a filter that is right.</summary>
    internal const double Level = 0.01;

    /// <summary>
    /// Runs all the tests. NEES is that of the directions, where the filter gives their deviations and the scene is simulated.
    /// </summary>
    public static Diagnosis Diagnose(this ITrace trace) => Run(trace, DirectionError);

    /// <summary>
    /// Runs all the tests, with NEES from the record's <c>State</c> or <c>Weights</c> and its <c>PosteriorCovariance</c>.
    /// </summary>
    /// <param name="trace">The trace.</param>
    /// <param name="trueStates">The true state at each step, from step 1.</param>
    public static Diagnosis Diagnose<T>(this ITrace trace, IEnumerable<Vector<T>> trueStates)
        where T : struct, IEquatable<T>, IFormattable
    {
        using var truths = trueStates.GetEnumerator();
        var taken = 0;
        return Run(trace, values =>
        {
            for (; taken < values.Step; taken++)
                Require.That(truths.MoveNext(), $"There are {taken} true states, but the trace has {trace.StepCount} steps.");
            var (estimate, truth) = (values["State"] ?? values["Weights"], FieldValue.Of(truths.Current));
            Require.That(estimate is not null,
                $"{trace.Name} records neither State nor Weights, so there is nothing to hold the truth against.");
            Require.That(truth?.Values.Length == estimate!.Values.Length,
                $"The true state of step {taken} has {truth?.Values.Length ?? 0} values, but the filter's has {estimate.Values.Length}.");
            var error = estimate with { Values = [.. estimate.Values.Zip(truth!.Values, (a, b) => a - b)] };
            return WhitenedError.Of(error, values["PosteriorCovariance"]);
        });
    }

    private static Diagnosis Run(ITrace trace, Func<StepValues, WhitenedError?> estimationError)
    {
        var content = trace.Content;
        ErrorSizeTest nis = new(content.Steps.Count), nees = new(content.Steps.Count);
        var whiteness = new WhitenessTest();
        var conditioning = new ConditioningTest(content);
        foreach (var values in content.ReadAll())
        {
            // The filter made no claim about a snapshot that it rejected.
            var innovation = content.PseudoMeasurement is null && values["Accepted"]?.Scalar is not 0
                ? WhitenedError.OfInnovation(values)
                : null;
            nis.Add(values.Step, innovation);
            whiteness.Add(innovation);
            nees.Add(values.Step, estimationError(values));
            conditioning.Add(values);
        }

        var obstacle = content.PseudoMeasurement is { } reason
            ? $"Meaningless here, because the innovation is that of a pseudo-measurement. {reason}"
            : nis.Count == 0 ? "The step record has no Innovation with an InnovationCovariance of its size."
            : null;
        return new(
            trace.Name,
            obstacle is null ? nis.OfInnovations() : Skipped(ErrorSizeTest.NisName, obstacle),
            obstacle is not null
                ? Skipped(WhitenessTest.Name, content.PseudoMeasurement is null ? obstacle : "Meaningless for a pseudo-measurement too.")
                : content.IsUnbroken ? whiteness.Result()
                : Skipped(WhitenessTest.Name, "The trace was thinned when it was saved, and this test needs steps in a row."),
            nees.Count > 0 ? nees.OfEstimates() : Skipped(ErrorSizeTest.NeesName,
                "Needs the truth: a simulation and directions with their deviations, or Diagnose(trueStates) and a PosteriorCovariance."),
            conditioning.Result());
    }

    internal static Diagnostic Skipped(string name, string why) => new(name, DiagnosticOutcome.NotApplicable, why);

    private static WhitenedError? DirectionError(StepValues values)
    {
        if (values["DirectionDeviationsDeg"] is not { Columns: 1 } deviations
            || values["Directions"] is not { Kind: FieldKind.Degrees, Rows: > 0 and var count } found
            || values[TraceContent.TrueDirections] is not { Rows: var sources } truth || sources < count)
        {
            return null;
        }

        var partners = new int[count];
        Assignment.Solve([.. Enumerable.Range(0, count * sources).Select(i => Math.Pow(Error(i / sources, i % sources), 2))], sources,
            partners);
        return WhitenedError.Of(FieldValue.Of(partners.Select((source, i) => Error(i, source))),
            FieldValue.Of(deviations.Values.Select(deviation => deviation.SquaredMagnitude())));

        double Error(int estimate, int source) => Math.IEEERemainder((found.Values[estimate] - truth.Values[source]).Real, 360);
    }
}
