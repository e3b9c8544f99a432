using Kbf.Research.Experiments;
using Kbf.Research.Numerics;
using static System.FormattableString;

namespace Kbf.Notebooks;

/// <summary>A claim as a card: its verdict, its criterion and every case that was measured.</summary>
internal static class ClaimView
{
    /// <summary>The card. Showing a claim is also what enters it in claims.json and the index.</summary>
    public static string Show(Claim claim)
    {
        var recorded = RecordedClaim.Of(claim);
        RunRecord.Append(new(Claim: recorded));
        var rows = claim.Cases.Select(c => Row(c.Condition, c.Measured, claim.Criterion.Judge(c.Measured)));
        return $"""
            <section class="kbf-claim {RecordedClaim.Key(claim.Verdict)}" id="{recorded.Anchor()}">
            <div class="kbf-claim-head"><span>Claim · {Page.Escape(claim.Figure)}</span>{Badge(claim.Verdict)}</div>
            <p class="kbf-statement">{Page.Escape(claim.Statement)}</p>
            <p class="kbf-criterion">{Page.Escape(recorded.Criterion)}</p>
            <div class="kbf-scroll"><table>
            <thead><tr><th>Case</th><th>Measured</th><th>95% interval</th><th>Trials</th><th>Criterion</th></tr></thead>
            <tbody>{string.Concat(rows)}</tbody>
            </table></div>
            </section>
            """;
    }

    public static string Badge(Verdict verdict, string prefix = "") =>
        $"<span class=\"kbf-verdict {RecordedClaim.Key(verdict)}\">{prefix}{RecordedClaim.Key(verdict).Replace('-', ' ')}</span>";

    public static string Number(double value) =>
        Invariant($"{value:G4}").Replace("Infinity", "∞", StringComparison.Ordinal).Replace('E', 'e').Replace('-', '−');

    public static string Interval(double low, double high) => $"[{Number(low)}, {Number(high)}]";

    private static string Row(string condition, Measurement measured, Verdict verdict)
    {
        var (interval, trials) =
            measured.IsExact ? ("exact", "–") : (Interval(measured.Low, measured.High), Invariant($"{measured.Trials}"));
        var outcome = verdict switch
        {
            Verdict.Holds => "met",
            Verdict.DoesNotHold => "missed",
            _ => "undecided",
        };
        return $"<tr><td>{Page.Escape(condition)}</td><td>{Number(measured.Value)}</td><td>{interval}</td><td>{trials}</td>"
            + $"<td class=\"kbf-outcome {RecordedClaim.Key(verdict)}\">{outcome}</td></tr>";
    }
}
