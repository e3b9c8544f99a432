using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Filtering;

/// <summary>Collects a filter's estimates row by row, and stops at one that is not finite.</summary>
internal sealed class EstimateLog(string name, int rowCount)
{
    private readonly List<int> unresolved = [];
    private Matrix<Complex>? weights, output;
    private Matrix<double>? posterior, directions, powers;
    private int row;

    public void Add(IFilter filter, int step)
    {
        Put(ref weights, filter.Weights, step, "weight vector");
        Put(ref output, filter.Output is { } y ? [y] : [], step, "output");
        Put(ref posterior, filter.Posterior, step, "posterior");
        Put(ref powers, filter.Powers, step, "power estimate");
        var found = filter.Directions;
        Put(ref directions, found.IsEmpty ? [] : Array.ConvertAll(found.ToArray(), (Direction d) => d.Degrees), step, "direction");
        if (found.IsEmpty)
            unresolved.Add(step);
        row++;
    }

    public RunResult ToResult(int blockLength, IReadOnlyList<string> notes)
    {
        var tracksDirections = directions is not null || (weights is null && output is null && posterior is null);
        return new()
        {
            Name = name,
            BlockLength = blockLength,
            Weights = weights,
            Output = output?.Column(0),
            Posterior = posterior,
            DirectionsDeg = directions,
            Powers = powers,
            UnresolvedSteps = tracksDirections ? unresolved : [],
            Notes = tracksDirections && unresolved.Count > 0
                ? [.. notes, $"The sources were not resolved at {unresolved.Count} of {rowCount} steps, whose directions are NaN."]
                : notes,
        };
    }

    private void Put(ref Matrix<Complex>? table, ReadOnlySpan<Complex> values, int step, string what) =>
        Put(ref table, values, Complex.NaN, Blas.IndexOfNonFinite(values) < 0, step, what);

    private void Put(ref Matrix<double>? table, ReadOnlySpan<double> values, int step, string what)
    {
        var finite = true;
        foreach (var value in values)
            finite &= double.IsFinite(value);
        Put(ref table, values, double.NaN, finite, step, what);
    }

    private void Put<T>(ref Matrix<T>? table, ReadOnlySpan<T> values, T missing, bool finite, int step, string what)
        where T : struct, IEquatable<T>, IFormattable
    {
        if (values.IsEmpty)
            return;
        if (!finite)
            throw FilterFailedException.NotFinite(name, step, what);
        table ??= Matrix<T>.Build.Dense(rowCount, values.Length, missing);
        Require.That(values.Length == table.ColumnCount, $"{name} changed the length of its {what} at step {step}.");
        for (var column = 0; column < values.Length; column++)
            table.At(row, column, values[column]);
    }
}
