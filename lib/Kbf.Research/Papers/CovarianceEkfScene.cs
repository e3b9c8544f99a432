using Kbf.Research.Arrays;
using Kbf.Research.Scenes;

namespace Kbf.Research.Papers;

/// <summary>
/// The scenes of the covariance-error paper; by default that of Fig. 2. One or two sources go steadily from one angle to another,
/// and stand still within each block, so that a block has one true direction.
/// </summary>
public sealed record CovarianceEkfScene : ScenePreset
{
    /// <summary>The sensors of the half-wavelength line.</summary>
    [Setting("sensors", "sensors of the half-wavelength line")]
    public int SensorCount { get; init => field = Require.Between(value, 2, ArrayGeometry.MaxSensors); } = 7;

    /// <summary>The snapshots in a block.</summary>
    [Setting("block", "snapshots in a block")]
    public int BlockLength { get; init => field = Require.Between(value, 1, 40_000); } = 500;

    /// <summary>The number of blocks, which the paper leaves open.</summary>
    [Setting("blocks", "number of blocks")]
    public int BlockCount { get; init => field = Require.Between(value, 2, 40_000); } = 100;

    /// <summary>The first source's power over the noise, in dB.</summary>
    [Setting("snr", "the first source's power over the noise, dB")]
    public double SnrDb { get; init => field = Require.Finite(value); } = -3;

    /// <summary>The first source's angle from broadside in the first block.</summary>
    [Setting("from", "the first source's angle in the first block, degrees")]
    public double FromDeg { get; init => field = Require.Between(value, -90, 90); } = 10;

    /// <summary>Its angle in the last block.</summary>
    [Setting("to", "its angle in the last block, degrees")]
    public double ToDeg { get; init => field = Require.Between(value, -90, 90); } = -10;

    /// <summary>A second source's angle in the first block; null for none.</summary>
    [Setting("second-from", "a second source's angle in the first block, degrees; auto is none")]
    public double? SecondFromDeg { get; init; }

    /// <summary>Its angle in the last block; by default it stands still.</summary>
    [Setting("second-to", "its angle in the last block, degrees; auto stands still")]
    public double? SecondToDeg { get; init; }

    /// <summary>The second source's power over the first's, in dB.</summary>
    [Setting("second-level-db", "its power over the first source's, dB")]
    public double SecondLevelDb { get; init => field = Require.Finite(value); }

    /// <summary>Whether the algorithms are told of one source only, as in Fig. 1.</summary>
    [Setting("model-one", "tell the algorithms of one source only")]
    public bool ModelsOneSource { get; init; }

    /// <summary>How far each first guess is from its source; null gives none, so that a tracker starts from root-MUSIC.</summary>
    [Setting("guess-error", "how far each first guess is off, degrees; auto gives no guess")]
    public double? GuessErrorDeg { get; init; } = 0;

    /// <summary>A channel, counted from 1, that gives its noise alone.</summary>
    [Setting("dead-sensor", "a channel that gives its noise alone; auto is none")]
    public int? DeadSensor { get; init; }

    /// <summary>The span of snapshots after the first few blocks, for <see cref="Metrics.Metric.AveragedOver"/>.</summary>
    public (int First, int Last) After(int blocks) => (blocks * BlockLength + 1, BlockCount * BlockLength);

    /// <inheritdoc/>
    public override Scene ToScene()
    {
        Source[] sources = SecondFromDeg is { } second
            ? [Moving(FromDeg, ToDeg, SnrDb), Moving(second, SecondToDeg ?? second, SnrDb + SecondLevelDb)]
            : [Moving(FromDeg, ToDeg, SnrDb)];
        var modelled = sources[..(ModelsOneSource ? 1 : sources.Length)];
        return new()
        {
            Array = NarrowbandArray.Line(SensorCount),
            Sources = sources,
            SnapshotCount = BlockCount * BlockLength,
            PresumedSourceCount = modelled.Length,
            Toward = GuessErrorDeg is { } error ? [.. modelled.Select(source => source.Path.At(1).Turned(Angle.FromDegrees(error)))] : [],
            Faults = DeadSensor is { } channel ? [SensorFault.Dead(channel)] : [],
        };
    }

    private Source Moving(double fromDeg, double toDeg, double powerDb) => new(
        fromDeg == toDeg
            ? Trajectory.Fixed(Direction.FromBroadside(fromDeg))
            : Trajectory.Of(snapshot =>
                Direction.FromBroadside(double.Lerp(fromDeg, toDeg, (snapshot - 1) / BlockLength / (BlockCount - 1.0)))),
        Math.Pow(10, powerDb / 10));
}
