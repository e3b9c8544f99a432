using System.Text.Json;
using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Signals;

namespace Kbf.Cli.Tests;

/// <summary>
/// Other people's recordings, with the default settings, against their authors' truth. The tolerances come with the data.
/// </summary>
public class LocateRealSetTests(ITestOutputHelper log)
{
    [Theory]
    [InlineData("REC_y_targetSourceOnly.wav", new[] { 0.0 })]
    [InlineData("REC_y_SNR_25dB.wav", new[] { 0.0, -45 })]
    [InlineData("x1.wav", new[] { 0.0 })]
    [InlineData("x2.wav", new[] { -60.0 })]
    public void Talkers_in_a_hall_on_a_line_that_aliases(string file, double[] truth) =>
        Check(Repository.RealData($"ula5-speech/{file}"), "ula:5:0.08",
            "300:4000", [.. truth.Select(a => (Direction.FromBroadside(a), a == -45 ? 8 : 3.0))]);

    [Theory]
    [InlineData("1src_50cm_1b6ede00.wav", 1)]
    [InlineData("1src_150cm_1b845200.wav", 1)]
    [InlineData("2src_50cm_1a9b2d80.wav", 2)]
    [InlineData("2src_150cm_1c866c00.wav", 2)]
    [InlineData("3src_50cm_1d690880.wav", 3)]
    public void Up_to_three_sources_on_a_small_square(string file, int count) => Check(Repository.RealData($"respeaker4/{file}"),
        Repository.RealData("respeaker4/set.json"),
            "500:3500", [.. Enumerable.Range(0, count).Select(k => (Direction.FromAzimuth(180 + 45 * k), 5.0))]);

    [Theory]
    [InlineData(1, -48.8, 8)]
    [InlineData(5, -2.1, 3)]
    [InlineData(6, 27.7, 3)]
    [InlineData(7, -22.2, 3)]
    [InlineData(8, -1.6, 3)]
    public void Measured_room_responses_as_they_are_and_with_speech(int source, double truth, double tolerance)
    {
        using var folder = new TemporaryFolder();
        var path = Repository.RealData($"ula32-rir/rir_source_{source}.wav");
        Check(path, "ula:32:0.03", "500:4000", [(Direction.FromBroadside(truth), tolerance)], "--channels", "13-20");

        var whole = Wav.Read(path);
        var response = new Audio(whole.RateHz, [.. Enumerable.Range(13, 8).Select(whole.Channel)
            .Select(samples => samples[^2400..].Average() is var offset ? Array.ConvertAll(samples, x => x - offset) : null)]);
        Wav.Write(folder["speech.wav"],
            Wav.Read(Repository.RealData("speech/talker-a-librivox.wav")).Between(0, 5).Convolved(response.Resampled(16000)));
        Check(folder["speech.wav"], "ula:8:0.03", "500:4000", [(Direction.FromBroadside(truth), tolerance)]);
    }

    [Fact]
    public void One_radar_snapshot() => Check(Repository.RealData("radar-ula86/realData_demo.mat"), "ula:86:0.5w", null,
        [(Direction.FromBroadside(0), 0.5), (Direction.FromBroadside(7), 0.5)]);

    // No truth is published: these are the means of independent Bartlett and MUSIC estimates, which are up to 0.8° apart.
    [Theory]
    [InlineData("range_bin_107.npy", new[] { 2.4 })]
    [InlineData("range_bin_60.npy", new[] { -12.9, 6.55 })]
    public void Radar_returns(string file, double[] measured) =>
        Check(Repository.RealData($"radar-ula8/{file}"), "ula:8:0.5w", null, [.. measured.Select(a => (Direction.FromBroadside(a), 0.5))]);

    [Fact]
    public void The_sky_of_a_radio_telescope_with_a_dead_antenna() => Check(
        Repository.RealData("lofar-rs509/covariance_x.npy"), Repository.RealData("lofar-rs509/set.json"), null,
        [(Direction.FromAzimuth(150, 69), 2), (Direction.FromAzimuth(154, 32.7), 2), (Direction.FromAzimuth(352.4, 35.2), 2)],
        "--covariance", "--frequency", "68359375");

    internal static Direction[] Sources(string json) => [.. JsonDocument.Parse(json).RootElement.GetProperty("sources").EnumerateArray()
        .Select(source => source.TryGetProperty("broadsideDeg", out var angle)
            ? Direction.FromBroadside(angle.GetDouble())
            : Direction.FromAzimuth(source.GetProperty("azimuthDeg").GetDouble(), source.GetProperty("elevationDeg").GetDouble()))];

    /// <summary>
    /// With the band that is chosen from the geometry, and with the authors'. The elevation counts where the truth has one.
    /// </summary>
    private void Check(string path, string array, string band, (Direction Direction, double Tolerance)[] truth, params string[] more)
    {
        string[][] bands = band is null ? [[]] : [[], ["--band", band]];
        foreach (var option in bands)
        {
            var json = Tool.Run(["locate", path, "--array", array, "--sources", $"{truth.Length}", "--json", .. option, .. more])
                .Succeeded().Output;
            log.WriteLine($"{Path.GetFileName(path)} {json}");
            var found = Sources(json);
            Assert.Equal(truth.Length, found.Length);
            Assert.All(truth,
                source => Assert.Contains(found, direction => Math.Abs(direction.Degrees - source.Direction.Degrees) <= source.Tolerance
                && (source.Direction.Elevation.Degrees == 0
                || Math.Abs(direction.Elevation.Degrees - source.Direction.Elevation.Degrees) <= source.Tolerance)));
        }
    }
}
