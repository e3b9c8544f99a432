using Kbf.Research.Files;
using Kbf.Research.Signals;

namespace Kbf.Cli.Tests;

public sealed class ConvertTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public ConvertTests() => Wav.Write(folder["in.wav"], new Audio(8000, [0.5, -1, 0], [0.25, 0, 0.125]), WavEncoding.Pcm16Bit);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("out.npy")]
    [InlineData("out.csv")]
    [InlineData("out.tsv")]
    [InlineData("out.mat")]
    public void Audio_becomes_frames_by_channels_at_full_scale_1(string name)
    {
        Assert.Contains("3 × 2 float64, 8000", Tool.Run("convert", folder["in.wav"], folder[name]).Succeeded().Output);
        var array = DataFile.Read(folder[name], "data");
        Assert.Equal([3, 2], array.Shape);
        Assert.Equal([0.5, 0.25, -1, 0, 0, 0.125], array.ToRealArray());
    }

    [Fact]
    public void Several_files_are_joined_and_channels_chosen()
    {
        Tool.Run("convert", folder["in.wav"], folder["in.wav"], folder["out.csv"], "--channels", "4,1").Succeeded();
        Assert.Equal("0.25,0.5\n0,-1\n0.125,0\n", File.ReadAllText(folder["out.csv"]));
    }

    [Fact]
    public void Several_variables_are_listed_until_one_is_chosen()
    {
        Mat.Write(folder["two.mat"], ("x", new([1.0, 2], 1, 2)), ("fs", new([8000.0])));
        Tool.Run("convert", folder["two.mat"], folder["out.npy"]).Refused("x (1 × 2 real)", "fs", "--variable");
        Assert.False(File.Exists(folder["out.npy"]));
        Tool.Run("convert", folder["two.mat"], folder["out.npy"], "--variable", "x").Succeeded();
        Assert.Equal([1, 2], Npy.Read(folder["out.npy"]).Shape);
    }

    [Fact]
    public void A_recording_cut_mid_write_is_converted_with_a_warning_and_one_cut_in_its_header_is_refused()
    {
        var bytes = File.ReadAllBytes(folder["in.wav"]);
        File.WriteAllBytes(folder["cut.wav"], bytes[..^3]);
        Assert.Contains("warning:", Tool.Run("convert", folder["cut.wav"], folder["out.npy"]).Succeeded().Error);
        File.WriteAllBytes(folder["cut.wav"], bytes[..30]);
        Tool.Run("convert", folder["cut.wav"], folder["out.npy"]).Refused("cut.wav", "cut off");
        Assert.Equal([2, 2], Npy.Read(folder["out.npy"]).Shape);
    }

    [Fact]
    public void An_input_is_not_overwritten_under_any_name()
    {
        File.WriteAllText(folder["x.csv"], "1;2\n");
        File.CreateSymbolicLink(folder["link.csv"], folder["x.csv"]);
        Directory.CreateSymbolicLink(folder["here"], folder.Root);
        Shell.Run(Repository.Program("ln"), [folder["x.csv"], folder["hard.csv"]]).Succeeded();
        foreach (var name in new[] { "x.csv", "link.csv", "here/x.csv", "hard.csv" })
        {
            Tool.Run("convert", folder["x.csv"], folder[name]).Refused("never overwritten");
            Tool.Run("convert", folder[name], folder["x.csv"]).Refused("never overwritten");
        }
        Tool.Run("convert", folder["in.wav"], folder["x.csv"], "--array", folder["x.csv"]).Refused("never overwritten");
        Assert.Equal("1;2\n", File.ReadAllText(folder["x.csv"]));
    }

    [Fact]
    public void Bad_usage_names_its_cause()
    {
        File.WriteAllText(folder["empty.wav"], "");
        Tool.Run("convert", folder["none.wav"], folder["o.npy"]).Refused("none.wav", "does not exist");
        Tool.Run("convert", folder["empty.wav"], folder["o.npy"]).Refused("empty.wav is empty");
        Tool.Run("convert", folder.Root, folder["o.npy"]).Refused("folder");
        Tool.Run("convert", folder["in.wav"]).Refused("output");
        Tool.Run("convert", folder["in.wav"], folder["o.xyz"]).Refused(".npy");
        Tool.Run("convert", folder["in.wav"], folder["o.npy"], "--chanels", "1").Refused("--chanels");
        Tool.Run("convert", folder["in.wav"], folder["o.npy"], "--channels", "3").Refused("no channel 3");
        Tool.Run("convert", folder["in.wav"], folder["o.npy"], "--speed", "343,5").Refused("--speed");
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }
}
