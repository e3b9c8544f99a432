using Kbf.Research.Arrays;
using Kbf.Research.Experiments;
using Kbf.Research.Locating;
using Kbf.Research.Metrics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Metrics;

public class CramerRaoTests
{
    private static readonly Scene Pair = new()
    {
        Sources = [new(Direction.FromBroadside(10), 10), new(Direction.FromBroadside(40), 10)],
        SnapshotCount = 100,
    };

    [Fact]
    public void The_bounds_match_doatools_to_six_digits()
    {
        Assert.Equal([0.0460363, 0.0591831], Rounded(CramerRao.Stochastic(Pair)));
        Assert.Equal([0.0458039, 0.0588843], Rounded(CramerRao.Deterministic(Pair)));
        Assert.Equal([0.0460341, 0.0591803], Rounded(CramerRao.Uncorrelated(Pair)));

        static IEnumerable<double> Rounded(IEnumerable<Angle> bound) => bound.Select(angle => Math.Round(angle.Degrees, 7));
    }

    [Fact]
    public void A_line_bounds_the_angle_from_broadside_however_the_source_is_given()
    {
        // At 60° up and 60° of azimuth, a quarter of the unit vector lies along the line.
        var raised = CramerRao.Stochastic(Pair with { Sources = [new(Direction.FromAzimuth(60, 60), 10)] });
        Close.To(CramerRao.Stochastic(Pair with { Sources = [new(Direction.FromSine(0.25), 10)] })[0].Degrees, raised[0].Degrees);
    }

    [Fact]
    public void Root_music_attains_the_stochastic_bound() => Attains(Pair, new RootMusic(), 1000);

    [Fact]
    public void Music_attains_the_bound_on_the_azimuth_of_a_circle() => Attains(
        Pair with
        {
            Array = NarrowbandArray.InWavelengths(ArrayGeometry.Circle(6, 0.5)),
            Sources = [new(Direction.FromAzimuth(0, 30), 10)],
        },
        new Music { Elevation = Angle.FromDegrees(30) }, 200);

    [Fact]
    public void An_infinite_bound_is_a_message()
    {
        Scene[] hopeless =
        [
            Pair with { Sources = [Pair.Sources[0], Pair.Sources[0]] },
            Pair with { Sources = [new(Direction.FromBroadside(90), 1)] },
            Pair with { Sources = [new(Direction.FromAzimuth(180), 1)] },
        ];
        foreach (var scene in hopeless)
        {
            BadInput.Says("infinite", () => CramerRao.Stochastic(scene));
            BadInput.Says("infinite", () => CramerRao.Uncorrelated(scene));
        }
    }

    private static void Attains(Scene scene, DirectionFinder finder, int trials)
    {
        var bound = Math.Sqrt(CramerRao.Stochastic(scene).Average(angle => angle.Degrees * angle.Degrees));
        var rmse = MonteCarlo.Run(scene, [finder], Metric.DirectionRmse.AtEnd(), trials, seed: 1).All[0].Last;
        Assert.Equal(bound, rmse.Value, rmse.High - rmse.Low);
    }
}
