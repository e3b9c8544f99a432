using Kbf.Research.Filtering;

namespace Kbf.Research.Metrics;

/// <summary>Follows the condition number of P, and whether P stays a covariance.</summary>
internal sealed class ConditioningTest(TraceContent content)
{
    public const string Name = "Conditioning of P";

    // What a singular P is drawn as: doubles resolve no more.
    private const double Singular = 1e17;

    private readonly int stride = CovarianceSpectrum.Stride(content);
    private readonly List<DiagnosticPoint> course = [];
    private (int Step, CovarianceSpectrum Spectrum)? worst, firstBad, firstBroken;
    private int seen;

    public void Add(StepValues values)
    {
        var index = seen++;
        if ((index % stride != 0 && seen != content.Steps.Count)
            || CovarianceSpectrum.Of(CovarianceSpectrum.CovarianceOf(values)) is not { } now)
            return;
        worst = worst is null || now.Condition > worst.Value.Spectrum.Condition ? (values.Step, now) : worst;
        firstBad ??= now.Condition > CovarianceSpectrum.BadCondition ? (values.Step, now) : null;
        firstBroken ??= now.IsBroken ? (values.Step, now) : null;

        // A long run keeps each block's worst.
        var point = new DiagnosticPoint(values.Step, Math.Min(now.Condition, Singular), 1, CovarianceSpectrum.BadCondition);
        if (course.Count == 0 || (long)index * ErrorSizeTest.MostPoints / content.Steps.Count >= course.Count)
            course.Add(point);
        else if (point.Value > course[^1].Value)
            course[^1] = point;
    }

    public Diagnostic Result()
    {
        if (worst is not var (worstStep, worstSpectrum))
            return Diagnosing.Skipped(Name, "The step record has no PosteriorCovariance or PriorCovariance.");
        var reading = (firstBroken, firstBad) switch
        {
            (var (step, spectrum), _) =>
                $"At step {step} {spectrum.Reading}. It is no covariance from there on: add process noise, or rescale the state.",
            (_, var (step, spectrum)) =>
                $"At step {step} {spectrum.Reading}, though it is never indefinite. That is by design where a constraint "
                + "is exact or P starts singular; otherwise add process noise, or rescale the state.",
            _ => $"P stays positive definite. At its worst, at step {worstStep}, {worstSpectrum.Reading}.",
        };
        return new(Name, firstBad is null ? DiagnosticOutcome.Passed : DiagnosticOutcome.Flagged,
            stride == 1 ? reading : $"{reading} One step in {stride} was examined.")
        {
            Value = worstSpectrum.Condition,
            Low = 1,
            High = CovarianceSpectrum.BadCondition,
            Course = course,
        };
    }
}
