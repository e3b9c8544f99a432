using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Kbf.Research.Files;

namespace Kbf.Research.Experiments;

/// <summary>
/// A shard's journal: a header, then a line for each finished batch. A line is JSON, a tab and a checksum, so that one cut off
/// by a kill or changed since is known as such. A batch's checksum covers the header too, which ties it to its spec and build.
/// </summary>
internal sealed class ShardFile
{
    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Format =
        new() { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    private readonly Dictionary<int, SweepBatch> batches = [];
    private readonly string path, headerJson;
    private readonly int batchCount;

    /// <summary>Reads what is sound in the file, which need not exist. Refuses a file that belongs to something else.</summary>
    public ShardFile(string path, SweepPlan plan, Shard shard)
    {
        (this.path, batchCount, Exists) = (path, shard.Batches(plan).Count(), File.Exists(path));
        using var reader = !Exists ? StreamReader.Null : InputFile.Named(path,
            () => new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)));
        var first = reader.ReadLine();

        // Before the checksum, which a newer format may work out differently: a rerun would overwrite that file as damaged.
        var version = Parsed<Stamp>(first?.Split('\t')[0])?.Version ?? FormatVersion;
        Require.That(version <= FormatVersion, $"{path} has format version {version}, and this kbf reads {FormatVersion}. Update kbf.");
        var stored = Parsed<Header>(Checked(first, ""));
        var header = stored ?? new(FormatVersion, KbfBuild.Running.Version, KbfBuild.Running.Id, plan.Fingerprint, shard.ToString());
        headerJson = stored is null ? JsonSerializer.Serialize(header, Format) : Checked(first, "")!;
        (Build, IsDamaged) = (new(header.Kbf, header.Build), Exists && stored is null);
        Require.That(header.Spec == plan.Fingerprint, $"{path} is from another spec. Remove it, or use another folder.");
        Require.That(header.Shard == shard.ToString(), $"{path} holds shard {header.Shard}, not {shard}. Remove it and run shard {shard}.");
        while (reader.ReadLine() is { } line)
        {
            if (Parsed<SweepBatch>(Checked(line, headerJson)) is { } batch)
                IsDamaged |= !batches.TryAdd(batch.Batch, batch);
            else
                IsDamaged = true;
        }
    }

    public bool Exists { get; }

    public bool IsDamaged { get; }

    public bool IsComplete => Exists && !IsDamaged && batches.Count == batchCount;

    /// <summary>The build that wrote it; this one if none has.</summary>
    public KbfBuild Build { get; }

    public IReadOnlyDictionary<int, SweepBatch> Batches => batches;

    public static string Checksum(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8);

    public void RequireThisBuild() => Require.That(Build == KbfBuild.Running,
        $"{path} was written by kbf {Build}, whose numbers may differ from those of this one, {KbfBuild.Running}. "
        + $"Finish the sweep with that build, or start it again in another folder.");

    /// <summary>Rewrites the file with its sound lines only, and opens it for more.</summary>
    public FileStream Reopen()
    {
        RequireThisBuild();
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

    private static T? Parsed<T>(string? json)
        where T : class
    {
        try
        {
            return json is null ? null : JsonSerializer.Deserialize<T>(json, Format);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Stamp([property: JsonPropertyName("version")] int Version);

    private sealed record Header(
        [property: JsonPropertyName("version")] int Version,
        [property: JsonPropertyName("kbf")] string Kbf,
        [property: JsonPropertyName("build")] string Build,
        [property: JsonPropertyName("spec")] string Spec,
        [property: JsonPropertyName("shard")] string Shard);
}
