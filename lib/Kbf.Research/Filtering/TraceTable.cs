using Microsoft.Data.Analysis;

namespace Kbf.Research.Filtering;

/// <summary>Lays step values out as columns: <c>Gain[2,1].Re</c> is the real part of row 2, column 1, counted from 1.</summary>
internal static class TraceTable
{
    public static DataFrame Build(IReadOnlyList<int> steps, IEnumerable<(string Name, IEnumerable<object?> Values)> fields) =>
        new(fields.SelectMany(field => Columns(field.Name, [.. field.Values])).Prepend(new Int32DataFrameColumn("Step", steps)));

    private static IEnumerable<DataFrameColumn> Columns(string name, object?[] values) => values.FirstOrDefault(v => v is not null) switch
    {
        null => [],
        bool => [new BooleanDataFrameColumn(name, values.Cast<bool?>())],
        int => [new Int32DataFrameColumn(name, values.Cast<int?>())],
        var first when FieldValue.Of(first) is null => [new StringDataFrameColumn(name, values.Select(value => value?.ToString()))],
        _ => Elements(name, Array.ConvertAll(values, FieldValue.Of)),
    };

    private static IEnumerable<DataFrameColumn> Elements(string name, FieldValue?[] values)
    {
        var present = values.OfType<FieldValue>().ToArray();
        int rank = present[0].Shape.Length, rows = present.Max(Rows), columns = present.Max(Columns);
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                var label = rank == 0 ? name : rank == 1 ? $"{name}[{row + 1}]" : $"{name}[{row + 1},{column + 1}]";
                var elements = Array.ConvertAll(values, v =>
                    v is not null && row < Rows(v) && column < Columns(v) ? v.Values[row * Columns(v) + column] : (Complex?)null);
                yield return new DoubleDataFrameColumn(present[0].IsComplex ? $"{label}.Re" : label, elements.Select(z => z?.Real));
                if (present[0].IsComplex)
                    yield return new DoubleDataFrameColumn($"{label}.Im", elements.Select(z => z?.Imaginary));
            }
        }
    }

    private static int Rows(FieldValue value) => value.Shape is [var rows, ..] ? rows : 1;

    private static int Columns(FieldValue value) => value.Shape is [_, var columns] ? columns : 1;
}
