using System.Text.Json;
using Kbf.Research.Files;
using Kbf.Research.Filtering;

namespace Kbf.Cli.Tests;

public sealed class RunTests : IDisposable
{
    private static readonly JsonElement[] Cases =
        JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Repository.KnownAnswer("cases.json")));
    private static readonly string Speech = Repository.KnownAnswer("speech.npy");
    private readonly TemporaryFolder folder = new();

    public static TheoryData<int, string> CaseNames => [.. Cases.Select((known, i) => (i, known.GetProperty("algorithm").GetString()))];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void The_known_answers_are_met(int index, string algorithm)
    {
        var known = Cases[index];
        var options = known.GetProperty("options").GetString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var input = Repository.KnownAnswer(known.GetProperty("input").GetString());
        Tool.Run(["run", algorithm, input, .. options, "--out", folder.Root]).Succeeded();
        foreach (var field in known.GetProperty("expected").EnumerateObject())
        {
            var expected = Npy.Read(Repository.KnownAnswer(field.Value.GetString()));
            var actual = Npy.Read(folder[$"{field.Name}.npy"]);
            Assert.Equal(expected.Shape, actual.Shape);
            Assert.Equal(expected.IsComplex, actual.IsComplex);
            var (want, got) = (expected.ToVector(), actual.ToVector());
            if (field.Name == "weights")
                got *= Complex.FromPolarCoordinates(1, -want.ConjugateDotProduct(got).Phase);
            var skipped = known.GetProperty("skipRows").GetInt32() * expected.Count / expected.Shape[0];
            Close.To(want.Skip(skipped), got.Skip(skipped), known.GetProperty("tolerance").GetDouble());
        }
    }

    [Fact]
    public void A_closed_form_writes_one_row_of_weights_and_every_output()
    {
        Tool.Run("run", "lcmp", Speech, "--toward", "-10", "--null", "30", "--out", folder["new/folder"]).Succeeded();
        var weights = Npy.Read(folder["new/folder/weights.npy"]);
        Assert.Equal([1, 6], weights.Shape);
        Close.To(Npy.Read(Speech).ToMatrix() * weights.ToVector().Conjugate(), Npy.Read(folder["new/folder/output.npy"]).ToVector());
    }

    [Fact]
    public void A_dead_channel_keeps_its_column_with_the_weight_zero()
    {
        var values = Npy.Read(Speech).ToMatrix();
        values.ClearColumn(2);
        Npy.Write(folder["dead.npy"], values);
        Tool.Run("run", "lcmp", folder["dead.npy"], "--toward", "-10", "--out", folder.Root).Succeeded();
        var weights = Npy.Read(folder["weights.npy"]).ToVector();
        Assert.Equal(Complex.Zero, weights[2]);
        Close.To(values * weights.Conjugate(), Npy.Read(folder["output.npy"]).ToVector());
    }

    [Theory]
    [InlineData("kbf --toward 0", "no algorithm 'kbf'", "kfb")]
    [InlineData("kfb", "--toward")]
    [InlineData("kfb --toward 0 --set gama=1", "'gama'", "gamma")]
    [InlineData("kfb --toward 0 --set gamma=1.5", "gamma=1.5", "from 0 to 1")]
    [InlineData("kfb --toward 0 --set gamma=0,5", "'0,5'")]
    [InlineData("kfb --toward 0 --set gamma", "KEY=VALUE")]
    [InlineData("kfb --toward 0 --set gamma=1", "initial-variance")]
    [InlineData("kfb --toward 0 --null 0", "identical")]
    [InlineData("kfb --toward 120", "front from back", "60°")]
    [InlineData("kfb --toward 0 --array ula:4:0.5w", "6", "4", "--channels")]
    [InlineData("kfb --toward 0 --noise-power -1", "noise power")]
    public void Bad_settings_are_refused_and_write_nothing(string line, params string[] parts)
    {
        var words = line.Split(' ');
        Tool.Run(["run", words[0], Speech, .. words[1..], "--out", folder["out"]]).Refused(parts);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Bad_files_are_refused_and_write_nothing()
    {
        File.WriteAllBytes(folder["empty.npy"], []);
        File.WriteAllBytes(folder["cut.npy"], File.ReadAllBytes(Speech)[..1000]);
        var values = Npy.Read(Speech).ToMatrix();
        values[41, 2] = double.NaN;
        Npy.Write(folder["nan.npy"], values);
        foreach (var name in new[] { "missing.npy", "empty.npy", "cut.npy" })
            Tool.Run("run", "kfb", folder[name], "--toward", "0", "--out", folder["out"]).Refused(name);
        Tool.Run("run", "kfb", folder["nan.npy"], "--toward", "0", "--out", folder["out"]).Refused("nan.npy", "42", "3");
        Assert.False(Path.Exists(folder["out"]));
    }

    [Fact]
    public void An_input_is_never_overwritten()
    {
        File.Copy(Speech, folder["output.npy"]);
        Tool.Run("run", "kfb", folder["output.npy"], "--toward", "0", "--out", folder.Root).Refused("never overwritten");
        Assert.Equal(File.ReadAllBytes(Speech), File.ReadAllBytes(folder["output.npy"]));
    }

    [Fact]
    public void An_unused_option_and_an_earlier_runs_file_are_pointed_out()
    {
        File.WriteAllText(folder["posterior.npy"], "");
        var messages = Tool.Run("run", "kfb", Speech, "--toward", "0", "--sources", "2", "--out", folder.Root).Succeeded().Error;
        Assert.Contains("does not use --sources", messages);
        Assert.Contains("posterior.npy is from an earlier run", messages);
    }

    [Fact]
    public void Help_lists_every_algorithm_with_its_keys()
    {
        var help = Tool.Run("run", "--help").Succeeded().Output;
        Assert.All(AlgorithmCatalog.Names, name => Assert.Contains($"  {name}: ", help));
        Assert.Contains("epsilon=10", help);
    }
}
