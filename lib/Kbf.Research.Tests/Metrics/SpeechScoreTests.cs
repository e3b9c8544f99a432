using Kbf.Research.Metrics;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Metrics;

public class SpeechScoreTests
{
    private static readonly Audio Image = Samples.Noise(320_000, 2);

    [Fact]
    public void A_filtered_talker_counts_as_signal_and_noise_as_error()
    {
        var filtered = Image.Select(2).Convolved(new(16000, [0, 0, 0.3])).Plus(Image.Select(1).Scaled(0.4));
        var score = SpeechScore.Of(filtered.Plus(Samples.Noise(320_000, seed: 2).Scaled(0.05)), Image);
        Assert.Equal(20, score.SinrDb, 0.2);
        Assert.All(score.OctaveGainsDb, gain => Assert.Equal(-6.02, gain, 0.2));
    }

    [Fact]
    public void What_cannot_be_scored_is_refused()
    {
        Assert.Contains("output is silent", Refusal(Image.WithLength(9000).Scaled(0)));
        Assert.Contains("too few", Refusal(Image.WithLength(3000)));

        static string Refusal(Audio output) => BadInput.Message(() => SpeechScore.Of(output, Image));
    }
}
