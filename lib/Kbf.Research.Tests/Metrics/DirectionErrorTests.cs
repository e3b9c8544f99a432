using Kbf.Research.Arrays;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using MathNet.Numerics;

namespace Kbf.Research.Tests.Metrics;

public class DirectionErrorTests
{
    [Fact]
    public void Azimuths_are_matched_the_short_way_round()
    {
        var matched = DirectionErrors.Match(
            [Direction.FromAzimuth(359), Direction.FromAzimuth(170)], [Direction.FromAzimuth(175), Direction.FromAzimuth(2)]);
        Assert.Equal([3, 5], matched.Select(pair => Math.Round(pair.Error.Degrees, 9)));
    }

    [Fact]
    public void No_other_assignment_has_a_smaller_squared_error()
    {
        var random = new SeededRandom(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var truth = Generate.Map(new int[random.Between(1, 5)], _ =>
                Direction.FromAzimuth(random.Uniform(0, 360), random.Uniform(-60, 60)));
            var found = Generate.Map(new int[random.Between(1, truth.Length)], _ => Direction.FromAzimuth(random.Uniform(0, 360)));
            Assert.Equal(Least(found, truth), DirectionErrors.Match(found, truth).Sum(pair => Math.Pow(pair.Error.Degrees, 2)), 1e-6);
        }

        static double Least(Direction[] found, Direction[] free) => found.Length == 0 ? 0
            : free.Min(taken => Math.Pow(found[0].AngleTo(taken).Degrees, 2) + Least(found[1..], [.. free.Where(d => d != taken)]));
    }
}
