using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Metrics;

namespace Kbf.Research.Tests.Beamforming;

/// <summary>The figures of docs/enhance.md: each test prints what it measured.</summary>
public class SpeechTargetTests
{
    private static void Reaches(double leastDb, SpeechScore score)
    {
        Assert.InRange(score.SinrDb, leastDb, 60);
        Assert.All(score.OctaveGainsDb, gain => Assert.InRange(gain, -8, 3));
    }

    [Fact]
    public void The_real_scene_reaches_its_targets()
    {
        var scene = SpeechScenes.TwoTalkers();
        var onlyToward = scene.Setup with { Nulls = [] };
        Assert.Equal(2.2, scene.InputDb, 0.05);
        Assert.Equal(4.1, scene.Score(new DelayAndSumEnhancer()).SinrDb, 0.05);
        Assert.All(["kfb", "lcmp"], name => Assert.InRange(scene.Score(EnhancerCatalog.Find(name, [])).OctaveGainsDb.Min(), -60, -15));
        Reaches(6.5, scene.Score(new PerBinEnhancer(new SpeechKalman())));
        Reaches(13.5, scene.Score(new MaskEnhancer()));
        Reaches(11.5, scene.Score(new MaskEnhancer(), onlyToward));
        Reaches(11.5, scene.Score(new MaskEnhancer(), onlyToward.Located(scene.Mix)));
        Reaches(10, scene.Score(new OnlineEnhancer()));
    }

    [Theory]
    [InlineData("office")]
    [InlineData("circle")]
    [InlineData("tetrahedron")]
    [InlineData("pair")]
    public void The_masked_methods_help_in_other_rooms_and_geometries(string name)
    {
        var scene = name switch
        {
            "office" => SpeechScenes.Office(),
            "circle" => SpeechScenes.Simulated(ArrayGeometry.Circle(6, 0.045), 0.6, Direction.FromAzimuth(200), Direction.FromAzimuth(100)),
            "pair" => SpeechScenes.Simulated(ArrayGeometry.Line(2, 0.1), 0.2, Direction.FromBroadside(-30), Direction.FromBroadside(25)),
            _ => SpeechScenes.Simulated(new([new(0, 0), new(0.07, 0), new(0.03, 0.06), new(0.03, 0.02, 0.06)]), 0.35,
                Direction.FromAzimuth(40, 20), Direction.FromAzimuth(300, -10)),
        };
        var plain = scene.Score(new DelayAndSumEnhancer()).SinrDb;
        scene.Score(new PerBinEnhancer(new SpeechKalman()));
        Reaches(plain + 5, scene.Score(new MaskEnhancer()));
        Reaches(plain + 5, scene.Score(new MaskEnhancer(), (scene.Setup with { Nulls = [] }).Located(scene.Mix)));
        Reaches(plain + 2, scene.Score(new OnlineEnhancer()));
    }

    [Fact]
    public void A_tracked_beam_is_within_2_dB_of_one_steered_by_the_truth()
    {
        var scene = SpeechScenes.Crossing();
        var start = new SpeechSetup(scene.Setup.Geometry) { Toward = scene.Setup.Toward, Nulls = scene.Setup.Nulls };
        var tracked = start.Tracked(scene.Mix);
        foreach (var method in new Enhancer[] { new PerBinEnhancer(SpeechKalman.Dynamic), new OnlineEnhancer() })
        {
            var (truth, followed, still) = (scene.Score(method), scene.Score(method, tracked), scene.Score(method, start));
            Assert.InRange(followed.SinrDb, Math.Max(truth.SinrDb - 2, scene.InputDb + 2), 60);
            Assert.InRange(followed.OctaveGainsDb.Min(), Math.Max(truth.OctaveGainsDb.Min() - 2, still.OctaveGainsDb.Min()), 3);
        }
    }
}
