using Kbf.Research;
using Kbf.Research.Experiments;

namespace Kbf.Cli.Tests.Sweeps;

/// <summary>A folder of version 1 that an earlier build wrote. Its trials are never run again, so their numbers stay.</summary>
public sealed class StoredSweepTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public StoredSweepTests()
    {
        Directory.CreateDirectory(folder["shards"]);
        File.Copy(Spec, folder["shards/spec.json"]);
        foreach (var name in new[] { "0-of-2.shard", "1-of-2.shard" })
            File.Copy(Specs.Fixture(name), folder[$"shards/{name}"]);
    }

    private static string Spec => Specs.Fixture("version-1.json");

    private string Second => folder["shards/1-of-2.shard"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheStoredShardsMergeIntoTheStoredTable()
    {
        Assert.Contains("were run by kbf 0.1.0 (build ", Tool.Run("merge", folder.Root).Succeeded().Error, StringComparison.Ordinal);
        var (stored, merged) = (Sweep.Load(Specs.Fixture("results.csv")), Sweep.Load(folder.Root));
        Assert.Equal(24, stored.Rows.Count);
        Assert.Equal([0.0, 1.0, "Bayes, \"loaded\"", "sinr", 1.9581285323635542, 1.2149267978815166, 2.701330266845592, 27, ""],
            stored.Rows[3]);
        Assert.Equal(File.ReadLines(Specs.Fixture("results.csv")).First(), File.ReadLines(folder["results.csv"]).First());
        foreach (var column in stored.Columns)
        {
            if (column.DataType == typeof(double))
                Close.To(column.Cast<double>(), merged[column.Name].Cast<double>(), 1e-12);
            else
                Assert.Equal(column.Cast<object>(), merged[column.Name].Cast<object>());
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void AnotherBuildAddsNoTrials(int linesLeft)
    {
        File.WriteAllLines(Second, File.ReadAllLines(Second)[..linesLeft]);
        var before = File.ReadAllBytes(Second);
        Tool.Run("sweep", Spec, "--out", folder.Root).Refused("may differ", KbfBuild.Running.Id);
        Tool.Run("sweep", Spec, "--out", folder.Root, "--shard", "1/2").Refused("may differ");
        Assert.Throws<InvalidInputException>(() => SweepFolder.Open(folder.Root).Unfinished(2));
        Assert.Equal(before, File.ReadAllBytes(Second));
    }

    [Fact]
    public void ShardsOfTwoBuildsAreNotMerged()
    {
        Tool.Run("sweep", Spec, "--out", folder["new"], "--shard", "1/2").Succeeded();
        File.Copy(folder["new/shards/1-of-2.shard"], Second, overwrite: true);
        Tool.Run("merge", folder.Root).Refused("mixes builds", $"shard 1/2 is from {KbfBuild.Running}");
    }

    [Fact]
    public void ANewerShardIsRefusedAndLeftAlone()
    {
        const string Newer = """{"version":2,"spec":{"other":"layout"}}""";
        File.WriteAllText(Second, Newer);
        Tool.Run("merge", folder.Root).Refused("format version 2", "Update kbf");
        Tool.Run("sweep", Spec, "--out", folder.Root).Refused("format version 2");
        Assert.Equal(Newer, File.ReadAllText(Second));
    }

    [Theory]
    [InlineData("algorithm,median,version\nbayes,1.5,2\n", "format version 2")]
    [InlineData("algorithm,median,version\nbayes,1.5,1\n", "columns differ")]
    [InlineData("algorithm,metric,value,low,high,trials,note,version\nbayes,mse,1,1,1,5,,", "Row 1 is cut off")]
    [InlineData("a,a\n1,2\n", "columns differ")]
    public void ANewerOrAnotherTableIsRefused(string text, string cause)
    {
        File.WriteAllText(folder["results.csv"], text);
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Sweep.Load(folder.Root)).Message, StringComparison.Ordinal);
    }
}
