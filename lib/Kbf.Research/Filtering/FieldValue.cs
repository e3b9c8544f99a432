using Kbf.Research.Arrays;
using Kbf.Research.Files;

namespace Kbf.Research.Filtering;

/// <summary>What the numbers of a field stand for.</summary>
internal enum FieldKind
{
    Number,
    Integer,
    Flag,
    Degrees,
}

/// <summary>The value of a step record's field as plain numbers, row-major. Angles and directions are in degrees.</summary>
internal sealed record FieldValue(int[] Shape, Complex[] Values, bool IsComplex, FieldKind Kind = FieldKind.Number)
{
    /// <summary>A vector counts as one column.</summary>
    public int Rows => Shape is [var rows, ..] ? rows : 1;

    public int Columns => Shape is [_, var columns] ? columns : 1;

    /// <summary>The value of a single real number; null for anything else.</summary>
    public double? Scalar => Shape is [] && !IsComplex ? Values[0].Real : null;

    public string ShapeText => Shape is [] ? "one number" : Shape is [var length] ? $"{length} values" : $"{Rows} × {Columns}";

    public Complex this[int row, int column] => Values[row * Columns + column];

    /// <summary>The numbers in a value; null for a missing value or one that is not numeric.</summary>
    public static FieldValue? Of(object? value) => value switch
    {
        FieldValue known => known,
        Complex number => new([], [number], true),
        double number => Real([], [number]),
        float number => Real([], [number]),
        int number => Real([], [number], FieldKind.Integer),
        long number => Real([], [number], FieldKind.Integer),
        bool flag => Real([], [flag ? 1 : 0], FieldKind.Flag),
        Angle angle => Real([], [angle.Degrees], FieldKind.Degrees),
        Direction direction => Real([], [direction.Degrees], FieldKind.Degrees),
        Matrix<Complex> matrix => new([matrix.RowCount, matrix.ColumnCount], matrix.ToRowMajorArray(), true),
        Matrix<double> matrix => Real([matrix.RowCount, matrix.ColumnCount], matrix.ToRowMajorArray()),
        Vector<Complex> vector => new([vector.Count], vector.ToArray(), true),
        IEnumerable<Complex> numbers when numbers.ToArray() is var all => new([all.Length], all, true),
        IEnumerable<double> numbers => List(numbers, FieldKind.Number),
        IEnumerable<int> numbers => List(numbers.Select(number => (double)number), FieldKind.Integer),
        IEnumerable<bool> flags => List(flags.Select(flag => flag ? 1.0 : 0), FieldKind.Flag),
        IEnumerable<Angle> angles => List(angles.Select(angle => angle.Degrees), FieldKind.Degrees),
        IEnumerable<Direction> directions => List(directions.Select(direction => direction.Degrees), FieldKind.Degrees),
        _ => null,
    };

    public NumericArray ToNumericArray() =>
        (IsComplex ? new NumericArray(Values) : new NumericArray(Array.ConvertAll(Values, value => value.Real))).Reshaped(Shape);

    private static FieldValue List(IEnumerable<double> numbers, FieldKind kind)
    {
        double[] all = [.. numbers];
        return Real([all.Length], all, kind);
    }

    private static FieldValue Real(int[] shape, double[] values, FieldKind kind = FieldKind.Number) =>
        new(shape, Array.ConvertAll(values, value => (Complex)value), false, kind);
}
