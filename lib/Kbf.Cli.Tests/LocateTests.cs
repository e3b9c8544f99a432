using System.Text.Json;
using System.Text.RegularExpressions;
using Kbf.Research.Files;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Cli.Tests;

public sealed class LocateTests : IDisposable
{
    private static readonly string Talkers = Repository.PathOf("data/recordings/two-talkers.wav");
    private readonly TemporaryFolder folder = new();

    /// <summary>Six sensors × 200 snapshots of a wave that reaches the last channel first, from 20°.</summary>
    public LocateTests()
    {
        var random = new SeededRandom(1);
        var signal = Enumerable.Range(0, 200).Select(_ => random.ComplexGaussian()).ToArray();
        Npy.Write(folder["x.npy"], Matrix<Complex>.Build.Dense(6, 200, (m, t) =>
            signal[t] * Complex.FromPolarCoordinates(1, Math.PI * m * double.SinPi(20 / 180.0)) + random.ComplexGaussian(0.01)));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_angle_says_its_convention_and_is_positive_towards_the_last_channel()
    {
        var text = Tool.Run("locate", folder["x.npy"]).Succeeded();
        Assert.Contains("from broadside, positive towards the last channel", text.Output);
        Assert.Contains("6 rows are read as the sensors", text.Error);
        var json = Tool.Run("locate", folder["x.npy"], "--json").Succeeded().Output;
        Assert.Contains("broadside", JsonDocument.Parse(json).RootElement.GetProperty("convention").GetString());
        Assert.Equal(20, Assert.Single(LocateRealSetTests.Sources(json)).Degrees, 0.1);
    }

    /// <summary>Scripts depend on these names: add to them, but change none.</summary>
    [Theory]
    [InlineData("--sources=1", "sources.csv", "broadside_deg,level_db", "convention sources broadsideDeg levelDb method")]
    [InlineData("--track", "tracks.csv", "snapshot,source1_broadside_deg,source1_coasting",
        "convention sources broadsideDeg track snapshot coasting method")]
    public void The_JSON_and_the_CSV_have_the_promised_names(string option, string table, string columns, string keys)
    {
        var json = Tool.Run("locate", folder["x.npy"], option, "--json", "--out", folder["out"]).Succeeded().Output;
        Assert.Equal(keys.Split(' '), Regex.Matches(json, "\"(\\w+)\":").Select(key => key.Groups[1].Value).Distinct());
        Assert.Equal(columns, File.ReadLines(folder[$"out/{table}"]).First());
    }

    [Theory]
    [InlineData("bartlett")]
    [InlineData("capon")]
    [InlineData("music")]
    [InlineData("root-music")]
    [InlineData("esprit")]
    public void Each_finder_takes_snapshots_as_CSV_and_positions_in_metres(string algorithm)
    {
        Tool.Run("convert", folder["x.npy"], folder["x.csv"]).Succeeded();
        Assert.Equal(20,
            Located(folder["x.csv"], "--algorithm", algorithm, "--array", "ula:6:0.25", "--speed", "1500", "--frequency", "3e3"), 0.1);
    }

    [Fact]
    public void What_cannot_be_done_is_refused_with_its_limit()
    {
        Tool.Run("locate", folder["x.npy"], "--sources", "6").Refused("at most 5");
        Tool.Run("locate", folder["x.npy"], "--sources", "0").Refused("at least 1");
        Tool.Run("locate", folder["x.npy"], "--array", "ula:4:0.5w").Refused("6 channel", "4 positions", "--channels");
        Tool.Run("locate", folder["x.npy"], "--array", "ula:6:0.1").Refused("--frequency");
        Tool.Run("locate", folder["x.npy"], "--covariance").Refused("square");
        Tool.Run("locate", folder["x.npy"], "--algorithm", "srp-phat").Refused("bartlett");
        Tool.Run("locate", folder["x.npy"], "--track", "--toward", "-120", "--out", folder["o"]).Refused("front from back", "-60");
        Tool.Run("locate", Talkers).Refused("--array");
        Tool.Run("locate", Talkers, "--array", "uca:6:0.05", "--band", "9000:12000").Refused("8000 Hz");
        Tool.Run("locate", Talkers, "--array", "uca:6:0.05", "--band", "300-4000").Refused("300:4000");
        Wav.Write(folder["silent.wav"], new Audio(16000, new double[900], new double[900]));
        Tool.Run("locate", folder["silent.wav"], "--array", "ula:2:0.1").Refused("silent");
        Assert.False(Path.Exists(folder["o"]));
    }

    [Fact]
    public void A_singular_covariance_is_loaded_and_the_rank_is_named()
    {
        Npy.Write(folder["few.npy"], Npy.Read(folder["x.npy"]).ToMatrix().SubMatrix(0, 6, 0, 3));
        var outcome = Tool.Run("locate", folder["few.npy"], "--array", "ula:6:0.5w", "--algorithm", "capon", "--sources", "1", "--json");
        Assert.Contains("rank 3 of 6", outcome.Succeeded().Error);
        Assert.DoesNotContain("NaN", outcome.Output);
    }

    [Theory]
    [InlineData(0.0005)]
    [InlineData(0.1)]
    [InlineData(0.7)]
    public void Integer_audio_gives_the_same_direction_from_a_few_counts_to_heavy_clipping(double rms)
    {
        var (array, voice) =
            (Research.Arrays.ArrayGeometry.Line(5, 0.08).Moved(new(9.84, 10, 10)), Wav.Read(Repository.PathOf("data/speech/talker-b.wav")));
        var sound = Room.FreeField.Image(voice.Between(0, 2), new Research.Arrays.Point3(12, 10 + Math.Sqrt(12), 10), array);
        Wav.Write(folder["a.wav"], sound.WithRms(rms), WavEncoding.Pcm16Bit);
        var outcome = Tool.Run("locate", folder["a.wav"], "--array", "ula:5:0.08", "--json").Succeeded();
        Assert.Equal(30, Assert.Single(LocateRealSetTests.Sources(outcome.Output)).Degrees, 0.3);
        Assert.Contains("aliases above 2144 Hz", outcome.Error);
        Assert.Equal(rms > 0.5, outcome.Error.Contains("Clipped"));
    }

    [Fact]
    public async Task Tracks_come_as_CSV_and_as_a_page_that_numbers_the_channels_and_keeps_names_as_text()
    {
        var path = folder["<img src=x> & co.wav"];
        File.Copy(Talkers, path);
        var outcome = Tool.Run("locate", path, "--array", Path.ChangeExtension(Talkers, ".csv"), "--track", "--out", folder["out"])
            .Succeeded();
        Assert.Contains("Dead (constant, or 30 dB below the rest): channel 5", outcome.Error);
        Assert.Equal(outcome.Output, File.ReadAllText(folder["out/tracks.csv"]));
        Assert.StartsWith("time_s,source1_azimuth_deg,source1_elevation_deg,source2_azimuth_deg,", outcome.Output);
        var table = DataFile.Read(folder["out/tracks.csv"]).ToRealMatrix();
        Assert.Equal([60, 200, 60, 240], new[] { table[2, 0], table[2, 2], table[table.RowCount - 1, 0], table[table.RowCount - 1, 2] },
            (a, b) => Math.Abs(a - b) < 6);

        await using var browser = await Browser.Start();
        var page = await browser.Open(folder["out/locate.html"]);
        await page.WaitForSelectorAsync(".textpoint");
        Assert.Equal(["1", "2", "3", "4", "5", "6"], (await page.Locator(".textpoint").AllTextContentsAsync()).Order());
        Assert.Equal("Sources in <img src=x> & co.wav", await page.TextContentAsync("h1"));
        Assert.Equal(0, await page.Locator("main img").CountAsync());
    }

    private static double Located(params string[] arguments) =>
        Assert.Single(LocateRealSetTests.Sources(Tool.Run(["locate", "--json", .. arguments]).Succeeded().Output)).Degrees;
}
