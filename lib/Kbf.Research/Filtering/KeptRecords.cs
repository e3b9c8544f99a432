namespace Kbf.Research.Filtering;

/// <summary>The records that a trace holds: first those that came as objects, then those that its filter put on a tape.</summary>
internal sealed class KeptRecords<TStep>(IFilter<TStep> filter)
    where TStep : class
{
    private readonly List<TStep> objects = [];
    private readonly List<StepTape.Reader> places = [];
    private readonly ITapedFilter<TStep>? taped = filter as ITapedFilter<TStep>;
    private readonly StepTape tape = new();

    public int Count => objects.Count + places.Count;

    public TStep this[int index]
    {
        get
        {
            if (index < objects.Count)
                return objects[index];

            // Reading uses the filter's scratch space.
            lock (places)
                return taped!.Read(places[index - objects.Count]);
        }
    }

    /// <summary>Keeps a record from before the first <see cref="StepAndKeep"/>.</summary>
    public void Add(TStep record) => objects.Add(record);

    public void StepAndKeep(ReadOnlySpan<Complex> snapshots)
    {
        if (taped is null)
        {
            Add(filter.StepAndRecord(snapshots));
            return;
        }
        var start = tape.FromHere();
        taped.StepOnto(tape, snapshots);
        places.Add(start);
    }
}
