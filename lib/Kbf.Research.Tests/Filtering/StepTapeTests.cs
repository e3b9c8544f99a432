using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Filtering;

public class StepTapeTests
{
    [Fact]
    public void Values_of_any_length_come_back_also_after_a_rewind()
    {
        var (random, tape) = (new SeededRandom(1), new StepTape());
        for (var round = 0; round < 4; round++)
        {
            tape.Rewind();
            var puts = Enumerable.Range(0, 60).Select(_ =>
            {
                var values = new double[random.Between(0, 1 << random.Between(0, 14))];
                random.FillGaussian(values);
                var place = tape.FromHere();
                tape.Put(values);
                return (Place: place, Values: values);
            }).ToArray();

            var inTurn = puts[0].Place;
            foreach (var (place, values) in puts)
            {
                var alone = place;
                Assert.Equal(values, inTurn.Reals(values.Length));
                Assert.Equal(values, alone.Reals(values.Length));
            }
        }
    }
}
