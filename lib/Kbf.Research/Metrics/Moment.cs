using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Metrics;

/// <summary>A filter just after a step, as a metric sees it.</summary>
/// <param name="Filter">The filter, with its estimates.</param>
/// <param name="Data">The trial's data and truth.</param>
/// <param name="Snapshot">The last snapshot taken, counted from 1.</param>
public readonly record struct Moment(IFilter Filter, Dataset Data, int Snapshot)
{
    /// <summary>A copy of the filter's weights.</summary>
    public Vector<Complex> Weights => WeightSpan.ToVector();

    /// <summary>The scene's truth.</summary>
    public Truth Truth => Data.Truth ?? throw new InvalidInputException("This metric needs a scene that knows its truth.");

    internal ReadOnlySpan<Complex> WeightSpan =>
        Filter.Weights is { IsEmpty: false } weights
            ? weights
            : throw new InvalidInputException("This metric needs a beamformer's weights.");

    /// <summary>The step's record, where a metric asked for one.</summary>
    internal object? Record { get; init; }
}
