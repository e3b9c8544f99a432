using System.Text.Json;
using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Locating;
using Kbf.Research.Metrics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Locating;

public class FinderRecordingTests
{
    [Fact]
    public void Bartlett_finds_the_three_brightest_sources_in_a_radio_telescopes_sky()
    {
        using var set = JsonDocument.Parse(File.ReadAllText(Repository.RealData("lofar-rs509/set.json")));
        var positions = set.RootElement.GetProperty("positions_m").Deserialize<double[][]>().Select(p => new Point3(p[0], p[1], p[2]));
        var array = new ArrayGeometry(positions).AtFrequency(68_359_375, ArrayGeometry.SpeedOfLight);
        var found = new Bartlett().Find(array, Npy.Read(Repository.RealData("lofar-rs509/covariance_x.npy")).ToMatrix(), 3);
        Direction[] sky = [Direction.FromAzimuth(150, 69), Direction.FromAzimuth(154, 32.7), Direction.FromAzimuth(352.4, 35.2)];
        Assert.True(found.IsResolved, found.ToString());
        Assert.All(DirectionErrors.Match(found.Directions, sky), pair => Assert.InRange(pair.Error.Degrees, 0, 2));
        Assert.Contains("channel 47", found.Notes[0]);
    }

    [Fact]
    public void One_radar_snapshot_shows_both_reflectors_to_the_whole_array_and_one_to_ten_sensors()
    {
        var recording = DataFile.Read(Repository.RealData("radar-ula86/realData_demo.mat"), "bv_final").ToMatrix();
        var data = new Dataset(new(recording), new(NarrowbandArray.Line(86)) { SourceCount = 2 });
        DirectionFinder[] finders = [new Bartlett(), new Music { SubarraySize = 16 }, new RootMusic { SubarraySize = 43 }];
        Assert.All(finders, finder => Assert.Collection(
            finder.Find(data).Directions, first => Assert.Equal(0, first.Degrees, 0.5), second => Assert.Equal(7, second.Degrees, 0.5)));

        var small = new Bartlett().Find(new(new(recording.SubMatrix(0, 1, 0, 10)), data.Setup with { Array = NarrowbandArray.Line(10) }));
        Assert.Equal(3.3, Assert.Single(small.Directions).Degrees, 0.1);
    }

    [Theory]
    [InlineData("range_bin_107.npy", new[] { 2.4 }, new[] { 2.4 })]
    [InlineData("range_bin_60.npy", new[] { -13.3, 6.6 }, new[] { -12.5, 6.5 })]
    public void Radar_returns_agree_with_an_independent_estimate(string file, double[] bartlett, double[] music)
    {
        var covariance = new Snapshots(Npy.Read(Repository.RealData($"radar-ula8/{file}")).ToMatrix().Transpose()).Covariance();
        foreach (var (finder, expected) in new (DirectionFinder, double[])[] { (new Bartlett(), bartlett), (new Music(), music) })
        {
            var found = finder.Find(NarrowbandArray.Line(8), covariance, expected.Length);
            Assert.Equal(expected, found.Directions.Select(direction => Math.Round(direction.Degrees, 1)));
        }
    }
}
