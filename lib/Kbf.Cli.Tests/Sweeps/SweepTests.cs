using System.Diagnostics;
using System.Globalization;
using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Experiments;
using Kbf.Research.Metrics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;

namespace Kbf.Cli.Tests.Sweeps;

public sealed class SweepTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    private string Out => folder["the 'out' \"folder\""];

    private string Table => Path.Combine(Out, "results.csv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryNumberIsThatOfMonteCarloInACell()
    {
        var table = Sweep.Run(Specs.Write(folder, "'grid': {'scene.signal-sine': [0, 0.09], 'bayes.loading': [3, 30]}"), Out);
        Assert.Equal(2 * 2 * 2 * 2, table.Rows.Count);
        foreach (var row in table.Rows)
        {
            var scene = LamSinger.Scene with { SnapshotCount = 20, SignalSine = (double)row["scene.signal-sine"] };
            var bayes = new BayesianBeamformer { Loading = (double)row["bayes.loading"] };
            var metric = row["metric"] is "mse" ? Metric.Mse.AveragedOver() : Metric.Sinr.AtEnd();
            var expected = MonteCarlo.Run(
                scene, [row["algorithm"] is "bayes" ? bayes : new OptimumBeamformer()], metric, trials: 60, seed: 5).All[0].Last;
            Assert.Equal(expected, new((double)row["value"], (double)row["low"], (double)row["high"], (int)row["trials"]));
        }
    }

    [Fact]
    public void AGeneralSceneIsTheSceneThatItDescribes()
    {
        var table = Sweep.Run(Specs.Write(folder, """
            'scene': {
              'set': {'array': 'ula:5:0.4w', 'snapshots': 30, 'noise-power': 2, 'pointing-error': 3, 'nulls': [-50], 'gain-error': 0.1,
                'phase-error': 4, 'dead-sensor': 2, 'impulse-probability': 0.1, 'impulse-db': 10},
              'sources': [{'direction': 10, 'final-direction': 20, 'memory': 0.3}, {'direction': -40, 'spread': 2}]},
            'algorithms': ['lcmp'], 'grid': {'source2.power-db': [20]}, 'metrics': [{'name': 'sinr', 'from': 21}], 'trials': 3
            """), Out);
        var scene = new Scene
        {
            Array = NarrowbandArray.Line(5, 0.4).RelativeToCentre(),
            Sources =
            [
                new(Trajectory.Through((1, Direction.FromBroadside(10)), (30, Direction.FromBroadside(20))), 1) { Memory = 0.3 },
                new(Direction.FromBroadside(-40), 100) { Scattering = AngularDensity.Gaussian(Angle.FromDegrees(2)) },
            ],
            SnapshotCount = 30,
            NoisePower = 2,
            Toward = [Direction.FromBroadside(13)],
            Nulls = [Direction.FromBroadside(-50)],
            Faults = [SensorFault.CalibrationErrors(0.1, Angle.FromDegrees(4)), SensorFault.Dead(2)],
            Impulses = ImpulsiveNoise.Independent(10, 0.1),
        };
        var expected = MonteCarlo.Run(scene, [new Lcmp()], Metric.Sinr.AveragedOver((21, 30)), trials: 3, seed: 5).All[0].Last.Value;
        Assert.Equal(expected, (double)table["value"][0], 1e-9);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(14)]
    public void MergedShardsEqualTheWholeByteForByte(int count)
    {
        var spec = Specs.Write(folder);
        foreach (var index in Enumerable.Range(0, count).Reverse())
            Tool.Run("sweep", spec, "--out", Out, "--shard", $"{index}/{count}").Succeeded();
        Assert.False(File.Exists(Table));
        Tool.Run("merge", Out).Succeeded();
        Assert.Equal(Whole(spec), File.ReadAllBytes(Table));
    }

    [Theory]
    [InlineData("removed", "missing: 1/3")]
    [InlineData("emptied", "damaged: 1/3")]
    [InlineData("cut in a line", "damaged: 1/3")]
    [InlineData("cut at a line", "unfinished or cut short: 1/3")]
    [InlineData("one digit changed", "damaged: 1/3")]
    [InlineData("header changed", "damaged: 1/3")]
    [InlineData("a line twice", "damaged: 1/3")]
    public void MergeRefusesAHarmedShardAndARerunRepairsIt(string harm, string named)
    {
        var spec = Sharded("", Out);
        var path = Path.Combine(Out, "shards", "1-of-3.shard");
        var (text, lines) = (File.ReadAllText(path), File.ReadAllLines(path));
        var digit = text.IndexOf("\"values\":[", StringComparison.Ordinal) + 14;
        File.WriteAllText(path, harm switch
        {
            "cut in a line" => text[..^40],
            "cut at a line" => string.Join('\n', lines[..^1]),
            "one digit changed" => text[..digit] + (text[digit] == '1' ? '2' : '1') + text[(digit + 1)..],
            "header changed" => "x" + text,
            "a line twice" => text + lines[1],
            _ => "",
        });
        if (harm == "removed")
            File.Delete(path);
        Tool.Run("merge", Out).Refused(named);
        Assert.False(File.Exists(Table));
        Assert.Contains("Resumed", Tool.Run("sweep", spec, "--out", Out).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(Whole(spec), File.ReadAllBytes(Table));
    }

    [Fact]
    public void NothingForeignGetsIn()
    {
        var spec = Sharded("", Out);
        var other = Sharded("'seed': 6", folder["other"]);
        Tool.Run("sweep", other, "--out", Out).Refused("another spec");
        Tool.Run("sweep", spec, "--out", Out, "--shard", "0/2").Refused("3 shard");
        File.Copy(Path.Combine(Out, "shards", "0-of-3.shard"), Path.Combine(Out, "shards", "1-of-3.shard"), overwrite: true);
        Tool.Run("merge", Out).Refused("holds shard 0/3");
        File.Copy(folder["other/shards/1-of-3.shard"], Path.Combine(Out, "shards", "1-of-3.shard"), overwrite: true);
        Tool.Run("merge", Out).Refused("1-of-3.shard", "another spec");
    }

    [Fact]
    public void FinishedWorkSurvivesAKill()
    {
        var spec = Specs.Write(folder, "'trials': 4000");
        var journal = Path.Combine(Out, "shards", "0-of-1.shard");
        using (var process = Process.Start("dotnet", [Tool.Program, "sweep", spec, "--out", Out]))
        {
            while (!process.WaitForExit(5) && !(File.Exists(journal) && new FileInfo(journal).Length > 3000))
                TestContext.Current.CancellationToken.ThrowIfCancellationRequested();
            process.Kill();
            process.WaitForExit();
        }
        Assert.False(File.Exists(Table));
        Assert.Contains("Resumed", Tool.Run("sweep", spec, "--out", Out).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(Whole(spec), File.ReadAllBytes(Table));
    }

    [Fact]
    public void ACaseThatFailsIsReportedAndCostsNoOther()
    {
        var spec = Specs.Write(folder, "'grid': {'scene.snapshots': [5, 20]}, 'metrics': [{'name': 'mse', 'at': 10}], 'trials': 1");
        Assert.Contains("2 of 4 rows have no value", Tool.Run("sweep", spec, "--out", Out).Succeeded().Error, StringComparison.Ordinal);
        var table = Sweep.Load(Table);
        Assert.Equal([true, true, false, false], table["value"].Cast<double?>().Select(value => value is null));
        Assert.StartsWith("Trial 1:", (string)table["note"][0], StringComparison.Ordinal);
        Assert.Null(table["low"][3]);
    }

    [Fact]
    public void TheTableDoesNotDependOnTheLocaleOrTheThreads()
    {
        var spec = Specs.Write(folder, "'seed': -5, 'grid': {'scene.signal-sine': {'from': -0.05, 'to': 0.05, 'step': 0.1}}");
        var (expected, before) = (Whole(spec), CultureInfo.CurrentCulture);
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NegativeSign) = (",", "−");
        CultureInfo.CurrentCulture = commas;
        var table = Sweep.Run(spec, Out, new() { Threads = 1 });
        CultureInfo.CurrentCulture = before;
        Assert.Equal(expected, File.ReadAllBytes(Table));
        Assert.Equal(-0.05, table["scene.signal-sine"][0]);
    }

    [Fact]
    public void WrongUsageIsRefused()
    {
        var spec = Specs.Write(folder);
        foreach (var shard in new[] { "3/3", "1", "-1/2", "0/0", "a/b", "0/99999" })
            Tool.Run("sweep", spec, "--out", Out, "--shard", shard).Refused("--shard");
        Tool.Run("sweep", spec, "--out", Out, "--shard", "0/2", "--slurm", "2").Refused("not both");
        Tool.Run("sweep", spec, "--out", Out, "--slurm", "0").Refused("--slurm");
        Tool.Run("sweep", spec, "--out", Out, "--sbatch=--time=1").Refused("--slurm");
        foreach (var option in new[] { "--array=0-1%1", "-a0-1", "--output=log", "--quiet", "-" })
            Tool.Run("sweep", spec, "--out", Out, "--slurm", "2", $"--sbatch={option}").Refused($"--sbatch {option}:");
        Tool.Run("sweep", spec, "--out", spec).Refused("is a file");
        Tool.Run("sweep", Specs.Write(folder, name: "results.csv"), "--out", folder.Root).Refused("overwrite the spec");
        Tool.Run("merge", folder.Root).Refused("holds no sweep");
        Assert.False(Directory.Exists(Out));
        Assert.Contains("signal-sine=0.09", Tool.Run("sweep", "--help").Succeeded().Output, StringComparison.Ordinal);
        Assert.Throws<Research.InvalidInputException>(() => Sweep.Load(spec));
    }

    [Fact]
    public void TheMergeWaitsOnTheClusterThatTookTheArray()
    {
        File.WriteAllText(folder["sbatch"], """
            #!/bin/sh
            echo "$*" >>"$0.calls"
            echo "A site's greeting"
            echo '41;west'
            """);
        Shell.Run("chmod", ["+x", folder["sbatch"]]).Succeeded();
        Shell.Run("dotnet", [Tool.Program, "sweep", Specs.Write(folder), "--out", Out, "--slurm", "3", "--sbatch=--clusters=east,west"],
            environment: new() { ["PATH"] = folder.Root }).Succeeded();
        Assert.Collection(File.ReadAllLines(folder["sbatch.calls"]),
            array => Assert.Contains("--array=0-2 ", array, StringComparison.Ordinal),
            merge => Assert.Matches("--clusters=east,west .*--clusters=west --dependency=afterok:41 ", merge));
    }

    [Fact]
    public void TwoRunsCannotShareAShard()
    {
        var spec = Sharded("", Out);
        using var held =
            new FileStream(Path.Combine(Out, "shards", "0-of-3.shard.lock"), FileMode.Create, FileAccess.Write, FileShare.None);
        Tool.Run("sweep", spec, "--out", Out, "--shard", "0/3").Refused("another run");
    }

    [Fact]
    public async Task ThePageDrawsAFigureForEachMetricAndOtherPointWithTextAsText()
    {
        const string Markup = "</script><img src=x>";
        var spec = Specs.Write(folder, $$"""
            'title': '{{Markup}}', 'algorithms': [{'name': 'bayes', 'label': '{{Markup}}'}], 'trials': 3,
            'grid': {'algorithms.hold-loading': [false, true], 'scene.signal-sine': [0, 0.05, 0.09]}
            """);
        Tool.Run("sweep", spec, "--out", Out).Succeeded();
        await using var browser = await Browser.Start();
        var page = await browser.Open(Path.Combine(Out, "results.html"));
        Assert.Equal(Markup, await page.Locator("h1").TextContentAsync());
        Assert.Equal(Enumerable.Repeat(Markup, 4), await page.Locator(".kbf-figure .legendtext").AllTextContentsAsync());
        Assert.Equal(12, await page.Locator("tbody tr").CountAsync());
    }

    private string Sharded(string changes, string root)
    {
        var spec = Specs.Write(folder, changes, $"spec{changes.Length}.json");
        for (var index = 0; index < 3; index++)
            Tool.Run("sweep", spec, "--out", root, "--shard", $"{index}/3").Succeeded();
        return spec;
    }

    private byte[] Whole(string spec)
    {
        Tool.Run("sweep", spec, "--out", folder["whole"]).Succeeded();
        return File.ReadAllBytes(folder["whole/results.csv"]);
    }
}
