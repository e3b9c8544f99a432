namespace Kbf.Research.Filtering;

/// <summary>A filter whose steps a trace can keep as plain numbers. Making a record's objects costs several times a fast step.</summary>
internal interface ITapedFilter<out TStep>
{
    /// <summary>Advances exactly as <see cref="IFilter.Step"/> does, and puts the step's values on the tape.</summary>
    void StepOnto(StepTape tape, ReadOnlySpan<Complex> snapshots);

    /// <summary>The record of any step that this filter put on a tape. It depends on the tape and the settings alone.</summary>
    TStep Read(StepTape.Reader tape);
}

/// <summary>The base of such filters, whose every record is read from a tape.</summary>
internal abstract class TapedFilter<TStep>(string name, int sensorCount) : FilterBase<TStep>(name, sensorCount), ITapedFilter<TStep>
    where TStep : class
{
    private StepTape? ownTape;

    public void StepOnto(StepTape tape, ReadOnlySpan<Complex> snapshots)
    {
        Begin(snapshots);
        AdvanceOnto(tape, snapshots);
    }

    public abstract TStep Read(StepTape.Reader tape);

    /// <summary>Runs the same code as <see cref="FilterBase{TStep}.Advance"/>, and puts its values on the tape.</summary>
    protected abstract void AdvanceOnto(StepTape tape, ReadOnlySpan<Complex> snapshots);

    protected sealed override TStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        (ownTape ??= new()).Rewind();
        var start = ownTape.FromHere();
        AdvanceOnto(ownTape, snapshots);
        return Read(start);
    }
}
