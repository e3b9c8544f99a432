using System.Text.Json;

namespace Kbf.Notebooks;

/// <summary>
/// The seeds, trial counts and claims of a run. The kernel appends them to a file as they occur, so that the runner has them
/// even when it must end the kernel.
/// </summary>
internal sealed record RunRecord(IReadOnlyList<long> Seeds, IReadOnlyList<int> Trials, IReadOnlyList<RecordedClaim> Claims)
{
    public const string PathVariable = "KBF_RECORD";

    private static readonly Lock Gate = new();

    public static void Append(Entry entry)
    {
        if (Environment.GetEnvironmentVariable(PathVariable) is not { } path)
            return;
        lock (Gate)
            File.AppendAllText(path, JsonSerializer.Serialize(entry) + "\n");
    }

    public static RunRecord Read(string path)
    {
        // What follows the last line end is empty, or was cut off with the kernel.
        var entries = File.ReadAllText(path).Split('\n')[..^1].Distinct().Select(line => JsonSerializer.Deserialize<Entry>(line)!).ToList();
        return new(
            [.. entries.Select(entry => entry.Seed).OfType<long>()],
            [.. entries.Select(entry => entry.Trials).OfType<int>()],
            [.. entries.Select(entry => entry.Claim).OfType<RecordedClaim>()]);
    }

    public sealed record Entry(long? Seed = null, int? Trials = null, RecordedClaim? Claim = null);
}
