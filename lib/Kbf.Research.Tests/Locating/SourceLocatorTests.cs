using Kbf.Research.Arrays;
using Kbf.Research.Locating;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Locating;

public class SourceLocatorTests
{
    [Theory]
    [InlineData("closer than a beamwidth", 8, 400, 0.01, false, 10, 16)]
    [InlineData("coherent and close", 12, 200, 0.01, true, 10, 17)]
    [InlineData("fewer snapshots than sensors", 16, 5, 0.01, false, -30, 20)]
    [InlineData("one snapshot", 24, 1, 0.001, true, -12, 3)]
    [InlineData("no noise", 6, 50, 0, false, -40, 25)]
    public void Two_sources_are_counted_and_found_untuned(
        string kind, int sensors, int snapshots, double noise, bool coherent, double a, double b)
    {
        var array = NarrowbandArray.Line(sensors);
        var data = Draw(array, snapshots, noise, coherent, Direction.FromBroadside(a), Direction.FromBroadside(b));
        foreach (var location in new[] { new SourceLocator().Locate(array, data), new SourceLocator().Locate(array, data.Covariance()) })
        {
            Assert.True(location.Directions.Count == 2, $"{kind}: {location}");
            Assert.Equal([b, a], location.Directions.Select(direction => direction.Degrees), (x, y) => Math.Abs(x - y) < 0.5);
        }
    }

    [Fact]
    public void A_solid_array_gives_azimuth_and_elevation_below_the_horizon_too()
    {
        var cube = NarrowbandArray.InWavelengths(new(Enumerable.Range(0, 8).Select(i => 0.4 * new Point3(i & 1, i >> 1 & 1, i >> 2))));
        Direction[] truth = [Direction.FromAzimuth(300, -40), Direction.FromAzimuth(45, 20)];
        var found = new SourceLocator().Locate(cube, Draw(cube, 300, 0.01, coherent: false, truth)).Directions;
        Assert.Equal(truth.Reverse(), found, (x, y) => x.AngleTo(y).Degrees < 0.5);
    }

    [Fact]
    public void Noise_alone_has_no_source() =>
        Assert.Empty(new SourceLocator().Locate(NarrowbandArray.Line(8), Draw(NarrowbandArray.Line(8), 200, 1, coherent: false))
            .Directions);

    /// <summary>Each source is 6 dB above the one before.</summary>
    private static Snapshots Draw(NarrowbandArray array, int count, double noise, bool coherent, params Direction[] sources)
    {
        var random = new SeededRandom(1);
        return new(Matrix<Complex>.Build.DenseOfRowVectors(Enumerable.Range(0, count).Select(_ =>
        {
            var shared = Phasor();
            return sources.Select((source, k) => (k + 1) * (coherent ? shared : Phasor()) * array.Steering(source))
                .Aggregate(Vector<Complex>.Build.Dense(array.Count, _ => random.ComplexGaussian(noise)), (sum, wave) => sum + wave);
        }).ToArray()));

        Complex Phasor() => Complex.FromPolarCoordinates(1, random.Uniform(0, 2 * Math.PI));
    }
}
