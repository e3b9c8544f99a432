namespace Kbf.Research.Experiments;

/// <summary>How trials are run. None of this changes a result.</summary>
public sealed record TrialOptions
{
    /// <summary>The most threads to use.</summary>
    public int Threads { get; init => field = Require.AtLeast(value, 1); } = Environment.ProcessorCount;

    /// <summary>Told the fraction done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the run with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}
