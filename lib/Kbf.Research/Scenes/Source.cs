using Kbf.Research.Arrays;

namespace Kbf.Research.Scenes;

/// <summary>A far-field source of a complex Gaussian signal.</summary>
/// <param name="Path">Its direction over time.</param>
/// <param name="Power">Its power at one sensor.</param>
public sealed record Source(Trajectory Path, double Power)
{
    /// <summary>A source that stands still.</summary>
    public Source(Direction direction, double power)
        : this(Trajectory.Fixed(direction), power)
    {
    }

    /// <summary>Its power at one sensor.</summary>
    public double Power { get; init => field = Require.NonNegative(value); } = Require.NonNegative(Power, nameof(Power));

    /// <summary>How an incoherently scattered source's power spreads around its direction; null for a point source.</summary>
    public AngularDensity? Scattering { get; init; }

    /// <summary>b in the Gauss-Markov recursion s[k] = b s[k−1] + u[k]; 0 for a white signal.</summary>
    public Complex Memory
    {
        get;
        init
        {
            Require.That(value.Magnitude < 1, $"A source's memory must be below 1 in magnitude, but is {value.Magnitude}.");
            field = value;
        }
    }
}
