using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Files;
using Kbf.Research.Metrics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Beamforming;

internal sealed record SpeechScene(Audio Mix, Audio Talker, SpeechSetup Setup)
{
    private readonly Lazy<SpeechScorer> scorer = new(() => new(Talker));

    public double InputDb => scorer.Value.Score(Mix).SinrDb;

    public SpeechScore Score(Enhancer enhancer, SpeechSetup setup = null)
    {
        var score = scorer.Value.Score(enhancer.Enhance(Mix, setup ?? Setup));
        TestContext.Current.TestOutputHelper?.WriteLine($"{enhancer.Name}: {score}; input {InputDb:0.0} dB");
        return score;
    }
}

/// <summary>Scenes with a talker, an equally loud interferer and some noise.</summary>
internal static class SpeechScenes
{
    private static readonly Point3 Centre = new(3, 2.1, 1.3);

    /// <summary>Dietzen, Doclo, Moonen and van Waterschoot's scene: measured responses at T60 0.61 s, with babble.</summary>
    public static SpeechScene TwoTalkers()
    {
        var talker = Read("ula5-speech/x1.wav");
        var mix = talker.Plus(Read("ula5-speech/x2.wav")).Plus(Read("ula5-speech/v_SNR_0dB.wav").Scaled(0.1));
        return new(mix, talker, Told(ArrayGeometry.Line(5, 0.08), 0, -60));
    }

    /// <summary>Real speech through Pezzoli and others' responses of an office, from the nominal directions.</summary>
    public static SpeechScene Office()
    {
        static Audio Heard(string speech, int source)
        {
            var response = Read($"ula32-rir/rir_source_{source}.wav");
            var centred = Enumerable.Range(13, 8).Select(response.Channel).Select(taps => (Taps: taps, Offset: taps[^2400..].Average()))
                .Select(channel => Array.ConvertAll(channel.Taps, tap => tap - channel.Offset));
            return Read($"speech/{speech}.wav").Convolved(new Audio(48000, [.. centred]).Resampled(16000)).WithLength(150_000);
        }
        return Mixed(Heard("talker-b-cards", 8), Heard("talker-a-librivox", 1), Told(ArrayGeometry.Line(8, 0.03), -2, -49));
    }

    /// <summary>The project's own talkers in a simulated room, 1.5 m from the array.</summary>
    public static SpeechScene Simulated(ArrayGeometry array, double t60, Direction talker, Direction interferer, double seconds = 10)
    {
        var (room, placed) = (new Room { T60Seconds = t60 }, array.RelativeToCentre().Moved(Centre));
        Audio Heard(string name, Direction from) =>
            room.Image(Own(name).Between(0, seconds), Centre + 1.5 * array.UnitVector(from), placed);
        return Mixed(Heard("a", talker), Heard("b", interferer), new(array) { Toward = [talker], Nulls = [interferer] });
    }

    /// <summary>A talker who crosses 60° in ten seconds at T60 0.3 s. The setup has the true course.</summary>
    public static SpeechScene Crossing()
    {
        static Direction Course(double seconds) => Direction.FromBroadside(40 - 6 * seconds);
        var (array, interferer) = (ArrayGeometry.Line(5, 0.05), Direction.FromBroadside(-55));
        var (room, placed) = (new Room { T60Seconds = 0.3 }, array.RelativeToCentre().Moved(Centre));
        return Mixed(
            room.Image(Own("a"), seconds => Centre + 1.5 * array.UnitVector(Course(seconds)), placed),
            room.Image(Own("b"), Centre + 1.5 * array.UnitVector(interferer), placed),
            new SpeechSetup(array).Following(Course, _ => interferer));
    }

    private static SpeechSetup Told(ArrayGeometry line, double talkerDeg, double interfererDeg) =>
        new(line) { Toward = [Direction.FromBroadside(talkerDeg)], Nulls = [Direction.FromBroadside(interfererDeg)] };

    private static SpeechScene Mixed(Audio talker, Audio interferer, SpeechSetup setup)
    {
        var noise = Samples.Noise(talker.FrameCount, talker.ChannelCount, seed: 7).WithRms(0.001);
        return new(talker.WithRms(0.05).Plus(interferer.WithRms(0.05)).Plus(noise), talker.WithRms(0.05), setup);
    }

    private static Audio Own(string name) => Wav.Read(Repository.PathOf($"data/speech/talker-{name}.wav"));

    private static Audio Read(string name) => Wav.Read(Repository.RealData(name));
}
