using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// The Kalman beamformer made fit for real rooms, which is not in the paper. Its nulls are soft, its small prior keeps the weights
/// short, and σr² is each frame's own output power, so that loud frames, which are mostly the talker, count for little.
/// No setting depends on the data's level.
/// </summary>
[Listed("static-kalman", "Kalman beamformer for speech in a real room: static, with soft nulls", Told.Toward | Told.Nulls)]
public sealed record SpeechKalman : IAlgorithm<SpeechKalmanStep>
{
    /// <summary>The variant for sources that move: it forgets, and measures the constraints anew at each step.</summary>
    [Listed("dynamic-kalman", "The same for sources that move: it forgets, and renews its constraints", Told.Toward | Told.Nulls)]
    public static SpeechKalman Dynamic { get; } =
        new() { Name = "Dynamic Kalman", ProcessVariance = 1e-3, TalkerVariance = 0.01, NullVariance = 0.3, Floor = 0.1 };

    /// <inheritdoc/>
    public string Name { get; init; } = "Static Kalman";

    /// <summary>γ, by which the weights shrink at each step.</summary>
    [Setting("gamma", "γ, the forgetting factor")]
    public double Gamma { get; init => field = Require.Between(value, 0, 1); } = 1;

    /// <summary>σw², the variance of the weights' random walk. With 0, and γ = 1, the constraints are measured only once.</summary>
    [Setting("process-variance", "σw², the variance of the weights' random walk")]
    public double ProcessVariance { get; init => field = Require.Between(value, 0, 1e4); }

    /// <summary>P₀ is this times I.</summary>
    [Setting("initial-variance", "P₀ over I")]
    public double InitialVariance { get; init => field = Require.Between(value, 1e-9, 1e4); } = 0.1;

    /// <summary>How loosely the response to a talker is held at 1.</summary>
    [Setting("talker-variance", "how loosely the response to a talker is held at 1")]
    public double TalkerVariance { get; init => field = Require.Positive(value); } = 1e-9;

    /// <summary>How loosely the response in a null is held at 0.</summary>
    [Setting("null-variance", "how loosely the response in a null is held at 0")]
    public double NullVariance { get; init => field = Require.Positive(value); } = 0.01;

    /// <summary>The least σr², as a share of the mean power at a sensor so far.</summary>
    [Setting("floor", "the least σr², as a share of the mean input power")]
    public double Floor { get; init => field = Require.Positive(value); } = 1;

    internal bool IsStatic => Gamma == 1 && ProcessVariance == 0;

    /// <inheritdoc/>
    public IFilter<SpeechKalmanStep> Start(Setup setup) => new SpeechKalmanFilter(this, setup);
}
