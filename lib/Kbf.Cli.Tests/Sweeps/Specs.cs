using System.Text.Json.Nodes;

namespace Kbf.Cli.Tests.Sweeps;

internal static class Specs
{
    /// <summary>Four cases of three batches each.</summary>
    private const string Small = """
        {
          "version": 1, "seed": 5, "trials": 60,
          "scene": { "preset": "lam-singer", "set": { "snapshots": 20 } },
          "algorithms": ["bayes", "optimum"],
          "grid": { "scene.signal-sine": [0, 0.09] },
          "metrics": ["mse", "sinr"]
        }
        """;

    /// <summary>The small spec with some of its keys replaced, written with ' for ". A null removes a key.</summary>
    public static string With(string changes = "")
    {
        var spec = JsonNode.Parse(Small).AsObject();
        foreach (var (key, value) in JsonNode.Parse($"{{{changes.Replace('\'', '"')}}}").AsObject())
        {
            spec.Remove(key);
            if (value is not null)
                spec[key] = value.DeepClone();
        }
        return spec.ToJsonString();
    }

    public static string Write(TemporaryFolder folder, string changes = "", string name = "spec.json")
    {
        File.WriteAllText(folder[name], With(changes));
        return folder[name];
    }

    public static string Fixture(string name) => Repository.PathOf($"lib/Kbf.Cli.Tests/Sweeps/Fixtures/{name}");
}
