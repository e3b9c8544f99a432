using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Kbf.Research.Experiments;

namespace Kbf.Notebooks;

/// <summary>What the index and claims.json keep of a claim. The interval is null for an exact or unbounded measurement.</summary>
internal sealed record RecordedClaim(
    string Paper, string Figure, string Statement, string Criterion,
    Verdict Verdict, double Measured, double[]? Interval, string? Condition)
{
    public static RecordedClaim Of(Claim claim)
    {
        var (value, low, high, _) = claim.Measured;
        double[]? interval = claim.Measured.IsExact || !double.IsFinite(high - low) ? null : [low, high];
        return new(claim.Paper, claim.Figure, claim.Statement, claim.Criterion.ToString(), claim.Verdict, value, interval, claim.Condition);
    }

    public static string ToJson(IEnumerable<RecordedClaim> claims) => new JsonArray([.. claims.Select(claim => new JsonObject
    {
        ["paper"] = claim.Paper,
        ["figure"] = claim.Figure,
        ["claim"] = $"{claim.Statement} ({claim.Criterion})",
        ["verdict"] = Key(claim.Verdict),
        ["measured"] = claim.Measured,
        ["interval"] = JsonSerializer.SerializeToNode(claim.Interval),
        ["condition"] = claim.Condition,
    })]).ToJsonString(NotebookWriter.Readable) + "\n";

    /// <summary>"holds", "conditional" or "does-not-hold".</summary>
    public static string Key(Verdict verdict) => JsonNamingPolicy.KebabCaseLower.ConvertName(verdict.ToString());

    /// <summary>The id of the claim's card in its page, which stays the same from run to run.</summary>
    public string Anchor() =>
        "claim-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Paper}\n{Figure}\n{Statement}\n{Criterion}")))[..8];
}
