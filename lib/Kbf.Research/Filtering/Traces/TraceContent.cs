using System.Reflection;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Filtering;

/// <summary>One step's values by field name, each worked out when it is read. A field that is absent reads as null.</summary>
internal sealed class StepValues(int step, Func<string, FieldValue?> read)
{
    public int Step => step;

    public FieldValue? this[string name] => read(name);
}

/// <summary>A run as plain numbers, on which events, diagnostics, comparisons, files and the inspector are written once.</summary>
/// <param name="Fields">The step record's fields.</param>
/// <param name="Steps">The steps that can be read, in order.</param>
/// <param name="Read">The values of some of those steps, which must ascend, in bounded memory.</param>
internal sealed record TraceContent(
    IReadOnlyList<StepField> Fields, IReadOnlyList<int> Steps, Func<IEnumerable<int>, IEnumerable<StepValues>> Read)
{
    /// <summary>What a simulated scene knows at each step is read like a field.</summary>
    public const string TrueDirections = "Truth.Directions", TrueSinrDb = "Truth.SinrDb";

    public int BlockLength { get; init; } = 1;

    /// <summary>Why the innovation is not that of a real measurement; null if it is.</summary>
    public string? PseudoMeasurement { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The events found in the whole run, where that has been done.</summary>
    public IReadOnlyList<TraceEvent>? Events { get; set; }

    /// <summary>Whether no step is missing.</summary>
    public bool IsUnbroken => Steps.Count == 0 || Steps[^1] == Steps.Count;

    public IEnumerable<StepField> FieldsAndTruth => Fields.Concat([new(TrueDirections, null), new(TrueSinrDb, null)]);

    public static TraceContent OfRecords(
        object? first, int stepCount, Func<IEnumerable<int>, IEnumerable<object>> open, Truth? truth = null, int blockLength = 1)
    {
        var all = first is null ? [] : StepField.Of(first.GetType());
        StepField[] other = [.. all.Where(field => field.Read(first!) is { } value && FieldValue.Of(value) is null)];
        StepField[] numeric = [.. all.Except(other)];
        var byName = numeric.ToDictionary(field => field.Name);
        return new(numeric, [.. Enumerable.Range(1, stepCount)], steps => steps.Zip(open(steps), Values))
        {
            BlockLength = blockLength,
            PseudoMeasurement = first?.GetType().GetCustomAttribute<PseudoMeasurementAttribute>()?.Reason,
            Notes = other is [] ? [] : [$"Left out, as they are not numbers: {string.Join(", ", other.AsEnumerable())}."],
        };

        // A block says where a source was in its middle.
        StepValues Values(int step, object record) => new(step, name => FieldValue.Of(name switch
        {
            TrueDirections => truth?.DirectionsAt?.Invoke(step * blockLength - blockLength / 2),
            TrueSinrDb => SinrDb(byName.GetValueOrDefault("Weights")?.Read(record), truth, step * blockLength),
            _ => byName.GetValueOrDefault(name)?.Read(record),
        }));
    }

    public IEnumerable<StepValues> ReadAll() => Read(Steps);

    public TraceContent Noting(IEnumerable<string?> notes) => this with { Notes = [.. notes.OfType<string>(), .. Notes] };

    /// <summary>The most numbers that one step holds, judged from a few steps spread over the run.</summary>
    public int LargestStep(IEnumerable<StepField> fields, Func<FieldValue?, int> size) =>
        Read(StepChoice.Evenly(Steps, 9)).Select(values => fields.Sum(field => size(values[field.Name]))).Append(1).Max();

    private static double? SinrDb(object? weights, Truth? truth, int snapshot)
    {
        if (weights is not Vector<Complex> w || truth is not { SignalCovarianceAt: { } signalAt, InterferenceCovarianceAt: { } restAt })
            return null;
        var signal = signalAt(snapshot);
        var ratio = signal.RowCount == w.Count ? Hermitian.QuadraticForm(signal, w) / Hermitian.QuadraticForm(restAt(snapshot), w) : 0;
        return ratio > 0 && double.IsFinite(ratio) ? 10 * Math.Log10(ratio) : null;
    }
}
