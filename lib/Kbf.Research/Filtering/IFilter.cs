using Kbf.Research.Arrays;

namespace Kbf.Research.Filtering;

/// <summary>
/// An algorithm under way. After a step it offers the estimates that it has and leaves the others empty.
/// An estimate may be worked out only when it is read, is valid until the next step, and reading it changes no later result.
/// </summary>
public interface IFilter
{
    /// <summary>The snapshots that one step takes.</summary>
    int BlockLength => 1;

    /// <summary>The beamformer's weights w, for the output y = wᴴx.</summary>
    ReadOnlySpan<Complex> Weights => default;

    /// <summary>The estimate of the desired signal at the last snapshot.</summary>
    Complex? Output => null;

    /// <summary>The probability of each candidate.</summary>
    ReadOnlySpan<double> Posterior => default;

    /// <summary>The sources' directions; empty at a step where they are not resolved.</summary>
    ReadOnlySpan<Direction> Directions => default;

    /// <summary>The sources' powers in the data's units, in the order of <see cref="Directions"/>.</summary>
    ReadOnlySpan<double> Powers => default;

    /// <summary>Advances by one snapshot, or by a block of them one after another.</summary>
    void Step(ReadOnlySpan<Complex> snapshots);
}

/// <summary>A filter that can record a step.</summary>
/// <typeparam name="TStep">An immutable record of one step's values.</typeparam>
public interface IFilter<out TStep> : IFilter
    where TStep : class
{
    /// <summary>Advances exactly as <see cref="IFilter.Step"/> does, and returns every intermediate value.</summary>
    TStep StepAndRecord(ReadOnlySpan<Complex> snapshots);

    void IFilter.Step(ReadOnlySpan<Complex> snapshots) => StepAndRecord(snapshots);
}
