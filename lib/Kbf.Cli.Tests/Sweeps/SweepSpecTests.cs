using System.Text;
using System.Text.Json.Nodes;
using Json.Schema;
using Kbf.Research.Experiments;

namespace Kbf.Cli.Tests.Sweeps;

public sealed class SweepSpecTests
{
    private static readonly string SchemaPath = Repository.PathOf("data/sweeps/sweep.schema.json");
    private static readonly JsonSchema Schema = JsonSchema.FromFile(SchemaPath);

    [Theory]
    [InlineData("")]
    [InlineData("'grid': null, 'scene': 'hu-lee', 'trials': 1e2, 'seed': -4, 'title': '<b>'")]
    [InlineData("'grid': {}, 'metrics': [{'name': 'mse'}, {'name': 'mse', 'at': 'end'}, {'name': 'mse', 'to': 5}]")]
    [InlineData("'grid': {'bayes.prior': [[1, 1, 1, 1, 1, 2], 'auto'], 'algorithms.hold-loading': [true, false]}")]
    [InlineData("'algorithms': [{'name': 'bayes', 'label': 'b = 0.9'}], 'grid': {'b = 0.9.loading': [1e-3, 1]}")]
    [InlineData("'scene': {'set': {'array': 'uca:6:0.5w'}, 'sources': [{'direction': 300, 'elevation': 10}]}, 'grid': null")]
    public void TheSchemaAndTheParserAcceptTheSameGoodSpecs(string changes) => Accepted(Specs.With(changes));

    [Fact]
    public void TheShippedAndStoredSpecsAreGood()
    {
        var paths = Directory.GetFiles(Repository.PathOf("data/sweeps"), "*.json").Except([SchemaPath])
            .Append(Specs.Fixture("version-1.json"));
        Assert.Contains(Repository.PathOf("data/sweeps/example.json"), paths);
        Assert.All(paths, path => Accepted(File.ReadAllText(path)));
        Assert.True(MetaSchemas.Draft202012.Evaluate(JsonNode.Parse(File.ReadAllText(SchemaPath))).IsValid);
        var metrics = JsonNode.Parse(File.ReadAllText(SchemaPath))["$defs"]["metric"]["enum"].AsArray().GetValues<string>();
        Assert.Equal(SweepMetric.Names, metrics);
    }

    [Theory]
    [InlineData("'trials': null, 'trails': 5", "'trails'")]
    [InlineData("'version': null, 'verison': 1", "'verison'")]
    [InlineData("'version': null", "'version'")]
    [InlineData("'version': 2, 'new-key': 1", "version must be 1")]
    [InlineData("'seed': null", "'seed'")]
    [InlineData("'seed': 1e17", "seed must be a whole number")]
    [InlineData("'trials': 0", "trials must be")]
    [InlineData("'trials': 2.5", "trials must be")]
    [InlineData("'trials': '5'", "trials must be a number")]
    [InlineData("'title': 5", "title must be text")]
    [InlineData("'scene': 5", "scene must be an object")]
    [InlineData("'scene': {}", "'preset', or 'sources'")]
    [InlineData("'scene': {'preset': 'hu-lee', 'sets': {}}", "'sets'")]
    [InlineData("'scene': {'preset': 'hu-lee', 'sources': [{}]}", "'sources'")]
    [InlineData("'scene': {'preset': 'hu-lee', 'set': {'snr': {}}}", "scene.set.snr")]
    [InlineData("'scene': {'sources': [{}], 'positions': [[0]]}", "scene.positions[1]")]
    [InlineData("'algorithms': []", "at least one")]
    [InlineData("'algorithms': ['bayes', {'nme': 'bayes'}]", "algorithms[2] has the unknown key 'nme'")]
    [InlineData("'algorithms': [{'name': 'bayes', 'label': '=1+1'}]", "label must be")]
    [InlineData("'algorithms': [{'name': 'bayes', 'label': 'a\\n'}]", "label must be")]
    [InlineData("'algorithms': [{'name': 'bayes', 'set': {'prior': ['a']}}]", "prior[1]")]
    [InlineData("'grid': {'snr': [1]}", "scene.KEY")]
    [InlineData("'grid': {'scene.snr': 1}", "grid.scene.snr must be a list")]
    [InlineData("'grid': {'scene.snr': [1, 1]}", "twice")]
    [InlineData("'grid': {'scene.snr': {'from': 0, 'to': 1, 'stpe': 1}}", "'stpe'")]
    [InlineData("'grid': {'scene.snr': {'from': 0, 'to': 1, 'step': 0}}", "above 0")]
    [InlineData("'metrics': ['snir']", "snir")]
    [InlineData("'metrics': [{'name': 'mse', 'at': 0}]", "metrics[1].at")]
    [InlineData("'metrics': [{'name': 'mse', 'at': 3, 'from': 1}]", "not both")]
    public void TheSchemaAndTheParserRefuseTheSameBadShapes(string changes, string named)
    {
        Assert.False(Schema.Evaluate(JsonNode.Parse(Specs.With(changes))).IsValid);
        Refused(Specs.With(changes), named);
    }

    [Theory]
    [InlineData("'scene': 'lam-signer'", "'lam-signer'")]
    [InlineData("'scene': {'preset': 'lam-singer', 'set': {'snapshtos': 5}}", "'snapshtos'")]
    [InlineData("'scene': {'set': {'array': 'ula:4:0.5w'}, 'sources': [{'direciton': 5}]}", "'direciton'")]
    [InlineData("'scene': {'set': {'array': 'ula:4:0.08'}, 'sources': [{'direction': 5}]}, 'grid': {}", "wavelengths")]
    [InlineData("'scene': {'sources': [{'direction': 5}]}, 'grid': {}", "'positions'")]
    [InlineData("'algorithms': ['bays']", "'bays'")]
    [InlineData("'algorithms': ['bayes', 'bayes']", "'label'")]
    [InlineData("'algorithms': [{'name': 'bayes', 'set': {'laoding': 1}}]", "'laoding'")]
    [InlineData("'algorithms': ['kalman-estimator']", "one direction")]
    [InlineData("'grid': {'scene.signal-sin': [0]}", "'signal-sin'")]
    [InlineData("'grid': {'scene.signal-sine': [0, 2]}", "signal-sine=2")]
    [InlineData("'grid': {'bays.loading': [1]}", "'bays'")]
    [InlineData("'grid': {'source1.direction': [1]}", "'source1'")]
    [InlineData("'grid': {'algorithms.laoding': [1]}", "'laoding'")]
    [InlineData("'grid': {'algorithms.loading': [1], 'bayes.loading': [2]}", "twice")]
    [InlineData("'grid': {'bayes.loading': {'from': 2, 'to': 1, 'step': 1}}", "'from'")]
    [InlineData("'grid': {'bayes.loading': {'from': 1, 'to': 1e15, 'step': 1e-9}}", "longer step")]
    [InlineData("'grid': {'bayes.loading': {'from': 1, 'to': 9e4, 'step': 1}}", "limit")]
    [InlineData("'trials': 1e8", "limit")]
    [InlineData("'metrics': ['mse', 'mse']", "twice")]
    [InlineData("'metrics': [{'name': 'mse', 'at': 21}]", "21")]
    public void WhatOnlyKbfCanKnowIsRefusedBeforeAnythingIsWritten(string changes, string named)
    {
        Assert.True(Schema.Evaluate(JsonNode.Parse(Specs.With(changes))).IsValid);
        Refused(Specs.With(changes), named);
    }

    [Theory]
    [InlineData("{\n\"version\": 1\n\"seed\": 1}", "Line 3")]
    [InlineData("[]", "object")]
    [InlineData("{\"version\": 1, \"version\": 1}", "twice")]
    [InlineData("{\"version\": 1, \"title\": \"\\ud800\"}", "JSON")]
    public void BrokenJsonIsRefused(string text, string named) => Refused(text, named);

    [Fact]
    public void ASpecAsEditorsSaveItIsTheSameSpec()
    {
        using var folder = new TemporaryFolder();
        var expected = new SweepPlan(Specs.With()).Fingerprint;
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, new UnicodeEncoding(false, false) })
        {
            File.WriteAllText(folder["a.json"], $"// mine\r\n{Specs.With("'title': 'é', 'trials': 60.0")[..^1]},}}", encoding);
            Assert.Equal(expected, SweepPlan.Read(folder["a.json"]).Fingerprint);
        }
        File.WriteAllText(folder["a.json"], "{\"title\": \"Größe\"}", Encoding.Latin1);
        Tool.Run("sweep", folder["a.json"], "--out", folder["out"]).Refused("UTF-8");
    }

    [Fact]
    public void ThePresetsKeepTheNamesThatStoredSpecsUse() =>
        Assert.Equal(["covariance-ekf", "hu-lee", "lam-singer", "liao"], SweepCatalog.Presets.Select(preset => preset.Name));

    [Fact]
    public void ARangeReachesItsEndWithoutRoundingErrors() => Assert.Equal(
        ["-0.1", "0", "0.1", "0.2", "0.3"],
        SweepSpec.Parse(Specs.With("'grid': {'scene.signal-sine': {'from': -0.1, 'to': 0.3, 'step': 1e-1}}")).Grid[0].Values);

    private static void Accepted(string json)
    {
        Assert.True(Schema.Evaluate(JsonNode.Parse(json)).IsValid);
        Assert.NotEmpty(new SweepPlan(json).Rows);
    }

    private static void Refused(string json, string named)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder["bad.json"], json);
        Tool.Run("sweep", folder["bad.json"], "--out", folder["out"]).Refused("bad.json", named);
        Assert.False(Directory.Exists(folder["out"]));
    }
}
