using Kbf.Research.Scenes;
using Microsoft.Data.Analysis;

namespace Kbf.Research.Filtering;

/// <summary>A recorded run in which any step can be opened: from memory if it was kept, otherwise by replay from a checkpoint.</summary>
/// <typeparam name="TStep">The algorithm's step record.</typeparam>
public sealed class Trace<TStep> : ITrace
    where TStep : class
{
    private const int MostCheckpoints = 128, LeastCheckpointSpacing = 256, BytesPerField = 96;

    private readonly IAlgorithm<TStep> algorithm;
    private readonly Dataset data;
    private readonly List<(int Step, Checkpoint State)> checkpoints = [];
    private readonly List<int> keptSteps = [];

    // Whole records, or where only some fields were asked for, their values.
    private readonly List<TStep> records = [];
    private readonly List<object?[]> chosenValues = [];

    private StepField[] fields = [];

    internal Trace(IAlgorithm<TStep> algorithm, Dataset data, TraceOptions options)
    {
        (this.algorithm, this.data) = (algorithm, data);
        var run = new FilterRun(algorithm, data);
        Setup = run.Setup;
        try
        {
            Record(run, options);
        }
        catch (FilterFailedException failure)
        {
            failure.Trace = this;
            throw;
        }
    }

    /// <inheritdoc/>
    public string Name => algorithm.Name;

    /// <inheritdoc/>
    public Setup Setup { get; }

    /// <inheritdoc/>
    public int StepCount { get; private set; }

    /// <inheritdoc/>
    public IReadOnlyList<StepField> Fields => fields;

    /// <inheritdoc/>
    public IReadOnlyList<int> KeptSteps => keptSteps;

    /// <summary>The whole record of one step, counted from 1.</summary>
    public TStep At(int step)
    {
        var index = keptSteps.BinarySearch(step);
        return index >= 0 && records.Count > 0 ? records[index] : Between(step, step).First();
    }

    /// <summary>Every step's record in turn, in bounded memory.</summary>
    public IEnumerable<TStep> All() => StepCount == 0 ? [] : Between(1, StepCount);

    /// <summary>The records of the steps from <paramref name="first"/> to <paramref name="last"/> in turn, in bounded memory.</summary>
    public IEnumerable<TStep> Between(int first, int last)
    {
        Require.Between(first, 1, StepCount, "A step's number");
        Require.Between(last, first, StepCount, "The last step");
        return records.Count == StepCount ? records.Take((first - 1)..last) : Replay(first, last);
    }

    /// <inheritdoc/>
    public DataFrame ToDataFrame(params string[] fields) => TraceTable.Build(keptSteps, Choose(this.fields, fields).Select(field =>
    {
        var column = Array.IndexOf(this.fields, field);
        return (field.Name, records.Count > 0 ? records.Select(field.Read) : chosenValues.Select(values => values[column]));
    }));

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {StepCount} steps, {keptSteps.Count} kept";

    private static StepField[] Choose(StepField[] available, IReadOnlyList<string>? names) => names is null or [] ? available :
        [.. names.Distinct().Select(name => available.FirstOrDefault(field => field.Name == name) ?? throw new InvalidInputException(
            $"The trace has no field '{name}'. Its fields are {string.Join(", ", available.Select(field => field.Name))}."))];

    private void Record(FilterRun run, TraceOptions options)
    {
        var filter = (IFilter<TStep>)run.Filter;
        var asked = options.Steps?.Select(step => Require.Between(step, 1, run.StepCount, "A step to keep")).ToHashSet();
        var spacing = Math.Max(LeastCheckpointSpacing, run.StepCount / MostCheckpoints);
        var stride = 1;
        for (var step = 1; step <= run.StepCount; step++)
        {
            var keep = asked?.Contains(step) ?? (step == 1 || step % stride == 0 || step == run.StepCount);
            if (keep || step == 1)
            {
                var record = filter.StepAndRecord(run.Block(step));
                if (step == 1)
                {
                    fields = Choose(StepField.Of(record.GetType()), options.Fields);
                    var bytes = fields.Sum(field => BytesPerField + 16.0 * (FieldValue.Of(field.Read(record))?.Values.Length ?? 0));
                    stride = (int)Math.Clamp(Math.Ceiling(bytes * run.StepCount / options.BudgetBytes), 1, run.StepCount);
                }
                if (keep)
                    Keep(step, record, whole: options.Fields is null or []);
            }
            else
            {
                filter.Step(run.Block(step));
            }
            StepCount = step;
            if (step % spacing == 0 && Checkpoint.Of(filter) is { } state)
                checkpoints.Add((step, state));
        }
    }

    private void Keep(int step, TStep record, bool whole)
    {
        keptSteps.Add(step);
        if (whole)
            records.Add(record);
        else
            chosenValues.Add(Array.ConvertAll(fields, field => field.Read(record)));
    }

    private IEnumerable<TStep> Replay(int first, int last)
    {
        var filter = algorithm.Start(Setup);
        var (done, state) = checkpoints.LastOrDefault(checkpoint => checkpoint.Step < first);
        state?.RestoreTo(filter);
        for (var step = done + 1; step < first; step++)
            filter.Step(FilterRun.Block(data, filter, step));
        for (var step = first; step <= last; step++)
            yield return filter.StepAndRecord(FilterRun.Block(data, filter, step));
    }
}
