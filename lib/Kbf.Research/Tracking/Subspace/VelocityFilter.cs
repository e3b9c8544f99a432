using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>
/// Beyond the paper: a Kalman subspace tracker whose state holds W and its rate of change, so that it follows steady motion without lag.
/// </summary>
[Listed("velocity-filter", "Robust Kalman subspace tracker with a constant-velocity model", Told.SourceCount | Told.NoisePower)]
public sealed record VelocityFilter : GatedTracker, IAlgorithm<VelocityStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "Velocity filter";

    /// <summary>The variance of the change in each element of V in one step. More follows turns sooner, and is noisier.</summary>
    [Setting("process-variance", "the variance of a step in the velocity of each element of W")]
    public double ProcessVariance { get; init => field = VelocityModel.CheckVariance(value); } = 3e-6;

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => SubspaceSetup.Complete(data);

    /// <inheritdoc/>
    public IFilter<VelocityStep> Start(Setup setup) =>
        new VelocityBankFilter(Name, setup, [ProcessVariance], Gate, memory: 0, blend: false);
}
