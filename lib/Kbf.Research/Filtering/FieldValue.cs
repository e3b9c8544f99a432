using Kbf.Research.Arrays;

namespace Kbf.Research.Filtering;

/// <summary>The value of a step record's field as plain numbers, row-major. Angles and directions are in degrees.</summary>
internal sealed record FieldValue(int[] Shape, Complex[] Values, bool IsComplex)
{
    /// <summary>The numbers in a value; null for a missing value or one that is not numeric.</summary>
    public static FieldValue? Of(object? value) => value switch
    {
        Complex number => new([], [number], true),
        bool or int or long or float or double => Real([], [Convert.ToDouble(value, System.Globalization.CultureInfo.InvariantCulture)]),
        Angle angle => Real([], [angle.Degrees]),
        Direction direction => Real([], [direction.Degrees]),
        Matrix<Complex> matrix => new([matrix.RowCount, matrix.ColumnCount], matrix.ToRowMajorArray(), true),
        Matrix<double> matrix => Real([matrix.RowCount, matrix.ColumnCount], matrix.ToRowMajorArray()),
        IEnumerable<Complex> numbers => new([numbers.Count()], [.. numbers], true),
        IEnumerable<double> numbers => Real([numbers.Count()], numbers),
        IEnumerable<int> numbers => Of(numbers.Select(number => (double)number)),
        IEnumerable<bool> flags => Of(flags.Select(flag => flag ? 1.0 : 0)),
        IEnumerable<Angle> angles => Of(angles.Select(angle => angle.Degrees)),
        IEnumerable<Direction> directions => Of(directions.Select(direction => direction.Degrees)),
        _ => null,
    };

    private static FieldValue Real(int[] shape, IEnumerable<double> values) => new(shape, [.. values.Select(x => (Complex)x)], false);
}
