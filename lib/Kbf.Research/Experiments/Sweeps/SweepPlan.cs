using System.Text;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Experiments;

/// <summary>
/// A spec worked out: every grid point and algorithm, and the distinct cases among them. A case's trials are cut into batches,
/// which are what shards share out and what a rerun skips. The numbering of batches is part of the stored format.
/// </summary>
internal sealed class SweepPlan
{
    private const int LongestBatch = 25;
    private const long MostValues = 100_000_000, MostSpecBytes = 1 << 22;
    private const string SceneOwner = "scene", EveryAlgorithm = "algorithms";

    private readonly List<SweepCase> cases = [];
    private readonly List<(string[] Point, string Algorithm, int Case)> rows = [];

    public SweepPlan(string json)
    {
        (Json, Spec) = (json, SweepSpec.Parse(json));
        Fingerprint = Spec.Fingerprint();
        RequireSize();
        RequireClearNames();
        var algorithms = Array.ConvertAll(Spec.Algorithms, entry => With(SweepCatalog.Algorithm(entry.Name), entry.Set, entry.Label));
        var reaches = Spec.Algorithms.Select((entry, a) => Array.ConvertAll(Spec.Grid, axis => Reaches(axis, entry, algorithms[a])))
            .ToArray();
        RequireOwners(reaches);

        // An algorithm that an axis does not reach is run once for all of its values.
        var known = new Dictionary<string, int>();
        var scenes = new Dictionary<string, Scene>();
        foreach (var point in Points())
        {
            var settings = Spec.Grid.Zip(point, (axis, value) => (Axis: axis, Value: value)).ToArray();
            var ofScene = Array.FindAll(settings, setting => IsOfScene(setting.Axis.Owner));
            var sceneKey = string.Join('\n', ofScene.Select(setting => setting.Value));
            var scene = scenes.TryGetValue(sceneKey, out var built) ? built : scenes[sceneKey] = BuildScene(ofScene);
            foreach (var (a, entry) in Spec.Algorithms.Index())
            {
                var own = settings.Where((_, axis) => reaches[a][axis])
                    .ToDictionary(setting => setting.Axis.Setting, setting => setting.Value);
                var key = string.Join('\n', [entry.Label, sceneKey, .. own.Values]);
                if (known.TryAdd(key, cases.Count))
                    cases.Add(new(entry.Label, scene, With(algorithms[a], own, entry.Label), Spec));
                rows.Add((point, entry.Label, known[key]));
            }
        }
    }

    /// <summary>The spec's text, as the user wrote it.</summary>
    public string Json { get; }

    public SweepSpec Spec { get; }

    public string Fingerprint { get; }

    /// <summary>Each grid point, the last axis changing fastest, with each algorithm.</summary>
    public IReadOnlyList<(string[] Point, string Algorithm, int Case)> Rows => rows;

    public int CaseCount => cases.Count;

    public int BatchesPerCase => (Spec.Trials + LongestBatch - 1) / LongestBatch;

    public int BatchCount => cases.Count * BatchesPerCase;

    public static SweepPlan Read(string path) => InputFile.Read(path, stream =>
    {
        Require.That(stream.Length <= MostSpecBytes, $"A spec may have {MostSpecBytes >> 20} MB at most. Is this the right file?");
        using var reader = TextFile.Open(stream);
        var json = reader.ReadToEnd();

        // Labels go into the results, so their letters are not guessed at.
        Require.That(!reader.CurrentEncoding.Equals(Encoding.Latin1) && !json.Contains('\uFFFD', StringComparison.Ordinal),
            "The spec has characters that are not Unicode. Save it as UTF-8.");
        return new SweepPlan(json);
    });

    public SweepBatch Run(int batch, CancellationToken cancellation)
    {
        var (index, part) = Math.DivRem(batch, BatchesPerCase);
        return cases[index].Run(batch, TrialsBefore(part) + 1, TrialsBefore(part + 1) - TrialsBefore(part), cancellation);

        // Even lengths: a short last batch would always fall to the same shard.
        int TrialsBefore(int parts) => (int)((long)Spec.Trials * parts / BatchesPerCase);
    }

    /// <summary>
    /// Refuses an algorithm that cannot run at its first, its middle or its last case, before hours are spent on the rest.
    /// </summary>
    public void TryOut(CancellationToken cancellation)
    {
        foreach (var own in cases.GroupBy(c => c.Label, (_, group) => group.ToArray()))
        {
            var samples = new[] { own[0], own[own.Length / 2], own[^1] }.Distinct();
            var refusals = samples.Select(sample => sample.Refusal(cancellation)).TakeWhile(refusal => refusal is not null).ToArray();
            if (refusals.Length == samples.Count())
                throw new InvalidInputException($"{own[0].Label} cannot run in this sweep. {refusals[0]}");
        }
    }

    private static T With<T>(T defaults, IEnumerable<KeyValuePair<string, string>> settings, string owner)
        where T : class =>
            settings.Aggregate(defaults, (current, setting) => TextSettings.With(current, setting.Key, setting.Value, owner));

    private static bool Reaches(SweepSpec.Axis axis, SweepSpec.AlgorithmEntry entry, IAlgorithm algorithm) => axis.Owner == entry.Label
        || (axis.Owner == EveryAlgorithm
            && TextSettings.Describe(algorithm).Any(setting => setting.Key.Equals(axis.Setting, StringComparison.OrdinalIgnoreCase)));

    private static string SourceOwner(int index) => $"source{index + 1}";

    private IEnumerable<string> SceneOwners() => Spec.Scene.Sources.Select((_, index) => SourceOwner(index)).Prepend(SceneOwner);

    private bool IsOfScene(string owner) => SceneOwners().Contains(owner);

    private IEnumerable<string[]> Points() => Spec.Grid.Aggregate<SweepSpec.Axis, IEnumerable<string[]>>(
        [[]], (points, axis) => points.SelectMany(_ => axis.Values, (point, value) => (string[])[.. point, value]));

    private Scene BuildScene((SweepSpec.Axis Axis, string Value)[] swept)
    {
        var entry = Spec.Scene;
        var preset = entry.Preset is not null ? SweepCatalog.Preset(entry.Preset) : new SweepScene
        {
            Positions = entry.Positions,
            Sources =
                [.. entry.Sources.Select((set, index) => With(new SweepSource(), set.Concat(Of(SourceOwner(index))), SourceOwner(index)))],
        };
        return With(preset, entry.Set.Concat(Of(SceneOwner)), "The scene").ToScene();

        IEnumerable<KeyValuePair<string, string>> Of(string owner) =>
            swept.Where(setting => setting.Axis.Owner == owner).Select(setting => KeyValuePair.Create(setting.Axis.Setting, setting.Value));
    }

    private void RequireSize()
    {
        var count =
            Spec.Grid.Aggregate((double)Spec.Algorithms.Length * Spec.Metrics.Length, (product, axis) => product * axis.Values.Length);
        Require.That(count <= SweepSpec.MostRows,
            $"Grid points × algorithms × metrics make {count:G6} rows, and the limit is {SweepSpec.MostRows}. Split the sweep.");
        Require.That(count * Spec.Trials <= MostValues,
            $"Rows × trials make {count * Spec.Trials:G6} values, and the limit is {MostValues}. Use fewer trials, or split the sweep.");
    }

    private void RequireClearNames()
    {
        var labels = Spec.Algorithms.Select(entry => entry.Label);
        var repeated = labels.Concat(SceneOwners()).Append(EveryAlgorithm).CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key;
        Require.That(repeated is null, $"The name '{repeated}' stands for two things: give each algorithm a 'label' of its own.");
        repeated = Spec.Metrics.CountBy(metric => metric.Label).FirstOrDefault(name => name.Value > 1).Key;
        Require.That(repeated is null, $"The metric '{repeated}' is listed twice.");
    }

    private void RequireOwners(bool[][] reaches)
    {
        if (Spec.Grid.Where((axis, i) => !IsOfScene(axis.Owner) && !reaches.Any(reach => reach[i])).FirstOrDefault() is { } axis)
        {
            var owners = string.Join(", ", SceneOwners().Append(EveryAlgorithm).Concat(Spec.Algorithms.Select(entry => entry.Label)));
            throw new InvalidInputException($"grid.{InputFile.Excerpt(axis.Key)}: " + (axis.Owner == EveryAlgorithm
                ? $"none of the algorithms has a setting '{InputFile.Excerpt(axis.Setting)}'. 'kbf run --help' lists their keys."
                : $"there is no '{InputFile.Excerpt(axis.Owner)}'. A key of the grid starts with one of {owners}."));
        }
        foreach (var (entry, reach) in Spec.Algorithms.Zip(reaches))
        {
            var twice = Spec.Grid.Where((_, i) => reach[i]).CountBy(reaching => reaching.Setting, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(setting => setting.Value > 1).Key;
            Require.That(twice is null, $"The grid sets '{twice}' of {entry.Label} twice: drop one of the two keys.");
        }
    }
}
