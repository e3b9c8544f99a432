using Kbf.Research.Scenes;

namespace Kbf.Research.Filtering;

/// <summary>What every algorithm gets from fulfilling the step contract.</summary>
public static class Running
{
    /// <summary>Runs through the data and returns the estimates after each step.</summary>
    public static RunResult Run(this IAlgorithm algorithm, Dataset data, CancellationToken cancellation = default)
    {
        var run = new FilterRun(algorithm, data);
        var log = new EstimateLog(algorithm.Name, algorithm.IsClosedForm ? 1 : run.StepCount);
        for (var step = 1; step <= run.StepCount; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            run.Filter.Step(run.Block(step));
            if (!algorithm.IsClosedForm || step == run.StepCount)
                log.Add(run.Filter, step);
        }

        var result = log.ToResult(run.Filter.BlockLength, run.Setup.Notes);
        return algorithm.IsClosedForm && result.FinalWeights is { } weights
            ? result with { Output = data.Snapshots.ToMatrix() * weights.Conjugate() }
            : result;
    }

    /// <summary>Runs through the data and records the steps.</summary>
    /// <exception cref="FilterFailedException">The filter failed; the error holds the trace up to there.</exception>
    public static Trace<TStep> Trace<TStep>(this IAlgorithm<TStep> algorithm, Dataset data, TraceOptions? options = null)
        where TStep : class => new(algorithm, data, options ?? new());

    /// <summary>Advances a filter by one snapshot and returns the step's record.</summary>
    public static TStep Record<TStep>(this IFilter<TStep> filter, Vector<Complex> snapshot)
        where TStep : class => filter.StepAndRecord(snapshot.AsArray() ?? snapshot.ToArray());
}
