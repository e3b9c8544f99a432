namespace Kbf.Research.Filtering;

/// <summary>A filter diverged or lost a valid covariance. The message names the algorithm, the step and the likely cure.</summary>
/// <param name="algorithm">The algorithm's name.</param>
/// <param name="step">The step that failed, counted from 1.</param>
/// <param name="cause">What went wrong, without a full stop.</param>
/// <param name="cure">What to try, as a sentence.</param>
public sealed class FilterFailedException(string algorithm, int step, string cause, string cure) : Exception
{
    /// <summary>The algorithm's name.</summary>
    public string Algorithm => algorithm;

    /// <summary>The step that failed, counted from 1.</summary>
    public int Step => step;

    /// <summary>In a Monte Carlo run, the trial that failed, counted from 1.</summary>
    public int? Trial { get; internal set; }

    /// <summary>In a traced run, the steps before the failure.</summary>
    public ITrace? Trace { get; internal set; }

    /// <inheritdoc/>
    public override string Message => $"{algorithm} failed at step {step}{(Trial is null ? "" : $" of trial {Trial}")}: {cause}. {cure}";

    internal static FilterFailedException NotFinite(string algorithm, int step, string what) =>
        new(algorithm, step, $"its {what} is not finite",
            "Check the data's scale against the noise power and the variances in the settings.");
}
