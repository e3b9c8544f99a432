using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Kbf.Research.Files;

namespace Kbf.Research.Experiments;

/// <summary>
/// A shard's journal: a header, then a line for each finished batch. A line is JSON, a tab and a checksum, so that one cut off
/// by a kill or changed since is known as such. A batch's checksum covers the header too, which ties it to its spec.
/// </summary>
internal sealed class ShardFile
{
    private const int FormatVersion = 1;

    private static readonly string ThisKbf = typeof(ShardFile).Assembly.GetName().Version!.ToString(3);
    private static readonly JsonSerializerOptions Format = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    private readonly Dictionary<int, SweepBatch> batches = [];
    private readonly string path, headerJson;
    private readonly Header header;
    private readonly int batchCount;

    /// <summary>Reads what is sound in the file, which need not exist. Refuses a file that belongs to something else.</summary>
    public ShardFile(string path, SweepPlan plan, Shard shard)
    {
        (this.path, batchCount) = (path, shard.Batches(plan).Count());
        using var reader = File.Exists(path) ? InputFile.Named(path, () => new StreamReader(path)) : StreamReader.Null;
        Exists = reader != StreamReader.Null;
        var first = Checked(reader.ReadLine(), "");
        header = first is null
            ? new(FormatVersion, ThisKbf, plan.Fingerprint, shard.ToString())
            : JsonSerializer.Deserialize<Header>(first, Format)!;
        headerJson = first ?? JsonSerializer.Serialize(header, Format);
        IsDamaged = Exists && first is null;
        Require.That(header.Version == FormatVersion,
            $"{path} has format version {header.Version}, and this kbf reads {FormatVersion}. Update kbf.");
        Require.That(header.Spec == plan.Fingerprint, $"{path} is from another spec. Remove it, or use another folder.");
        Require.That(header.Shard == shard.ToString(), $"{path} holds shard {header.Shard}, not {shard}. Remove it and run shard {shard}.");
        while (reader.ReadLine() is { } line)
        {
            if (Checked(line, headerJson) is { } json && JsonSerializer.Deserialize<SweepBatch>(json, Format) is { } batch)
                IsDamaged |= !batches.TryAdd(batch.Batch, batch);
            else
                IsDamaged = true;
        }
    }

    public bool Exists { get; }

    public bool IsDamaged { get; }

    public bool IsComplete => Exists && !IsDamaged && batches.Count == batchCount;

    /// <summary>The version of kbf that wrote it.</summary>
    public string Kbf => header.Kbf;

    public IReadOnlyDictionary<int, SweepBatch> Batches => batches;

    public static string Checksum(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8);

    /// <summary>Rewrites the file with its sound lines only, and opens it for more.</summary>
    public FileStream Reopen()
    {
        Require.That(Kbf == ThisKbf,
            $"{path} was begun by kbf {Kbf}, whose numbers may differ from those of {ThisKbf}. Use another folder.");
        AtomicFile.Write(path, stream =>
        {
            stream.Write(Line(headerJson, ""));
            foreach (var batch in batches.Values)
                Append(stream, batch);
        });

        // Unbuffered: a batch is safe from a kill as soon as it is appended.
        return new(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    }

    public void Append(Stream stream, SweepBatch batch) => stream.Write(Line(JsonSerializer.Serialize(batch, Format), headerJson));

    private static byte[] Line(string json, string context) => Encoding.UTF8.GetBytes($"{json}\t{Checksum(context + json)}\n");

    private static string? Checked(string? line, string context) =>
        line?.Split('\t') is [var json, var checksum] && checksum == Checksum(context + json) ? json : null;

    private sealed record Header(int Version, string Kbf, string Spec, string Shard);
}
