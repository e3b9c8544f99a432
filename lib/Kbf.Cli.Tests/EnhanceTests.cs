using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Files;
using Kbf.Research.Metrics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Cli.Tests;

public sealed class EnhanceTests : IDisposable
{
    private static readonly ArrayGeometry Microphones = ArrayGeometry.Line(4, 0.05).Moved(new(3, 2, 1.4));
    private static readonly Audio Talker = Heard("a", 25).WithRms(0.05);
    private static readonly Audio Mix = Talker.Plus(Heard("b", -40).WithRms(0.03));

    private readonly TemporaryFolder folder = new();

    public EnhanceTests() => Wav.Write(folder["mix.wav"], Mix, WavEncoding.Pcm16Bit);

    public void Dispose() => folder.Dispose();

    private static Audio Heard(string name, double degrees) => new Room { T60Seconds = 0.2 }.Image(
        Wav.Read(Repository.PathOf($"data/speech/talker-{name}.wav")).Between(0, 4),
        Microphones.Centre + 1.2 * Microphones.UnitVector(Direction.FromBroadside(degrees)), Microphones);

    private Outcome Enhance(string options, string input = "mix.wav", string array = "ula:4:0.05") => Tool.Run(
    [
        "enhance", folder[input], "--array", array, "--out", folder["out.wav"],
        .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
    ]);

    [Theory]
    [InlineData("--toward 25 --null -40", "aliases above 3430 Hz")]
    [InlineData("--toward 25", "Suppressing what else stands out, at -")]
    [InlineData("", "taking the strongest talker, at 2")]
    [InlineData("--toward 25 --null -40 --online", "latency is 128 ms")]
    [InlineData("--toward 25 --track", "Following a talker")]
    [InlineData("--toward 25 --null -40 --track --tracker covariance-velocity", "only the beamformer is causal")]
    [InlineData("--toward 25 --null -40 --algorithm static-kalman --set frame=512 --set null-variance=0.02", "aliases")]
    public void The_talker_is_lifted_and_the_user_is_told(string options, string note)
    {
        Assert.Contains(note, Enhance(options).Succeeded().Error);
        var output = Wav.Read(folder["out.wav"]);
        Assert.Equal((1, 16000, Mix.FrameCount), (output.ChannelCount, output.RateHz, output.FrameCount));
        Assert.InRange(SpeechScore.Of(output, Talker).SinrDb, SpeechScore.Of(Mix, Talker).SinrDb + 2, 60);
    }

    [Fact]
    public void An_azimuth_stays_an_azimuth_when_a_dead_microphone_leaves_a_line()
    {
        Wav.Write(folder["three.wav"], new Audio(Mix.RateHz, Mix.Channel(1), Mix.Channel(2), new double[Mix.FrameCount]));
        Enhance("--toward 200 --algorithm delay-and-sum", "three.wav", "uca:3:0.05").Succeeded();
        var pair = new SpeechSetup(ArrayGeometry.Circle(3, 0.05).Select([1, 2])) { Toward = [Direction.FromAzimuth(200)] };
        Close.To(new DelayAndSumEnhancer().Enhance(Mix.Select(1, 2), pair).Channel(1), Wav.Read(folder["out.wav"]).Channel(1), 1e-5);
    }

    [Fact]
    public void A_recording_larger_than_the_heap_is_enhanced_and_located()
    {
        // Four minutes of four channels are 123 MB as doubles, and eight times that as a spectrogram.
        var repeated = Enumerable.Range(1, 4).Select(m => Enumerable.Repeat(Mix.Channel(m), 60).SelectMany(samples => samples).ToArray());
        Wav.Write(folder["long.wav"], new Audio(Mix.RateHz, [.. repeated]), WavEncoding.Pcm16Bit);
        Dictionary<string, string> heapOf96Megabytes = new() { ["DOTNET_GCHeapHardLimit"] = "0x6000000" };
        string[] input = [folder["long.wav"], "--array", "ula:4:0.05"];
        Shell.Run("dotnet", [Tool.Program, "enhance", .. input, "--toward", "25", "--out", folder["out.wav"]], null, heapOf96Megabytes)
            .Succeeded();
        Assert.Equal(60 * Mix.FrameCount, Wav.Read(folder["out.wav"]).FrameCount);
        Assert.Contains("broadside", Shell.Run("dotnet", [Tool.Program, "locate", .. input], null, heapOf96Megabytes).Succeeded().Output);
    }

    [Theory]
    [InlineData("--toward 25 --tracker past", "--track")]
    [InlineData("--toward 25 --track --tracker kfb", "beamformer")]
    [InlineData("--toward 10 --null 10", "identical")]
    [InlineData("--toward 0 --null 20 --null 40 --null 60 --null 80", "at most 4")]
    [InlineData("--toward 120", "behind")]
    [InlineData("--algorithm nonesuch", "static-kalman")]
    [InlineData("--set frame=1000", "power of two")]
    [InlineData("--toward 0 --set hop=1500", "hop")]
    [InlineData("--algorithm kfb --set gamma=2", "gamma=2")]
    [InlineData("--algorithm kfb --set nonesuch=2", "input-rms")]
    [InlineData("--toward 0 --algorithm kfb --set gamma=1", "initial-variance")]
    [InlineData("--algorithm masks --track", "cannot follow")]
    [InlineData("--algorithm kfb --online", "--online")]
    [InlineData("--toward 0 --channels 2", "2")]
    public void Bad_options_are_refused_and_destroy_nothing(string options, string cause)
    {
        File.WriteAllText(folder["out.wav"], "earlier");
        Enhance(options).Refused(cause);
        Assert.Equal("earlier", File.ReadAllText(folder["out.wav"]));
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }

    [Fact]
    public void Bad_files_are_refused_and_leave_no_output()
    {
        File.WriteAllBytes(folder["empty.wav"], []);
        File.WriteAllBytes(folder["cut.wav"], File.ReadAllBytes(folder["mix.wav"])[..30]);
        Wav.Write(folder["nan.wav"], Mix);
        File.WriteAllBytes(folder["nan.wav"], [.. File.ReadAllBytes(folder["nan.wav"])[..^4], .. BitConverter.GetBytes(float.NaN)]);
        Assert.All(["missing.wav", "empty.wav", "cut.wav"], name => Enhance("--toward 0", name).Refused(name));
        Enhance("--toward 0", "nan.wav").Refused("64000", "channel 4");
        Enhance("--toward 0", array: "ula:6:0.05").Refused("4", "6", "--channels");
        Tool.Run("enhance", folder["mix.wav"], "--array", "ula:4:0.05", "--out", folder["mix.wav"]).Refused("never overwritten");
        Assert.Equal(4, Directory.GetFiles(folder.Root).Length);
    }

    [Fact]
    public void The_command_gives_what_the_library_gives()
    {
        Enhance("--toward 25 --null -40 --algorithm kfb").Succeeded();
        var setup = new SpeechSetup(Microphones) { Toward = [Direction.FromBroadside(25)], Nulls = [Direction.FromBroadside(-40)] };
        var expected = new PerBinEnhancer(new Kfb()).Enhance(Wav.Read(folder["mix.wav"]), setup);
        Close.To(expected.Channel(1), Wav.Read(folder["out.wav"]).Channel(1), 1e-3);
    }

    [Fact]
    public void A_dead_first_microphone_does_not_silence_the_output()
    {
        Wav.Write(folder["dead.wav"], new(16000, new double[Mix.FrameCount], Mix.Channel(2), Mix.Channel(3), Mix.Channel(4)));
        Assert.Contains("warning", Enhance("--toward 25 --null -40", "dead.wav").Succeeded().Error);
        Assert.InRange(SpeechScore.Of(Wav.Read(folder["out.wav"]), Talker).SinrDb, 10, 60);
    }

    [Fact]
    public void A_silent_file_gives_a_silent_one()
    {
        Wav.Write(folder["silent.wav"], Mix.Scaled(0));
        Enhance("--toward 25", "silent.wav").Succeeded();
        Assert.Equal(new double[Mix.FrameCount], Wav.Read(folder["out.wav"]).Channel(1));
        Enhance("", "silent.wav").Refused("--toward");
    }

    [Fact]
    public void Help_lists_every_method_and_key()
    {
        var help = Tool.Run("enhance", "--help").Succeeded().Output;
        Assert.All(EnhancerCatalog.All, entry => Assert.Contains($"  {entry.Name}: ", help));
        Assert.All(["block-seconds=10", "gamma=0.9", "input-rms=0.45", "lookahead=0"], key => Assert.Contains(key, help));
    }
}
