using Kbf.Research.Numerics;
using static System.FormattableString;

namespace Kbf.Research.Filtering;

/// <summary>Finds the events of a run in one pass. Steps in a row of one kind make one event.</summary>
internal sealed class EventFinder
{
    // A filter that is right has an outlying innovation in one run out of a hundred.
    private const double FalseAlarmsPerRun = 0.01;

    // Without a covariance to go by: a circular Gaussian passes 25 times its median power once in 2²⁵ steps.
    private const double TimesMedian = 25;
    private const int RecentSteps = 32, LeastRecentSteps = 8;

    private const int MostOfAKind = 20_000;

    private readonly TraceContent content;
    private readonly Dictionary<TraceEventKind, TraceEvent> open = [];
    private readonly Dictionary<TraceEventKind, PriorityQueue<TraceEvent, double>> closed = [];
    private readonly double[] recent = new double[RecentSteps];
    private int recentCount, leader = -1;

    private EventFinder(TraceContent content) => this.content = content;

    public static IReadOnlyList<TraceEvent> Find(TraceContent content) => content.Events ??= new EventFinder(content).Scan();

    private TraceEvent[] Scan()
    {
        var stride = CovarianceSpectrum.Stride(content);
        foreach (var (index, values) in content.ReadAll().Index())
        {
            Update(TraceEventKind.Gated, values.Step, Gate(values));
            Update(TraceEventKind.OutlyingInnovation, values.Step, Outlier(values));
            Update(TraceEventKind.LeadChange, values.Step, Lead(values));
            Close(TraceEventKind.LeadChange);
            if (index % stride == 0 || index == content.Steps.Count - 1)
                Update(TraceEventKind.BadConditioning, values.Step, Conditioning(values));
        }
        foreach (var kind in Enum.GetValues<TraceEventKind>())
            Close(kind);
        return [.. closed.Values.SelectMany(queue => queue.UnorderedItems, (_, item) => item.Element)
            .OrderBy(found => (found.Step, found.Kind))];
    }

    private void Update(TraceEventKind kind, int step, (double Strength, string Description)? finding)
    {
        if (finding is not var (strength, description))
            Close(kind);
        else if (open.TryGetValue(kind, out var begun))
            open[kind] = begun with { LastStep = step, Strength = Math.Max(begun.Strength, strength) };
        else
            open[kind] = new(kind, step, step, description) { Strength = strength };
    }

    private void Close(TraceEventKind kind)
    {
        if (!open.Remove(kind, out var found))
            return;
        closed.TryAdd(kind, new());
        closed[kind].Enqueue(found, found.Strength);
        if (closed[kind].Count > MostOfAKind)
            closed[kind].Dequeue();
    }

    private static (double, string)? Gate(StepValues values)
    {
        if (values["Accepted"]?.Scalar is not 0)
            return null;
        return values["ErrorEnergy"]?.Scalar is { } energy && values["Threshold"]?.Scalar is { } threshold
            ? (Ranked(energy / threshold),
                Invariant($"the gate rejected the snapshot: error energy {energy:G4} against the threshold {threshold:G4}"))
            : (1, "the gate rejected the snapshot");
    }

    private (double, string)? Outlier(StepValues values)
    {
        var innovation = values["Innovation"];
        if ((innovation is null ? values["ErrorEnergy"]?.Scalar : Blas.SquaredNorm(innovation.Values)) is not { } energy)
            return null;
        if (!double.IsFinite(energy))
            return (double.MaxValue, "the innovation is not finite");
        if (content.PseudoMeasurement is null && WhitenedError.Of(innovation, values["InnovationCovariance"]) is { } whitened)
        {
            var limit = whitened.Quantile(1 - FalseAlarmsPerRun / content.Steps.Count);
            return whitened.Energy > limit
                ? (Ranked(whitened.Energy / limit),
                    Invariant($"the normalised innovation squared is {whitened.Energy:G4}, where {whitened.Rank} is expected"))
                : null;
        }

        var median = recentCount >= LeastRecentSteps ? RecentMedian() : 0;
        recent[recentCount++ % RecentSteps] = energy;
        return median > 0 && energy > TimesMedian * median
            ? (Ranked(energy / median / TimesMedian), Invariant($"the innovation's energy is {energy / median:G4} times its recent median"))
            : null;
    }

    private double RecentMedian()
    {
        Span<double> sorted = stackalloc double[Math.Min(recentCount, RecentSteps)];
        recent.AsSpan(0, sorted.Length).CopyTo(sorted);
        sorted.Sort();
        return sorted[sorted.Length / 2];
    }

    private (double, string)? Lead(StepValues values)
    {
        if ((values["Posterior"] ?? values["FilterWeights"]) is not { Shape: [> 1], IsComplex: false, Values: var posterior })
            return null;
        var (before, best) = (leader, posterior.Index().MaxBy(candidate => candidate.Item.Real).Index);

        // A tie, such as a uniform prior, has no leader and unseats none.
        if (posterior.Count(probability => probability == posterior[best]) != 1)
            return null;
        leader = best;
        if (before < 0 || before == best)
            return null;
        var angle = values["Candidates"] is { Kind: FieldKind.Degrees } candidates && best < candidates.Rows
            ? Invariant($" at {candidates.Values[best].Real:0.##}°")
            : "";
        return (Ranked(posterior[best].Real),
            Invariant(
                $"candidate {best + 1}{angle} takes the lead from candidate {before + 1}, with probability {posterior[best].Real:G3}"));
    }

    private (double, string)? Conditioning(StepValues values)
    {
        // A lower limit to leave by keeps a P that hovers at the limit from making hundreds of events.
        var limit = CovarianceSpectrum.BadCondition / (open.ContainsKey(TraceEventKind.BadConditioning) ? 100 : 1);
        return CovarianceSpectrum.Of(CovarianceSpectrum.CovarianceOf(values)) is { } spectrum && spectrum.Condition > limit
            ? (spectrum.IsBroken ? double.MaxValue : Math.Min(spectrum.Condition, 1e300), spectrum.Reading)
            : null;
    }

    private static double Ranked(double ratio) => double.IsFinite(ratio) ? ratio : double.MaxValue;
}
