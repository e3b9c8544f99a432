using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Scenes;

namespace Kbf.Research.Experiments;

/// <summary>The general scene of a sweep's spec. Lengths are in wavelengths, and the phase reference is the array's centre.</summary>
internal sealed record SweepScene : ScenePreset
{
    public IReadOnlyList<SweepSource> Sources { get; init; } = [];

    public double[][]? Positions { get; init; }

    [Setting("array", "ula:COUNT:SPACINGw or uca:COUNT:RADIUSw")]
    public string? Array { get; init; }

    [Setting("snapshots", "the number of snapshots")]
    public int SnapshotCount { get; init; } = 500;

    [Setting("noise-power", "the noise power at each sensor")]
    public double NoisePower { get; init; } = 1;

    [Setting("noise-known", "whether the algorithms are told the noise power")]
    public bool IsNoisePowerKnown { get; init; } = true;

    [Setting("toward", "the presumed directions, in degrees")]
    public IReadOnlyList<double>? Toward { get; init; }

    [Setting("pointing-error", "degrees from the first source to the one presumed direction")]
    public Angle? PointingError { get; init; }

    [Setting("nulls", "the directions to suppress, in degrees")]
    public IReadOnlyList<double>? Nulls { get; init; }

    [Setting("gain-error", "standard deviation of the sensors' gains; 0.1 is 10%")]
    public double GainError { get; init; }

    [Setting("phase-error", "standard deviation of the sensors' phases, in degrees")]
    public Angle PhaseError { get; init; }

    [Setting("dead-sensor", "a channel that gives only noise")]
    public int? DeadSensor { get; init; }

    [Setting("impulse-probability", "the chance that a snapshot is hit by an impulse")]
    public double ImpulseProbability { get; init; }

    [Setting("impulse-db", "an impulse's power, in dB over 1")]
    public double ImpulseDb { get; init; } = 20;

    public override Scene ToScene()
    {
        Require.That(Toward is null || PointingError is null, "A scene can set toward or pointing-error, but not both.");
        var array = NarrowbandArray.InWavelengths(Geometry()).RelativeToCentre();
        var isLine = array.Geometry.IsLine;
        Source[] sources = [.. Sources.Select(source => source.ToSource(isLine, SnapshotCount))];
        List<SensorFault> faults = GainError != 0 || PhaseError != default ? [SensorFault.CalibrationErrors(GainError, PhaseError)] : [];
        if (DeadSensor is { } dead)
            faults.Add(SensorFault.Dead(Require.Between(dead, 1, array.Count, "dead-sensor")));
        return new()
        {
            Array = array,
            Sources = sources,
            SnapshotCount = SnapshotCount,
            NoisePower = NoisePower,
            IsNoisePowerKnown = IsNoisePowerKnown,
            Toward = PointingError is { } error ? [sources[0].Path.At(1).Turned(error)] : Directions(Toward),
            Nulls = Directions(Nulls),
            Faults = faults,
            Impulses = ImpulseProbability == 0 ? null : ImpulsiveNoise.Independent(Math.Pow(10, ImpulseDb / 10), ImpulseProbability),
        };

        Direction[] Directions(IReadOnlyList<double>? degrees) =>
            [.. (degrees ?? []).Select(angle => isLine ? Direction.FromBroadside(angle) : Direction.FromAzimuth(angle))];
    }

    private ArrayGeometry Geometry()
    {
        Require.That(Array is null != Positions is null,
            "A scene of your own needs either the setting 'array', such as ula:8:0.5w, or 'positions'.");
        if (Array is null)
            return new(Positions!.Select(p => new Point3(p[0], p[1], p.ElementAtOrDefault(2))));

        // Not a file, which could change without changing the spec.
        Require.That(Array.Split(':') is ["ula" or "uca", _, [.., 'w']],
            $"The array '{InputFile.Excerpt(Array)}' must be in wavelengths, as ula:8:0.5w or uca:8:0.6w. Or list 'positions'.");
        return ArrayDescription.Parse(Array, new()).Geometry;
    }
}
