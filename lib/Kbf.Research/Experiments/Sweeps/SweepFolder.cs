using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Kbf.Research.Files;

namespace Kbf.Research.Experiments;

/// <summary>The folder of one sweep: a copy of its spec and its shards' journals under shards/, and the results beside that.</summary>
internal sealed class SweepFolder
{
    public const string TableName = "results.csv", PageName = "results.html";

    private const string Extension = ".shard", Separator = "-of-";

    private SweepFolder(string root, SweepPlan plan) => (Root, Plan) = (root, plan);

    public string Root { get; }

    public SweepPlan Plan { get; }

    public string SpecPath => SpecIn(Root);

    /// <summary>N, once any shard has begun.</summary>
    public int? ShardCount
    {
        get
        {
            var counts = Begun().Select(shard => shard.Count).Distinct().Order().ToArray();
            Require.That(counts.Length < 2, $"{Root} mixes shards of {string.Join(" and of ", counts)}. Keep one kind in shards/.");
            return counts is [var count] ? count : null;
        }
    }

    /// <summary>Checks a spec, and makes the folder its own unless it belongs to another.</summary>
    public static SweepFolder Begin(string specPath, string root, CancellationToken cancellation)
    {
        Require.That(!string.IsNullOrWhiteSpace(root), "The output folder's name is empty.");
        Require.That(!File.Exists(root), $"{root} is a file: name a folder for the sweep.");
        var folder = new SweepFolder(root, SweepPlan.Read(specPath));
        Require.That(!new[] { TableName, PageName }.Any(name => InputFile.AreSame(specPath, Path.Combine(root, name))),
            $"The results would overwrite the spec {specPath}. Rename it, or choose another folder.");
        var stored = File.Exists(folder.SpecPath) ? SweepPlan.Read(folder.SpecPath) : null;
        Require.That(stored is null || stored.Fingerprint == folder.Plan.Fingerprint,
            $"{root} holds a sweep from another spec, kept as {folder.SpecPath}. Choose another folder, or remove that one.");
        if (stored is null)
        {
            InputFile.Named(specPath, () =>
            {
                folder.Plan.TryOut(cancellation);
                return true;
            });
        }
        if (stored?.Json != folder.Plan.Json)
            AtomicFile.WriteText(folder.SpecPath, folder.Plan.Json);
        return folder;
    }

    public static SweepFolder Open(string root)
    {
        Require.That(File.Exists(SpecIn(root)),
            $"{root} holds no sweep: {SpecIn(root)} is missing. Name the folder that kbf sweep wrote to.");
        return new(root, SweepPlan.Read(SpecIn(root)));
    }

    /// <summary>The shards of N that still need work.</summary>
    public IReadOnlyList<Shard> Unfinished(int count)
    {
        RequireShardCount(count);
        Shard[] unfinished = [.. Shard.All(count).Where(shard => !Read(shard).IsComplete)];
        if (unfinished.Length > 0)
            RequireThisBuild();
        return unfinished;
    }

    /// <summary>
    /// Does what is left of one shard, or with none of the whole sweep. Returns how many batches were done before, of how many.
    /// </summary>
    public (int Kept, int Total) Run(Shard? only, TrialOptions options)
    {
        RequireShardCount(only?.Count);
        Shard[] shards = only is { } one ? [one] : [.. Shard.All(ShardCount ?? 1)];
        int total = shards.Sum(shard => shard.Batches(Plan).Count()), kept = 0, done = 0;
        foreach (var shard in shards)
        {
            using var claim = Claim(shard);
            var file = Read(shard);
            kept += file.Batches.Count;
            if (file.IsComplete)
                continue;
            if (done == 0)
                RequireThisBuild();
            using var journal = file.Reopen();
            InParallel(shard.Batches(Plan).Where(batch => !file.Batches.ContainsKey(batch)), options, number =>
            {
                var batch = Plan.Run(number, options.Cancellation);
                lock (journal)
                {
                    file.Append(journal, batch);
                    options.Progress?.Report((double)(kept + ++done) / total);
                }
            });
            journal.Flush(flushToDisk: true);
        }
        return (kept, total);
    }

    /// <summary>Writes results.csv, which does not depend on the sharding: trials are summed in their own order.</summary>
    public SweepResults Merge()
    {
        var count = ShardCount ?? throw new InvalidInputException($"{Root} has no shards yet: all are missing. Run kbf sweep first.");
        var files = Shard.All(count).Select(Read).ToArray();
        var faults = files.Index().Where(file => !file.Item.IsComplete).GroupBy(
            file => !file.Item.Exists ? "missing" : file.Item.IsDamaged ? "damaged" : "unfinished or cut short",
            (fault, group) => $"{fault}: {InputFile.Excerpt(string.Join(", ", group.Select(file => new Shard(file.Index, count))))}")
            .ToArray();
        Require.That(faults.Length == 0,
            $"{Root} cannot be merged. Shards {string.Join("; ", faults)}. Run the same kbf sweep command again; it keeps what is sound.");
        var builds = files.Index().DistinctBy(file => file.Item.Build).ToArray();
        Require.That(builds.Length == 1,
            $"{Root} mixes builds of kbf, whose numbers may differ: "
            + $"{string.Join("; ", builds.Select(file => $"shard {new Shard(file.Index, count)} is from {file.Item.Build}"))}. "
            + $"Remove the shards of all but one build, and run them again with that one.");

        var results = new SweepResults(Plan, batch => files[batch % count].Batches[batch], files[0].Build);
        AtomicFile.WriteText(Path.Combine(Root, TableName), results.ToCsv());
        return results;
    }

    private static string SpecIn(string root) => Path.Combine(root, "shards", "spec.json");

    private static void InParallel(IEnumerable<int> batches, TrialOptions options, Action<int> run)
    {
        try
        {
            var inOrder = Partitioner.Create(batches, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(inOrder, new() { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation }, run);
        }
        catch (AggregateException several)
        {
            ExceptionDispatchInfo.Throw(several.InnerExceptions[0]);
        }
    }

    private string PathOf(Shard shard) =>
        Path.Combine(Root, "shards", FormattableString.Invariant($"{shard.Index}{Separator}{shard.Count}{Extension}"));

    private ShardFile Read(Shard shard) => new(PathOf(shard), Plan, shard);

    private IEnumerable<Shard> Begun() => Directory.GetFiles(Path.GetDirectoryName(SpecPath)!, "*" + Extension)
        .Select(path => Shard.TryParse(Path.GetFileNameWithoutExtension(path), Separator)).OfType<Shard>();

    private void RequireShardCount(int? count)
    {
        var begun = ShardCount;
        Require.That(count is null || begun is null || begun == count,
            $"{Root} was begun with {begun} shard(s), not {count}. Keep that number, or choose another folder.");
    }

    // Before hours are spent on trials that the merge would refuse. One shard speaks for all, since each began with this check.
    private void RequireThisBuild() =>
        Begun().OrderBy(shard => shard.Index).Select(Read).FirstOrDefault(file => file.Batches.Count > 0)?.RequireThisBuild();

    // The system drops the lock when its process ends, however it ends, so a file left behind does no harm.
    private FileStream Claim(Shard shard)
    {
        try
        {
            return new(PathOf(shard) + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"Cannot take shard {shard} of {Root}; is another run still working on it? {error.Message}",
                error);
        }
    }
}
