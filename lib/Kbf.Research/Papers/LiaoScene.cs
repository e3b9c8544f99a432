using Kbf.Research.Arrays;
using Kbf.Research.Scenes;

namespace Kbf.Research.Papers;

/// <summary>When the bursts of <see cref="LiaoScene"/> come.</summary>
public enum BurstTiming
{
    /// <summary>At snapshots 301 to 303, 424 to 425 and 726 to 727, as in Figs 1 to 3.</summary>
    Fixed,

    /// <summary>Three bursts of two or three snapshots anywhere in the run, as in Fig. 4.</summary>
    Random,

    /// <summary>Never.</summary>
    None,
}

/// <summary>
/// The scene of Liao, Zhang and Chan, Sec. V: one source stays at 10°, while another drifts down from 40° and, from snapshot 400 to 440,
/// moves fast. The noise has power 1.
/// </summary>
public sealed record LiaoScene : ScenePreset
{
    /// <summary>N, the sensors on a half-wavelength line.</summary>
    [Setting("sensors", "the number of sensors")]
    public int SensorCount { get; init => field = Require.Between(value, 3, ArrayGeometry.MaxSensors); } = 10;

    /// <summary>Each source's power over the noise's, in dB.</summary>
    [Setting("snr", "each source's power over the noise's, in dB")]
    public double SnrDb { get; init => field = Require.Between(value, -100, 100); } = 10;

    /// <summary>The power that a burst adds, over the noise's, in dB.</summary>
    [Setting("impulse-db", "the bursts' power over the noise's, in dB")]
    public double ImpulseDb { get; init => field = Require.Between(value, -100, 200); } = 30;

    /// <summary>When the bursts come.</summary>
    [Setting("bursts", "when the bursts come")]
    public BurstTiming Bursts { get; init; } = BurstTiming.Fixed;

    /// <summary>How fast the second source moves from snapshot 400 to 440, in degrees per snapshot.</summary>
    [Setting("fast-speed", "degrees per snapshot in the fast stretch")]
    public double FastDegPerSnapshot { get; init => field = Require.Between(value, -1, 3); } = 0.25;

    /// <summary>The number of snapshots. The second source stops at snapshot 1000, where the paper's path ends.</summary>
    [Setting("snapshots", "the number of snapshots")]
    public int SnapshotCount { get; init => field = Require.AtLeast(value, 1); } = 1000;

    /// <inheritdoc/>
    public override Scene ToScene()
    {
        double power = Math.Pow(10, SnrDb / 10), burstPower = Math.Pow(10, ImpulseDb / 10), afterMove = 36 - 40 * FastDegPerSnapshot;
        var path = Trajectory.Through((0, Direction.FromBroadside(40)), (400, Direction.FromBroadside(36)),
            (440, Direction.FromBroadside(afterMove)), (1000, Direction.FromBroadside(afterMove - 7.5e-3 * 560)));
        return new()
        {
            Array = NarrowbandArray.Line(SensorCount),
            Sources = [new(Direction.FromBroadside(10), power), new(path, power)],
            SnapshotCount = SnapshotCount,
            Impulses = Bursts switch
            {
                BurstTiming.Fixed => ImpulsiveNoise.Fixed(burstPower, (301, 303), (424, 425), (726, 727)),
                BurstTiming.Random => ImpulsiveNoise.Random(burstPower),
                _ => null,
            },
        };
    }
}
