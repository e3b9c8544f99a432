using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Filtering;

/// <summary>
/// What the library's filters share: the step count, the check of the input, and the wording of a failure.
/// Mark every field that carries over from step to step with <see cref="FilterStateAttribute"/>.
/// </summary>
internal abstract class FilterBase<TStep>(string name, int sensorCount, int blockLength = 1) : IFilter<TStep>
    where TStep : class
{
    [FilterState]
    private int stepNumber;

    public int BlockLength => blockLength;

    public virtual ReadOnlySpan<Complex> Weights => default;

    public virtual Complex? Output => null;

    public virtual ReadOnlySpan<double> Posterior => default;

    public virtual ReadOnlySpan<Direction> Directions => default;

    public virtual ReadOnlySpan<double> Powers => default;

    protected int SensorCount => sensorCount;

    /// <summary>The step under way or last taken, counted from 1.</summary>
    protected int StepNumber => stepNumber;

    public void Step(ReadOnlySpan<Complex> snapshots)
    {
        Begin(snapshots);
        Advance(snapshots);
    }

    public TStep StepAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        Begin(snapshots);
        return AdvanceAndRecord(snapshots);
    }

    /// <summary>The step itself, which allocates nothing.</summary>
    protected abstract void Advance(ReadOnlySpan<Complex> snapshots);

    /// <summary>Runs the same code as <see cref="Advance"/>, and copies its values into a record.</summary>
    protected abstract TStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots);

    protected FilterFailedException Failed(string cause, string cure) => new(name, stepNumber, cause, cure);

    /// <summary>Checks a step's input, and counts the step.</summary>
    protected void Begin(ReadOnlySpan<Complex> snapshots)
    {
        if (snapshots.Length != sensorCount * blockLength || !double.IsFinite(Blas.SquaredNorm(snapshots)))
            Refuse(snapshots);
        stepNumber++;
    }

    private void Refuse(ReadOnlySpan<Complex> snapshots)
    {
        Require.That(snapshots.Length == sensorCount * blockLength,
            $"{name} takes {blockLength} snapshot(s) of {sensorCount} sensors in a step, but got {snapshots.Length} values.");
        var bad = Blas.IndexOfNonFinite(snapshots);
        throw new InvalidInputException(bad < 0
            ? $"{name}, step {stepNumber + 1}: the data is so large that its power overflows. Scale it down."
            : $"{name}, step {stepNumber + 1}: the value of sensor {bad % sensorCount + 1} is not finite. Repair or drop that snapshot.");
    }
}
