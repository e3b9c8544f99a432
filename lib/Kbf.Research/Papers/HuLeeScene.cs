using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Scenes;

namespace Kbf.Research.Papers;

/// <summary>A scattered source and a scattered interferer at a half-wavelength line in unit noise, with the look direction wrong.</summary>
public sealed record HuLeeScene : ScenePreset
{
    /// <summary>M.</summary>
    [Setting("sensors", "M, the number of sensors")]
    public int SensorCount { get; init => field = Require.Between(value, 2, ArrayGeometry.MaxSensors); } = 10;

    /// <summary>N, the training size.</summary>
    [Setting("snapshots", "N, the training size")]
    public int SnapshotCount { get; init => field = Require.AtLeast(value, 1); } = 500;

    /// <summary>The desired source's power over the noise at one sensor.</summary>
    [Setting("snr", "signal-to-noise ratio at one sensor, dB")]
    public double SnrDb { get; init => field = Require.Between(value, -200, 200); }

    /// <summary>The interferer's power over the noise at one sensor.</summary>
    [Setting("inr", "interference-to-noise ratio at one sensor, dB")]
    public double InrDb { get; init => field = Require.Between(value, -200, 200); } = 30;

    /// <summary>The desired source's true centre, in degrees from broadside.</summary>
    [Setting("source", "the source's centre, degrees from broadside")]
    public double SourceDeg { get; init => field = Require.Between(value, -90, 90); } = -5;

    /// <summary>The centre that the beamformers are told, in degrees from broadside.</summary>
    [Setting("toward", "the presumed centre, degrees from broadside")]
    public double TowardDeg { get; init => field = Require.Between(value, -90, 90); }

    /// <summary>The interferer's centre, in degrees from broadside.</summary>
    [Setting("interferer", "the interferer's centre, degrees from broadside")]
    public double InterfererDeg { get; init => field = Require.Between(value, -90, 90); } = 45;

    /// <summary>The standard deviation of both sources' true density. Our choice; a beamformer presumes a spread of its own.</summary>
    [Setting("spread", "standard deviation of both sources' angular density, degrees")]
    public double SpreadDeg { get; init => field = Require.Between(value, 0, 90); } = 3;

    /// <summary>The shape of both sources' true density. Our choice.</summary>
    [Setting("shape", "shape of both sources' angular density")]
    public SpreadShape Shape { get; init; } = SpreadShape.Gaussian;

    /// <summary>A density of your own, in place of <see cref="Shape"/> and <see cref="SpreadDeg"/>.</summary>
    public AngularDensity? Density { get; init; }

    /// <summary>The standard deviation of the sensors' gains, drawn anew in each trial; 0.1 is 10%. The paper has none.</summary>
    [Setting("gain-error", "standard deviation of the sensors' gains; 0.1 is 10%")]
    public double GainError { get; init => field = Require.Between(value, 0, 1); }

    /// <inheritdoc/>
    public override Scene ToScene()
    {
        var density = Density ?? (SpreadDeg > 0 ? Shape.WithDeviation(SpreadDeg) : null);
        return new()
        {
            Array = NarrowbandArray.Line(SensorCount),
            Sources = [Scattered(SourceDeg, SnrDb), Scattered(InterfererDeg, InrDb)],
            SnapshotCount = SnapshotCount,
            Toward = [Direction.FromBroadside(TowardDeg)],
            Faults = GainError > 0 ? [SensorFault.CalibrationErrors(GainError, default)] : [],
        };

        Source Scattered(double centreDeg, double powerDb) =>
            new(Direction.FromBroadside(centreDeg), Math.Pow(10, powerDb / 10)) { Scattering = density };
    }
}
