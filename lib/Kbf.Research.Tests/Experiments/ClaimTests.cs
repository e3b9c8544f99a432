using Kbf.Research.Experiments;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Experiments;

public class ClaimTests
{
    private static readonly Criterion Positive = Criterion.AtLeast("gain (dB)", 0);

    [Theory]
    [InlineData(0.1, 2, Verdict.Holds)]
    [InlineData(-0.1, 2, Verdict.Conditional)]
    [InlineData(-2, 0.1, Verdict.Conditional)]
    [InlineData(-2, -0.1, Verdict.DoesNotHold)]
    public void The_whole_interval_decides(double low, double high, Verdict expected) =>
        Assert.Equal(expected, new Claim("p", "Fig. 1", "s", Positive, new Measurement((low + high) / 2, low, high, 10)).Verdict);

    [Fact]
    public void Mixed_cases_give_the_condition_and_the_worst_value()
    {
        var claim = new Claim("p", "Fig. 1", "s", Positive, Curve.Exact("c", [0, 10, 20], [3, 1, -4]).Cases("SNR {0} dB"));
        Assert.Equal((Verdict.Conditional, -4), (claim.Verdict, claim.Measured.Value));
        Assert.Equal("Holds for SNR 0 dB; SNR 10 dB. Fails for SNR 20 dB.", claim.Condition);
    }

    [Fact]
    public void NaN_decides_nothing() =>
        Assert.Throws<InvalidInputException>(() => new Claim("p", "Fig. 1", "s", Positive, Measurement.Exact(double.NaN)));
}
