using Kbf.Research.Arrays;
using Kbf.Research.Scenes;

namespace Kbf.Research.Experiments;

/// <summary>A source of a <see cref="SweepScene"/>.</summary>
internal sealed record SweepSource
{
    [Setting("direction", "degrees from broadside for a line, otherwise of azimuth")]
    public double? Degrees { get; init; }

    [Setting("final-direction", "the direction that it reaches at the last snapshot, moving steadily")]
    public double? FinalDegrees { get; init; }

    [Setting("elevation", "degrees up from the xy plane; not for a line")]
    public double ElevationDeg { get; init; }

    [Setting("power-db", "its power at one sensor, in dB over 1")]
    public double PowerDb { get; init; }

    [Setting("spread", "standard deviation of a Gaussian scattering, in degrees")]
    public Angle Spread { get; init; }

    [Setting("memory", "b of a Gauss-Markov signal")]
    public double Memory { get; init; }

    public Source ToSource(bool isLine, int snapshotCount)
    {
        Require.That(!isLine || ElevationDeg == 0,
            "A line array cannot tell a source's elevation: give only its direction from broadside.");
        var start = At(Degrees ?? throw new InvalidInputException("Every source needs a 'direction'."));
        var path = FinalDegrees is { } end && snapshotCount > 1
            ? Trajectory.Through((1, start), (snapshotCount, At(end)))
            : Trajectory.Fixed(start);
        var scattering = Spread == default ? null : AngularDensity.Gaussian(Spread);
        return new(path, Math.Pow(10, PowerDb / 10)) { Memory = Memory, Scattering = scattering };

        Direction At(double degrees) => isLine ? Direction.FromBroadside(degrees) : Direction.FromAzimuth(degrees, ElevationDeg);
    }
}
