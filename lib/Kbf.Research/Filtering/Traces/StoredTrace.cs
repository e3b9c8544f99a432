using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Scenes;
using Microsoft.Data.Analysis;

namespace Kbf.Research.Filtering;

/// <summary>A trace without its algorithm, from a file or from a loop of your own. It does all that a trace does but fork.</summary>
public sealed class StoredTrace : ITrace
{
    private readonly TraceContent content;

    internal StoredTrace(string name, Setup setup, int stepCount, TraceContent content) =>
        (Name, Setup, StepCount, this.content) = (name, setup, stepCount, content);

    /// <inheritdoc/>
    public string Name { get; }

    /// <inheritdoc/>
    public Setup Setup { get; }

    /// <inheritdoc/>
    public int StepCount { get; }

    /// <inheritdoc/>
    public IReadOnlyList<StepField> Fields => content.Fields;

    /// <inheritdoc/>
    public IReadOnlyList<int> KeptSteps => content.Steps;

    TraceContent ITrace.Content => content;

    /// <summary>Opens a file that <see cref="Tracing.Save"/> or <c>kbf run --trace</c> wrote.</summary>
    public static StoredTrace Load(string path) => InputFile.Read(path, TraceReader.Read);

    /// <summary>A trace of step records that you collected yourself, such as those of a <see cref="KalmanFilter{T}"/> in a loop.</summary>
    /// <param name="name">The trace's name.</param>
    /// <param name="records">The records, all of one type, from step 1.</param>
    /// <param name="setup">The array, for beam patterns; by default a single sensor.</param>
    public static StoredTrace Of<TStep>(string name, IEnumerable<TStep> records, Setup? setup = null)
        where TStep : class
    {
        TStep[] all = [.. records];
        Require.That(all.Length > 0, "A trace needs a step.");
        Require.That(all.All(record => record is not null && record.GetType() == all[0].GetType()),
            "A trace's records must all be of one type.");
        return new(name, setup ?? new(NarrowbandArray.Line(1)), all.Length,
            TraceContent.OfRecords(all[0], all.Length, steps => steps.Select(step => all[step - 1])));
    }

    /// <inheritdoc/>
    public DataFrame ToDataFrame(params string[] fields) => TraceTable.Build(KeptSteps,
        StepField.Choose(Fields, fields).Select(field => (field.Name, content.ReadAll().Select(object? (values) => values[field.Name]))));

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {StepCount} steps, {KeptSteps.Count} of them stored";
}
