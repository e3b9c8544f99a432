using System.IO.Compression;
using System.Text;
using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Papers;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Filtering;

public sealed class TraceFileTests : IDisposable
{
    private static readonly string Fixture = Repository.PathOf("lib/Kbf.Research.Tests/Filtering/Traces/trace-v1.npz");

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>What the fixture holds: every kind of field, one that is sometimes absent, and one whose size changes.</summary>
    private static StoredTrace Sample() => StoredTrace.Of("Sample <1>", Enumerable.Range(1, 3).Select(k => new SampleStep(
        new(k, -0.5), CreateMatrix.Dense(2, k, (row, column) => new Complex(k, 10 * row + column)), k != 2, 100 * k,
        k == 1 ? null : [Direction.FromAzimuth(10 * k)], null, "text")),
        new(ArrayGeometry.Circle(3, 0.05).AtFrequency(1000)) { Toward = [Direction.FromAzimuth(30, 10)], NoisePower = 2 });

    [Fact]
    public void The_fixture_of_version_1_opens()
    {
        var loaded = StoredTrace.Load(Fixture);
        Assert.True(loaded.Compare(Sample(), tolerance: 0).Agree);
        Assert.Equal(("Sample <1>", 3, 2.0), (loaded.Name, loaded.StepCount, loaded.Setup.NoisePower));
        Assert.Equal(["Innovation", "Gain", "Accepted", "WindowLength", "Directions", "Threshold"],
            loaded.Fields.Select(field => field.Name));
        Assert.Equal(("e = z - Hx", "(7)"), (loaded.Fields[0].Equation.Latex, loaded.Fields[0].Equation.Number));
        Assert.Equal(Direction.FromAzimuth(30, 10), Assert.Single(loaded.Setup.Toward));
        Close.To(Sample().Setup.Array.Steering(loaded.Setup.Toward[0]), loaded.Setup.Array.Steering(loaded.Setup.Toward[0]));
        Assert.Equal((TraceEventKind.Gated, 2), (loaded.Events()[0].Kind, loaded.Events()[0].Step));
        Assert.Contains("Because.", loaded.Diagnose().Nis.Reading);
        Assert.Contains(loaded.Setup.Notes, note => note.EndsWith("not numbers: Remark.", StringComparison.Ordinal));
        Assert.Null(loaded.ValueAt(1, "Directions"));
        Assert.Equal([2, 2], loaded.ValueAt(2, "Gain").Shape);
        Assert.Equal([2, false, 200, 20.0], loaded.ToDataFrame("Accepted", "WindowLength", "Directions").Rows[1]);
    }

    [Fact]
    public void Saving_the_fixture_again_gives_every_entry_as_it_was_stored()
    {
        StoredTrace.Load(Fixture).Save(folder["again.npz"]);
        Assert.Equal(Entries(Fixture), Entries(folder["again.npz"]));

        static (string, string)[] Entries(string path)
        {
            using var archive = ZipFile.OpenRead(path);
            return [.. archive.Entries.Select(entry => (entry.FullName, new StreamReader(entry.Open(), Encoding.Latin1).ReadToEnd()))];
        }
    }

    [Theory]
    [InlineData("outlying-innovation", TraceEventKind.OutlyingInnovation)]
    [InlineData("lead-change", TraceEventKind.LeadChange)]
    [InlineData("bad-conditioning", TraceEventKind.BadConditioning)]
    public void Each_kind_of_event_keeps_its_stored_name(string name, TraceEventKind kind) =>
        Assert.Equal(kind, Assert.Single(StoredTrace.Load(Edited("\"gated\"", $"\"{name}\"")).Events()).Kind);

    [Fact]
    public void A_changed_digit_in_the_header_is_noticed()
    {
        var bytes = File.ReadAllBytes(Fixture);
        "\"noisePower\": 3"u8.CopyTo(bytes.AsSpan(bytes.AsSpan().IndexOf("\"noisePower\": 2"u8)));
        File.WriteAllBytes(folder["changed.npz"], bytes);
        var error = Assert.Throws<InvalidInputException>(() => StoredTrace.Load(folder["changed.npz"]));
        Assert.Contains("checksum of trace.json", error.Message);
    }

    [Fact]
    public void NumPy_opens_what_is_saved()
    {
        Sample().Save(folder["sample.npz"]);
        var printed = Shell.Python("""
            import json, sys, numpy as np
            f = np.load(sys.argv[1])
            about = json.loads(f["trace.json"])
            print(about["version"], about["name"], f["Trace.Steps"].tolist(), f["Innovation"][2], f["Gain"].shape, f["Gain"][2, 1, 2],
                  np.isnan(f["Gain"][0, 0, 1]), f["Gain.Size"][1].tolist(), f["Accepted"].tolist(), f["Directions"][:, 0].tolist())
            """, folder["sample.npz"]);
        Assert.Equal("1 Sample <1> [1.0, 2.0, 3.0] (3-0.5j) (3, 2, 3) (3+12j) True [2.0, 2.0] [1.0, 0.0, 1.0] [nan, 20.0, 30.0]",
            printed.Trim());
        Assert.Equal(["sample.npz"], Directory.GetFiles(folder.Root).Select(Path.GetFileName));
    }

    [Fact]
    public void A_loaded_trace_does_what_the_recorded_one_does()
    {
        var trace = new CovarianceEkf()
            .Trace((CovarianceEkfPaper.Scene with { BlockCount = 60, BlockLength = 500 }).Draw(seed: 1), new() { Steps = [5] });
        trace.Save(folder["a.npz"]);
        var loaded = StoredTrace.Load(folder["a.npz"]);
        Assert.True(loaded.Compare(trace, tolerance: 0).Agree);
        Assert.Equal(trace.Diagnose().ToString(), loaded.Diagnose().ToString());
        Assert.NotNull(loaded.Diagnose().Nees.Value);
        Assert.Equal(trace.ToDataFrame().Rows[0], loaded.ToDataFrame().Rows[4]);

        loaded.Save(folder["b.npz"]);
        Assert.Equal(File.ReadAllBytes(folder["a.npz"]), File.ReadAllBytes(folder["b.npz"]));
        loaded.Save(folder["b.npz"], "Powers");
        Assert.Equal("Powers", Assert.Single(StoredTrace.Load(folder["b.npz"]).Fields).Name);
    }

    [Fact]
    public void A_run_past_the_limit_is_thinned_and_keeps_its_events()
    {
        var trace = new RobustKfvnm().Trace(Liao.Scene.Draw(seed: 1));
        Assert.Contains("Thinned", TraceWriter.Write(trace, folder["thin.npz"], [], mostBytes: 200_000));
        var loaded = StoredTrace.Load(folder["thin.npz"]);
        Assert.InRange(loaded.KeptSteps.Count, 50, 200);
        Assert.Equal(trace.Events(), loaded.Events());
        Assert.True(loaded.Compare(trace, tolerance: 0).Agree);
        BadInput.Says("left out", () => loaded.ValueAt(2, "Gain"));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2, \"other\": 0", "version 2, but this Kbf reads up to version 1")]
    [InlineData("kbf-trace", "other", "not a trace file")]
    [InlineData("\"stepCount\": 3", "\"stepCount\": 2", "does not ascend")]
    [InlineData("\"stepCount\": 3,", "", "trace.json cannot be read")]
    [InlineData("\"name\": \"Gain\"", "\"name\": \"Lost\"", "Lost is missing")]
    [InlineData("\"name\": \"Gain\"", "\"name\": null", "trace.json cannot be read")]
    [InlineData("\"step\": 2", "\"step\": 9", "contradicts")]
    public void A_header_that_is_newer_or_wrong_is_refused(string part, string replacement, string message)
    {
        var path = Edited(part, replacement);
        var error = BadInput.Message(() => StoredTrace.Load(path));
        Assert.StartsWith(path, error);
        Assert.Contains(message, error);
    }

    [Fact]
    public void A_file_that_is_cut_off_or_has_a_changed_byte_never_gives_wrong_numbers()
    {
        var (bytes, sample) = (File.ReadAllBytes(Fixture), Sample());
        var refused = 0;
        for (var position = 0; position < bytes.Length; position += 7)
        {
            File.WriteAllBytes(folder["cut.npz"], bytes[..position]);
            Assert.Throws<InvalidInputException>(() => StoredTrace.Load(folder["cut.npz"]));

            File.WriteAllBytes(folder["changed.npz"], [.. bytes[..position], (byte)(bytes[position] ^ 0x41), .. bytes[(position + 1)..]]);
            try
            {
                Assert.True(StoredTrace.Load(folder["changed.npz"]).Compare(sample, tolerance: 0).Agree);
            }
            catch (InvalidInputException)
            {
                refused++;
            }
        }
        Assert.True(refused > bytes.Length / 7 / 2);
    }

    /// <summary>A copy of the fixture with a part of its header replaced, and sound checksums.</summary>
    private string Edited(string part, string replacement)
    {
        File.Copy(Fixture, folder["edited.npz"]);
        using var archive = ZipFile.Open(folder["edited.npz"], ZipArchiveMode.Update);
        using var entry = archive.GetEntry("trace.json").Open();
        var text = new StreamReader(entry).ReadToEnd();
        entry.SetLength(0);
        entry.Write(Encoding.UTF8.GetBytes(text.Replace(part, replacement, StringComparison.Ordinal)));
        return folder["edited.npz"];
    }

    [PseudoMeasurement("Because.")]
    internal sealed record SampleStep(
        [property: Equation("e = z - Hx", "(7)")] Complex Innovation,
        Matrix<Complex> Gain, bool Accepted, int WindowLength, Direction[] Directions, double? Threshold, string Remark);
}
