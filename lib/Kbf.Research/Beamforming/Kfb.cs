using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>The Kalman filter beamformer, Cherkassky and Gannot's Algorithm 1.</summary>
[Listed("kfb", "Kalman filter beamformer with linear constraints (Cherkassky and Gannot)", Told.Toward | Told.Nulls)]
public sealed record Kfb() : ConstrainedKalman("KFB")
{
    /// <summary>
    /// The static model, γ = 1 and σw² = 0 from P₀ = 10 I, which is not the paper's setting.
    /// After L frames its weights are those of <see cref="Lcmp"/> with the loading σr²/(10 L).
    /// </summary>
    public static Kfb Static { get; } = new() { Name = "KFB, static model", Gamma = 1, ProcessVariance = 0, InitialVariance = 10 };

    /// <summary>σw², the variance of the weights' random walk in (4).</summary>
    [Setting("process-variance", "σw², the variance of the weights' random walk")]
    public double ProcessVariance { get; init => field = Require.NonNegative(value); } = 10;

    /// <summary>P₀ is this times I; by default σw²/(1 − γ²) as printed, which needs γ below 1 and σw² above 0.</summary>
    [Setting("initial-variance", "P₀ over I; auto is σw²/(1 − γ²)")]
    public double? InitialVariance { get; init => field = value is { } variance ? Require.Positive(variance) : null; }

    internal override Propagation Propagation => new(Gamma, Gamma * Gamma, ProcessVariance);

    internal override double StartingVariance => InitialVariance ?? (Gamma < 1 && ProcessVariance > 0
        ? ProcessVariance / (1 - Gamma * Gamma)
        : throw new InvalidInputException(
            $"{Name}: the printed P₀ = σw²/(1 − γ²) is of no use at γ = 1 or σw² = 0. "
            + $"Give one: --set initial-variance=10, or InitialVariance."));
}
