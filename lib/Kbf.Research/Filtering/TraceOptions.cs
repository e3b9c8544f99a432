namespace Kbf.Research.Filtering;

/// <summary>What a trace keeps in memory and puts in a table. Whatever it does not keep, it finds again by replay.</summary>
public sealed record TraceOptions
{
    /// <summary>The names of the fields to keep; by default all.</summary>
    public IReadOnlyList<string>? Fields { get; init; }

    /// <summary>The steps to keep, counted from 1; by default all, or evenly spaced ones where all would pass the budget.</summary>
    public IEnumerable<int>? Steps { get; init; }

    /// <summary>About how many bytes the kept steps may take when <see cref="Steps"/> is not given.</summary>
    public int BudgetBytes { get; init => field = Require.AtLeast(value, 1); } = 32 << 20;

    /// <summary>Stops the run, and any later replay of it.</summary>
    public CancellationToken Cancellation { get; init; }
}
