using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Filtering;

/// <summary>The filter behind <see cref="Algorithm.Define"/>: it calls the user's step, and reads the estimates off the record.</summary>
internal sealed class DefinedFilter<TState, TStep>(string name, Setup setup, TState first, Func<Setup, TState, Vector<Complex>, TStep> step)
    : FilterBase<TStep>(name, setup.Array.Count)
    where TStep : class
{
    private readonly string algorithm = name;

    [FilterState]
    private TState state = first;

    private Complex[] weights = [];
    private Complex? output;
    private Direction[] directions = [];
    private double[] posterior = [], powers = [];

    public override ReadOnlySpan<Complex> Weights => weights;

    public override Complex? Output => output;

    public override ReadOnlySpan<double> Posterior => posterior;

    public override ReadOnlySpan<Direction> Directions => directions;

    public override ReadOnlySpan<double> Powers => powers;

    protected override void Advance(ReadOnlySpan<Complex> snapshots) => AdvanceAndRecord(snapshots);

    protected override TStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        TStep record;
        try
        {
            record = step(setup, state, snapshots.ToVector())
                ?? throw new InvalidInputException($"{algorithm} returned no record of step {StepNumber}.");
        }
        catch (FilterFailedException failure)
        {
            throw Failed(failure.Message.TrimEnd('.'), "A trace shows the steps that led there.");
        }
        if (typeof(TState) == typeof(TStep))
            state = (TState)(object)record;

        weights = Numbers(record, nameof(Weights), mayBeComplex: true);
        Require.That(weights.Length == 0 || weights.Length == SensorCount,
            $"{algorithm} gives {weights.Length} weights, but the array has {SensorCount} sensors.");
        output = Numbers(record, nameof(Output), mayBeComplex: true) switch
        {
            [] => weights is [] ? null : Blas.Dot(weights, snapshots),
            [var one] => one,
            _ => throw WrongType(nameof(Output), "one number"),
        };
        posterior = Array.ConvertAll(Numbers(record, nameof(Posterior), mayBeComplex: false), value => value.Real);
        powers = Array.ConvertAll(Numbers(record, nameof(Powers), mayBeComplex: false), value => value.Real);
        directions = Read(record, nameof(Directions)) switch
        {
            null => [],
            IEnumerable<Direction> found => [.. found],
            _ => throw WrongType(nameof(Directions), "a list of Direction, such as [Direction.FromBroadside(10)]"),
        };
        return record;
    }

    private static object? Read(TStep record, string field) =>
        Array.Find(StepField.Of(record.GetType()), f => f.Name == field)?.Read(record);

    private Complex[] Numbers(TStep record, string field, bool mayBeComplex)
    {
        if (Read(record, field) is not { } value)
            return [];
        if (FieldValue.Of(value) is not { Columns: 1 } numbers || (numbers.IsComplex && !mayBeComplex))
            throw WrongType(field, mayBeComplex ? "numbers, in a vector or an array" : "real numbers, in a vector or an array");
        return Blas.IndexOfNonFinite(numbers.Values) < 0
            ? numbers.Values
            : throw FilterFailedException.NotFinite(algorithm, StepNumber, field);
    }

    private InvalidInputException WrongType(string field, string expected) =>
        new($"The field {field} of {algorithm}'s record is an estimate, and must be {expected}. If it is something else, rename it.");
}
