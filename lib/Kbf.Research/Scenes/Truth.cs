using Kbf.Research.Arrays;

namespace Kbf.Research.Scenes;

/// <summary>What a simulated scene knows about its own data. Snapshots count from 1; what is unknown is null.</summary>
public sealed record Truth
{
    /// <summary>Every source's direction at a snapshot, the desired source first.</summary>
    public Func<int, IReadOnlyList<Direction>>? DirectionsAt { get; init; }

    /// <summary>Every source's power at one sensor.</summary>
    public IReadOnlyList<double>? Powers { get; init; }

    /// <summary>The noise power at a sound sensor, outside any burst.</summary>
    public double? NoisePower { get; init; }

    /// <summary>The desired source's waveform at the array's phase reference; null for a scattered source, which has none.</summary>
    public Vector<Complex>? DesiredSignal { get; init; }

    /// <summary>The covariance of the desired source alone, at a snapshot.</summary>
    public Func<int, Matrix<Complex>>? SignalCovarianceAt { get; init; }

    /// <summary>The covariance of the other sources and the noise, bursts left out, at a snapshot.</summary>
    public Func<int, Matrix<Complex>>? InterferenceCovarianceAt { get; init; }

    /// <summary>The snapshots that a burst of noise hit, in order.</summary>
    public IReadOnlyList<int> Impulses { get; init; } = [];
}
