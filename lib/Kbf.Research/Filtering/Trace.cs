using Kbf.Research.Scenes;
using Microsoft.Data.Analysis;

namespace Kbf.Research.Filtering;

/// <summary>A recorded run in which any step can be opened: from memory if it was kept, otherwise by replay from a checkpoint.</summary>
/// <typeparam name="TStep">The algorithm's step record.</typeparam>
public sealed class Trace<TStep> : ITrace
    where TStep : class
{
    private const int MostCheckpoints = 128, LeastCheckpointSpacing = 256, BytesPerField = 160;

    private readonly Dataset data;
    private readonly TraceOptions options;
    private readonly int blockLength;
    private readonly List<Waypoint> waypoints = [];
    private readonly List<int> keptSteps = [];

    // Whole records, or where only some fields were asked for, their values.
    private readonly KeptRecords<TStep> records;
    private readonly List<object?[]> chosenValues = [];

    private StepField[] fields = [];
    private TStep? firstRecord;
    private string? failure;

    internal Trace(IAlgorithm<TStep> algorithm, Dataset data, TraceOptions options, Trace<TStep>? origin = null, int forkStep = 1)
    {
        (this.data, this.options) = (data, options with { Steps = options.Steps?.ToArray() });
        var run = new FilterRun(algorithm, data);
        (Name, Setup, blockLength) = (algorithm.Name, run.Setup, run.Filter.BlockLength);
        records = new((IFilter<TStep>)run.Filter);
        Checkpoint? inherited = null;
        if (origin is not null)
        {
            Require.That(blockLength == origin.blockLength, "The new settings change the block length: run them from the start.");
            Name = $"{Name} from step {forkStep}";
            Setup = Setup.Noting($"The steps before {forkStep} are those of {origin.Name}.");
            waypoints.AddRange(origin.waypoints.Where(waypoint => waypoint.Done < forkStep - 1));
            inherited = origin.StateAfter(forkStep - 1);
            inherited?.RestoreTo(run.Filter);
        }
        waypoints.Add(new(forkStep - 1, inherited, algorithm, run.Setup));
        try
        {
            Record(run, origin, forkStep);
        }
        catch (FilterFailedException error)
        {
            (error.Trace, failure) = (this, error.Message);
            throw;
        }
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <inheritdoc/>
    public Setup Setup { get; }

    /// <inheritdoc/>
    public int StepCount { get; private set; }

    /// <inheritdoc/>
    public IReadOnlyList<StepField> Fields => fields;

    /// <inheritdoc/>
    public IReadOnlyList<int> KeptSteps => keptSteps;

    TraceContent ITrace.Content => field ??= TraceContent.OfRecords(firstRecord, StepCount, Open, data.Truth, blockLength)
        .Noting([.. Setup.Notes, failure]);

    /// <summary>The whole record of one step, counted from 1.</summary>
    public TStep At(int step) => Between(step, step).First();

    /// <summary>Every step's record in turn, in bounded memory.</summary>
    public IEnumerable<TStep> All() => Open(Enumerable.Range(1, StepCount));

    /// <summary>The records of the steps from <paramref name="first"/> to <paramref name="last"/> in turn, in bounded memory.</summary>
    public IEnumerable<TStep> Between(int first, int last)
    {
        Require.Between(first, 1, StepCount, "A step's number");
        Require.Between(last, first, StepCount, "The last step");
        return Open(Enumerable.Range(first, last - first + 1));
    }

    /// <summary>The run that follows this one up to a step, and takes that step and all later ones with other settings.</summary>
    /// <param name="step">The first step under the new settings. After a failure it may be the step that failed.</param>
    /// <param name="changed">The same algorithm with other settings, which takes over the filter's state.</param>
    public Trace<TStep> Fork(int step, IAlgorithm<TStep> changed) =>
        new(changed, data, options, this, Require.Between(step, 1, failure is null ? StepCount : StepCount + 1, "The step to fork at"));

    /// <inheritdoc/>
    public DataFrame ToDataFrame(params string[] fields)
    {
        var chosen = StepField.Choose(this.fields, fields);
        var columns = Array.ConvertAll(chosen, field => Array.IndexOf(this.fields, field));
        object?[][] rows = records.Count > 0
            ? [.. Open(keptSteps).Select(record => Array.ConvertAll(chosen, field => field.Read(record)))]
            : [.. chosenValues.Select(values => Array.ConvertAll(columns, column => values[column]))];
        return TraceTable.Build(keptSteps, chosen.Select((field, i) => (field.Name, rows.Select(row => row[i]))));
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {StepCount} steps, {keptSteps.Count} of them in memory";

    private void Record(FilterRun run, Trace<TStep>? origin, int forkStep)
    {
        var filter = (IFilter<TStep>)run.Filter;
        firstRecord = forkStep > 1 ? origin!.firstRecord! : filter.StepAndRecord(run.Block(1));
        Require.That(firstRecord is not null, $"{Name} returned no record of its first step.");
        fields = StepField.Choose(StepField.Of(firstRecord!.GetType()), options.Fields);
        var firstValues = Array.ConvertAll(fields, field => FieldValue.Of(field.Read(firstRecord)));
        var isKept = KeepingRule(run.StepCount, firstValues);

        int[] inherited = [.. Enumerable.Range(1, Math.Max(forkStep - 1, 1)).Where(isKept)];
        foreach (var (step, record) in inherited.Zip(forkStep > 1 ? origin!.Open(inherited) : [firstRecord]))
            Keep(step, record);
        StepCount = Math.Max(forkStep - 1, 1);

        var spacing = Math.Max(LeastCheckpointSpacing, run.StepCount / MostCheckpoints);
        for (var step = StepCount + 1; step <= run.StepCount; step++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (isKept(step))
                StepAndKeep(filter, step, run.Block(step));
            else
                filter.Step(run.Block(step));
            StepCount = step;
            if (step % spacing == 0 && Checkpoint.Of(filter) is { } state)
                waypoints.Add(waypoints[^1] with { Done = step, State = state });
        }

        foreach (var (field, value) in fields.Zip(firstValues))
        {
            Require.That(value is null || value.Values.SequenceEqual(FieldValue.Of(field.Read(firstRecord))?.Values ?? []),
                $"{Name} changes its {field.Name} in place, so every record would show the last value. Put a copy in the record.");
        }
    }

    private Func<int, bool> KeepingRule(int stepCount, FieldValue?[] firstValues)
    {
        if (options.Steps is { } steps)
            return steps.Select(step => Require.Between(step, 1, stepCount, "A step to keep")).ToHashSet().Contains;
        var bytes = firstValues.Sum(value => BytesPerField + 16.0 * (value?.Values.Length ?? 0));
        var stride = (int)Math.Clamp(Math.Ceiling(bytes * stepCount / options.BudgetBytes), 1, stepCount);
        return step => step == 1 || step % stride == 0 || step == stepCount;
    }

    private void StepAndKeep(IFilter<TStep> filter, int step, ReadOnlySpan<Complex> snapshots)
    {
        if (options.Fields is not (null or []))
        {
            Keep(step, filter.StepAndRecord(snapshots));
            return;
        }
        records.StepAndKeep(snapshots);
        keptSteps.Add(step);
    }

    private void Keep(int step, TStep record)
    {
        keptSteps.Add(step);
        if (options.Fields is null or [])
            records.Add(record);
        else
            chosenValues.Add(Array.ConvertAll(fields, field => field.Read(record)));
    }

    /// <summary>The records of some steps, which must ascend.</summary>
    private IEnumerable<TStep> Open(IEnumerable<int> steps)
    {
        var replay = new Replay(this);
        foreach (var step in steps)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            yield return records.Count > 0 && keptSteps.BinarySearch(step) is >= 0 and var index ? records[index] : replay.Record(step);
        }
    }

    private Checkpoint? StateAfter(int step) => step == 0 ? null : Checkpoint.Of(new Replay(this).After(step))
        ?? throw new InvalidInputException($"{Name} cannot be forked: mark the fields that its filter carries over with [FilterState].");

    /// <summary>Where a replay can begin: the state after some steps, and the settings that hold from there.</summary>
    private sealed record Waypoint(int Done, Checkpoint? State, IAlgorithm<TStep> Algorithm, Setup Setup);

    /// <summary>A filter that moves forwards through the run, and jumps wherever there is a waypoint.</summary>
    private sealed class Replay(Trace<TStep> trace)
    {
        private IFilter<TStep>? filter;
        private int waypoint = -1, done;

        public TStep Record(int step)
        {
            var ready = After(step - 1);
            done = step;
            return ready.StepAndRecord(FilterRun.Block(trace.data, ready, step));
        }

        public IFilter<TStep> After(int step)
        {
            var from = waypoint;
            while (waypoint + 1 < trace.waypoints.Count && trace.waypoints[waypoint + 1].Done <= step)
                waypoint++;
            if (waypoint != from || filter is null)
            {
                (done, var state, var algorithm, var setup) = trace.waypoints[waypoint];
                filter = algorithm.Start(setup);
                state?.RestoreTo(filter);
            }
            while (done < step)
                filter.Step(FilterRun.Block(trace.data, filter, ++done));
            return filter;
        }
    }
}
