using Kbf.Research.Files;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Files;

public sealed class RecordingTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(50, 4, null, 4, "4 columns")]
    [InlineData(4, 50, null, 4, "4 rows")]
    [InlineData(4, 50, "ula:50:0.5w", 50, null)]
    [InlineData(50, 4, "ula:50:0.5w", 50, "50 rows")]
    [InlineData(1, 9, null, 9, "9 columns")]
    [InlineData(9, 1, null, 9, "9 rows")]
    [InlineData(6, 6, null, 6, "square")]
    [InlineData(5000, 3, null, 3, "3 columns")]
    public void The_geometry_or_else_the_shorter_side_says_where_the_sensors_are(
        int rows, int columns, string? array, int sensors, string? remark)
    {
        var matrix = Gaussian(rows, columns);
        var recording = NarrowbandRecording.Open(Saved(matrix), new() { Array = array });
        Assert.Equal(sensors == columns ? matrix : matrix.Transpose(), recording.Snapshots.ToMatrix());
        Close.To(recording.Snapshots.Covariance(), recording.Covariance());
        Assert.Equal(remark is null ? [] : [true], recording.Notes.Concat(recording.Warnings).Select(text => text.Contains(remark)));
        Assert.Equal(rows == columns ? 1 : 0, recording.Warnings.Count);
    }

    [Fact]
    public void A_count_mismatch_names_both_numbers_and_the_cure()
    {
        var path = Saved(WavTests.Noise(6, 100));
        var message = BadInput.Message(() => AudioRecording.Open(path, new() { Array = "uca:4:0.03" }));
        Assert.All(["6 channel", "4 positions", "--channels"], part => Assert.Contains(part, message));
    }

    [Theory]
    [InlineData("ula:3:0.1", new[] { 0, 0.1, 0.2 })]
    [InlineData("ula:6:0.1", new[] { 0.4, 0.3, 0 })]
    public void The_array_may_list_the_chosen_channels_or_all(string array, double[] expected)
    {
        var path = Saved(WavTests.Noise(6, 100));
        using var recording = AudioRecording.Open(path, new() { Array = array, Channels = "5-4,1" });
        Close.To(expected, recording.Geometry.Positions.Select(p => p.X));
        Assert.Equal(NumericArray.Of(Wav.Read(path).Select(5, 4, 1)).ToArray(), NumericArray.Of(recording.ReadAll()).ToArray());
    }

    [Fact]
    public void Mono_files_make_one_array_as_long_as_the_shortest()
    {
        var audio = WavTests.Noise(3, 3000);
        string[] paths = [folder["m1.wav"], folder["m10.wav"], folder["m2.wav"]];
        for (var m = 0; m < 3; m++)
            Wav.Write(paths[m], new Audio(8000, audio.Channel(m + 1)[..(3000 - m)]));
        using var recording = AudioRecording.Open(paths, new() { Array = "ula:3:0.02" });
        Close.To(NumericArray.Of(audio).ToRealArray()[..(3 * 2998)], NumericArray.Of(recording.ReadAll()).ToRealArray(), 1e-7);
        Assert.Collection(recording.Warnings, text => Assert.Contains("2998", text), text => Assert.Contains("order", text));

        Wav.Write(paths[2], new Audio(16000, audio.Channel(1)));
        BadInput.Says("16000 Hz", () => AudioRecording.Open(paths, new()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-6)]
    public void Each_fault_is_found_on_its_channel_at_any_level_and_processing_carries_on(double gain)
    {
        var audio = WavTests.Noise(8, 8000);
        Func<double, int, double>[] faults =
        [
            (x, _) => x, (_, _) => 0.01, (_, i) => -0.5 * audio.Channel(1)[i], (x, _) => Math.Clamp(x, -0.15, 0.15),
            (x, _) => x + 0.05, (x, _) => x / 300, (x, _) => x / 3, (x, i) => audio.Channel(1)[i] + x / 100,
        ];
        var faulty = new Audio(8000, [.. faults.Select((fault, m) => audio.Channel(m + 1).Select(fault).Select(x => gain * x).ToArray())]);
        using var recording = AudioRecording.Open(Saved(faulty), new() { Array = "ula:8:0.08" });

        Assert.Equal([2, 6], recording.Health.Where(c => c.IsDead).Select(c => c.Channel));
        Assert.Equal([(3, 1)], recording.Health.Where(c => c.CopyOf is not null).Select(c => (c.Channel, c.CopyOf.Value)));
        Assert.Equal(0.134, Assert.Single(recording.Health, c => c.ClippedShare > 0).ClippedShare, 0.01);
        Assert.Equal(0.05 * gain, Assert.Single(recording.Health, c => c.Offset != 0).Offset, 0.004 * gain);
        Assert.Equal(4, recording.Warnings.Count);
        Assert.Equal([1, 4, 5, 7, 8], recording.Channels);
        Close.To([0, 0.24, 0.32, 0.48, 0.56], recording.Geometry.Positions.Select(p => p.X));
        Assert.Equal(0, recording.ReadAll().Channel(3).Average(), 1e-12);
        Assert.Contains("aliases above 2144 Hz", Assert.Single(recording.Notes));

        using var whole = AudioRecording.Open(Saved(faulty), new() { Array = "ula:8:0.08", KeepFaultyChannels = true });
        Assert.Equal(8, whole.Source.ChannelCount);
    }

    [Fact]
    public void A_line_keeps_the_sign_of_its_angles_when_its_last_channel_is_dead()
    {
        // Angles are positive towards the last channel, which here lies behind the first.
        var positions = folder["line.csv"];
        File.WriteAllText(positions, "x,y\n0,0\n0.1,0\n0.2,0\n-0.1,0\n");
        var data = Gaussian(40, 4);
        data.ClearColumn(3);
        var recording = NarrowbandRecording.Open(Saved(data), new() { Array = positions, FrequencyHz = 1e9 });
        Assert.Equal([1, 2, 3], recording.Channels);
        Assert.Equal(-1, recording.Geometry.Axis.X, 1e-12);
    }

    [Fact]
    public void Sensors_that_are_equal_for_want_of_noise_are_kept_and_a_copy_among_noisy_ones_is_not()
    {
        var clean = Gaussian(40, 1) * Matrix<Complex>.Build.Dense(1, 8, (_, m) => Complex.FromPolarCoordinates(1, Math.PI * m / 2));
        Assert.Empty(NarrowbandRecording.Open(Saved(clean)).Warnings);
        var noisy = Gaussian(40, 8);
        noisy.SetColumn(5, noisy.Column(2));
        Assert.Equal([1, 2, 3, 4, 5, 7, 8], NarrowbandRecording.Open(Saved(noisy)).Channels);
    }

    [Fact]
    public void Positions_in_millimetres_are_called_implausible()
    {
        using var audio = AudioRecording.Open(Saved(WavTests.Noise(2, 100)), new() { Array = "ula:2:20" });
        Assert.Contains("millimetres", Assert.Single(audio.Warnings));
        var radio = NarrowbandRecording.Open(Saved(Gaussian(20, 4)), new() { Array = "ula:4:62", FrequencyHz = 2.4e9 });
        Assert.Contains("implausible", Assert.Single(radio.Warnings));
    }

    [Fact]
    public void A_covariance_matrix_survives_loading_and_is_recognised_without_its_flag()
    {
        var covariance = new Snapshots(Gaussian(3, 5)).Covariance();
        Close.To(covariance, NarrowbandRecording.Open(Saved(covariance), new() { IsCovariance = true }).Covariance());
        Assert.Contains(NarrowbandRecording.Open(Saved(covariance)).Warnings, text => text.Contains("--covariance"));
        var error = Assert.Throws<InvalidInputException>(() =>
            NarrowbandRecording.Open(Saved(Gaussian(5, 5)), new() { IsCovariance = true }));
        Assert.Contains("Hermitian", error.Message);
    }

    [Fact]
    public void A_value_that_is_not_finite_is_located_and_can_be_left_out()
    {
        var matrix = Gaussian(30, 4);
        matrix[16, 2] = new(0, double.NaN);
        BadInput.Says("Snapshot 17, sensor 3",
            () => NarrowbandRecording.Open(Saved(matrix)));
        Assert.Equal(2, NarrowbandRecording.Open(Saved(matrix), new() { Channels = "1-2" }).Array.Count);
    }

    private static Matrix<Complex> Gaussian(int rows, int columns) => new SeededRandom(3).Matrix(rows, columns);

    private string Saved(Matrix<Complex> matrix)
    {
        Npy.Write(folder["x.npy"], matrix);
        return folder["x.npy"];
    }

    private string Saved(Audio audio)
    {
        var path = folder[$"{Guid.NewGuid():N}.wav"];
        Wav.Write(path, audio);
        return path;
    }
}
