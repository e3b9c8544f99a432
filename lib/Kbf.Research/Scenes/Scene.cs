using Kbf.Research.Arrays;

namespace Kbf.Research.Scenes;

/// <summary>Uncorrelated far-field sources and white noise at a narrowband array.</summary>
public sealed record Scene : ScenePreset
{
    /// <summary>The array.</summary>
    public NarrowbandArray Array { get; init; } = NarrowbandArray.Line(10);

    /// <summary>The sources. To a beamformer the first is the desired one.</summary>
    public IReadOnlyList<Source> Sources { get; init => field = [.. value]; } = [];

    /// <summary>The noise power at each sensor.</summary>
    public double NoisePower { get; init => field = Require.NonNegative(value); } = 1;

    /// <summary>The number of snapshots.</summary>
    public int SnapshotCount { get; init => field = Require.AtLeast(value, 1); } = 500;

    /// <summary>Bursts of noise on top of the white noise, if any.</summary>
    public ImpulsiveNoise? Impulses { get; init; }

    /// <summary>Faults of the sensors, which no algorithm is told about.</summary>
    public IReadOnlyList<SensorFault> Faults { get; init => field = [.. value]; } = [];

    /// <summary>The directions that the algorithms are told, right or wrong: see <see cref="Setup.Toward"/>.</summary>
    public IReadOnlyList<Direction> Toward { get; init => field = [.. value]; } = [];

    /// <summary>The directions that the algorithms are told to suppress.</summary>
    public IReadOnlyList<Direction> Nulls { get; init => field = [.. value]; } = [];

    /// <summary>The number of sources that the algorithms are told; by default the true one.</summary>
    public int? PresumedSourceCount { get; init; }

    /// <summary>Whether the algorithms are told the noise power.</summary>
    public bool IsNoisePowerKnown { get; init; } = true;

    /// <inheritdoc/>
    public override Scene ToScene() => this;
}
