using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Papers;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Filtering;

public class EventTests
{
    [Fact]
    public void Every_rejected_snapshot_is_an_event_and_every_impulse_an_outlier()
    {
        var data = Liao.Scene.Draw(seed: 1);
        var trace = new RobustKfvnm().Trace(data);
        Assert.Equal(Enumerable.Range(1, 1000).Where(step => !trace.At(step).Accepted), Steps(trace, TraceEventKind.Gated));
        Assert.Equal(data.Truth.Impulses, Steps(trace, TraceEventKind.OutlyingInnovation));
    }

    [Fact]
    public void A_filter_with_a_covariance_judges_outliers_by_it()
    {
        var measurements = LinearModels.Real.Draw(1000, seed: 1).Select(pair => pair.Measurement).ToArray();
        Assert.Empty(StoredTrace.Of("Clean", LinearModels.Real.Filter(measurements)).Events());
        measurements[399] += 10;
        Assert.Equal(400, Assert.Single(StoredTrace.Of("Hit", LinearModels.Real.Filter(measurements)).Events()).Step);
    }

    [Fact]
    public void The_lead_changes_where_the_posterior_s_peak_moves()
    {
        var trace = new BayesianBeamformer().Trace(LamSinger.Scene.Draw(seed: 1));
        var expected = Enumerable.Range(2, 299).Where(k => trace.At(k).Posterior.MaximumIndex() != trace.At(k - 1).Posterior.MaximumIndex())
            .ToArray();
        Assert.NotEmpty(expected);
        Assert.Equal(expected, Steps(trace, TraceEventKind.LeadChange));
    }

    [Fact]
    public void A_P_that_hovers_at_the_limit_is_one_event()
    {
        var steps = new[] { 1, 1e-13, 1e-11, 1e-13, 1, 1, -1 }.Select(value =>
            new { PosteriorCovariance = CreateMatrix.DenseOfDiagonalArray([1, value]) });
        Assert.Equal([(2, 4), (7, 7)], StoredTrace.Of("P", steps).Events().Select(found => (found.Step, found.LastStep)));
    }

    [Fact]
    public void Thinning_keeps_the_ends_the_focus_and_the_strongest_events_of_each_kind()
    {
        int[] all = [.. Enumerable.Range(1, 10_000)];
        TraceEvent[] events =
        [
            .. Enumerable.Range(1, 500).Select(i => new TraceEvent(TraceEventKind.Gated, 7 * i, 7 * i, "") { Strength = i }),
            new(TraceEventKind.LeadChange, 9001, 9001, ""),
        ];
        Assert.Equal(events, StepChoice.Of(all, events, room: 1000).Events);

        var tight = StepChoice.Of(all, events, room: 100, focus: 5555);
        Assert.InRange(tight.Steps.Count, 90, 100);
        Assert.Superset(new HashSet<int> { 1, 3500, 5554, 5555, 5556, 9001, 10_000 }, tight.Steps.ToHashSet());
        Assert.DoesNotContain(7, tight.Steps);
        Assert.Contains("of 501 events", tight.Note);
    }

    private static IEnumerable<int> Steps(ITrace trace, TraceEventKind kind) =>
        trace.Events().Where(found => found.Kind == kind)
            .SelectMany(found => Enumerable.Range(found.Step, found.LastStep - found.Step + 1));
}
