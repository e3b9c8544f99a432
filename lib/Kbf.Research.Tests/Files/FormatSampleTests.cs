using System.Text.Json;
using Kbf.Research.Files;

namespace Kbf.Research.Tests.Files;

/// <summary>Files written by other people's programs, against what SciPy, NumPy, soundfile and h5py read from them.</summary>
public class FormatSampleTests
{
    [Theory]
    [InlineData("wav")]
    [InlineData("mat")]
    [InlineData("npy")]
    [InlineData("sigmf")]
    [InlineData("geometry")]
    public void Every_sample_reads_as_expected_or_is_refused_or_warned_about(string kind)
    {
        using var document = JsonDocument.Parse(File.ReadAllText(Repository.RealData("formats/expected.json")));
        var expected = document.RootElement.TryGetProperty("files", out var files) ? files : document.RootElement;
        var paths = Directory.GetFiles(Repository.RealData($"formats/{kind}"));
        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            var entry = expected.GetProperty($"{kind}/{Path.GetFileName(path).Replace("-meta", "-data")}");
            if (entry.TryGetProperty("variables", out var variables))
                Assert.All(variables.EnumerateObject(), variable => Check(path, variable.Name, variable.Value));
            else if (entry.TryGetProperty("malformed", out var malformed) && malformed.GetBoolean())
                CheckMalformed(path);
            else
                Check(path, null, entry.TryGetProperty("normalised", out var normalised) ? normalised : entry, kind == "sigmf" ? 32768 : 1);
        });
    }

    private static void CheckMalformed(string path)
    {
        if (path.EndsWith("early-eof.wav", StringComparison.Ordinal))
        {
            var warnings = new List<string>();
            var whole = DataFile.Read(path.Replace("-early-eof", "")).ToRealArray();
            Assert.Equal(whole[..236], DataFile.Read(path, warn: warnings.Add).ToRealArray());
            Assert.Contains("cut off", Assert.Single(warnings));
        }
        else
            Assert.StartsWith(path, BadInput.Message(() => DataFile.Read(path)));
    }

    private static void Check(string path, string variable, JsonElement expected, double fullScale = 1)
    {
        if (expected.TryGetProperty("dense_numeric", out var dense) && !dense.GetBoolean())
        {
            BadInput.Says("numeric", () => DataFile.Read(path, variable));
            return;
        }
        var remarks = new Remarks();
        var data = DataFile.Open(path, variable, remarks);
        var values = Array.ConvertAll(data.Load().ToArray(), value => fullScale * value);
        Assert.Empty(remarks.Warnings);
        Assert.Equal(expected.GetProperty("shape").EnumerateArray().Select(n => n.GetInt64()), data.Shape);
        Assert.Equal(expected.GetProperty("dtype").GetString().StartsWith("complex", StringComparison.Ordinal), data.IsComplex);
        Assert.Equal(expected.TryGetProperty("rate", out var rate) ? rate.GetDouble() : null, data.RateHz);
        Close.To(expected.GetProperty("first").EnumerateArray().Select(Number), values.Take(8), 1e-12);

        var size = expected.GetProperty("sum_abs").GetDouble();
        Assert.Equal(size, values.Sum(value => value.Magnitude), 1e-10 * size);
        Assert.InRange((values.Aggregate(Complex.Add) - Number(expected.GetProperty("sum"))).Magnitude, 0, 1e-10 * size);
        var weighted = values.Select((value, i) => (i + 1) * value).Aggregate(Complex.Add);
        Assert.InRange((weighted - Number(expected.GetProperty("weighted_sum"))).Magnitude, 0, 1e-12 * size * values.Length);
    }

    private static Complex Number(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? new Complex(value[0].GetDouble(), value[1].GetDouble()) : value.GetDouble();
}
