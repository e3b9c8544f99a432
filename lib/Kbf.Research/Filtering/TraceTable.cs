using Microsoft.Data.Analysis;

namespace Kbf.Research.Filtering;

/// <summary>Lays step values out as columns: <c>Gain[2,1].Re</c> is the real part of row 2, column 1, counted from 1.</summary>
internal static class TraceTable
{
    public static DataFrame Build(IReadOnlyList<int> steps, IEnumerable<(string Name, IEnumerable<object?> Values)> fields) =>
        new(fields.SelectMany(field => Columns(field.Name, [.. field.Values])).Prepend(new Int32DataFrameColumn("Step", steps)));

    private static IEnumerable<DataFrameColumn> Columns(string name, object?[] values)
    {
        // A record may have a field of the first column's name.
        name = name == "Step" ? "Step.Value" : name;
        var numbers = Array.ConvertAll(values, FieldValue.Of);
        return numbers.FirstOrDefault(value => value is not null) switch
        {
            null when values.All(value => value is null) => [],
            null => [new StringDataFrameColumn(name, values.Select(value => value?.ToString()))],
            { Shape: [], Kind: FieldKind.Flag } =>
                [new BooleanDataFrameColumn(name, numbers.Select(v => v is null ? (bool?)null : v.Scalar != 0))],
            { Shape: [], Kind: FieldKind.Integer } when numbers.All(v => v is null || v.Scalar is >= int.MinValue and <= int.MaxValue) =>
                [new Int32DataFrameColumn(name, numbers.Select(v => (int?)v?.Scalar))],
            _ => Elements(name, numbers),
        };
    }

    private static IEnumerable<DataFrameColumn> Elements(string name, FieldValue?[] values)
    {
        var present = values.OfType<FieldValue>().ToArray();
        int rank = present[0].Shape.Length, rows = present.Max(v => v.Rows), columns = present.Max(v => v.Columns);
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                var label = rank == 0 ? name : rank == 1 ? $"{name}[{row + 1}]" : $"{name}[{row + 1},{column + 1}]";
                var elements =
                    Array.ConvertAll(values, v => v is not null && row < v.Rows && column < v.Columns ? v[row, column] : (Complex?)null);
                yield return new DoubleDataFrameColumn(present[0].IsComplex ? $"{label}.Re" : label, elements.Select(z => z?.Real));
                if (present[0].IsComplex)
                    yield return new DoubleDataFrameColumn($"{label}.Im", elements.Select(z => z?.Imaginary));
            }
        }
    }
}
