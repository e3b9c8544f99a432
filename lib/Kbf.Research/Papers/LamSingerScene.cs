using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Scenes;

namespace Kbf.Research.Papers;

/// <summary>
/// Lam and Singer's Sec. 6: a Gauss-Markov signal and a strong white interferer at a half-wavelength line whose phase reference
/// is its centre. Directions are u = sin θ. The algorithms are told the candidates, and nothing else.
/// </summary>
public sealed record LamSingerScene : ScenePreset
{
    /// <summary>N, the number of sensors.</summary>
    [Setting("sensors", "N, the number of sensors")]
    public int SensorCount { get; init => field = Require.Between(value, 2, ArrayGeometry.MaxSensors); } = 7;

    /// <summary>The number of snapshots.</summary>
    [Setting("snapshots", "the number of snapshots")]
    public int SnapshotCount { get; init => field = Require.AtLeast(value, 1); } = 300;

    /// <summary>The signal's true direction.</summary>
    [Setting("signal-sine", "the signal's direction, u = sin θ")]
    public double SignalSine { get; init => field = Require.Between(value, -1, 1); } = 0.09;

    /// <summary>σs², the signal's power.</summary>
    [Setting("signal-power", "the signal's power")]
    public double SignalPower { get; init => field = Require.NonNegative(value); } = 1;

    /// <summary>b, the signal's true memory. An algorithm has a setting of its own for the one that it presumes.</summary>
    [Setting("memory", "b, the signal's true memory")]
    public Complex Memory { get; init => field = CandidateSet.CheckedMemory(value); } = 0.5;

    /// <summary>The interferer's direction.</summary>
    [Setting("interferer-sine", "the interferer's direction, u = sin θ")]
    public double InterfererSine { get; init => field = Require.Between(value, -1, 1); } = -0.4;

    /// <summary>The interferer's power.</summary>
    [Setting("interferer-power", "the interferer's power")]
    public double InterfererPower { get; init => field = Require.NonNegative(value); } = 100;

    /// <summary>σw², the noise power at each sensor.</summary>
    [Setting("noise-power", "the noise power at each sensor")]
    public double NoisePower { get; init => field = Require.NonNegative(value); } = 0.1;

    /// <summary>The candidate directions.</summary>
    [Setting("candidate-sines", "the candidate directions, u = sin θ")]
    public IReadOnlyList<double> CandidateSines
    {
        get;
        init => field = [.. value.Select(u => Require.Between(u, -1, 1, "A candidate's sine"))];
    } = CandidateSet.PrintedSines;

    /// <inheritdoc/>
    public override Scene ToScene() => new()
    {
        Array = NarrowbandArray.Line(SensorCount).RelativeToCentre(),
        Sources =
        [
            new(Direction.FromSine(SignalSine), SignalPower) { Memory = Memory },
            new(Direction.FromSine(InterfererSine), InterfererPower),
        ],
        NoisePower = NoisePower,
        SnapshotCount = SnapshotCount,
        Toward = [.. CandidateSines.Select(Direction.FromSine)],
        IsNoisePowerKnown = false,
    };
}
