using System.Runtime.InteropServices;
using Kbf.Research.Signals;

namespace Kbf.Research.Files;

/// <summary>A real or complex array of any shape, as files hold them. Values are in row-major order.</summary>
public sealed class NumericArray
{
    private readonly int[] shape;

    // A complex array alternates real and imaginary parts.
    private readonly double[] parts;

    /// <summary>A real array; without a shape, a vector. The values are used as they are, not copied.</summary>
    public NumericArray(double[] values, params int[] shape)
        : this(values, shape.Length == 0 ? [values.Length] : [.. shape], isComplex: false)
    {
    }

    /// <summary>A complex array; without a shape, a vector.</summary>
    public NumericArray(Complex[] values, params int[] shape)
        : this(MemoryMarshal.Cast<Complex, double>(values).ToArray(), shape.Length == 0 ? [values.Length] : [.. shape], isComplex: true)
    {
    }

    internal NumericArray(double[] parts, int[] shape, bool isComplex)
    {
        (this.parts, this.shape, IsComplex) = (parts, shape, isComplex);
        Require.That(shape.All(n => n >= 0) && shape.Aggregate(1.0, (product, n) => product * n) == Count,
            $"{Count} values do not fill the shape {ShapeText}.");
    }

    /// <summary>The length of each dimension; none for a single number.</summary>
    public IReadOnlyList<int> Shape => shape;

    /// <summary>Whether the values have imaginary parts.</summary>
    public bool IsComplex { get; }

    /// <summary>The number of values.</summary>
    public int Count => parts.Length / Width;

    internal ReadOnlySpan<double> Parts => parts;

    internal string ShapeText => shape.Length == 0 ? "1" : string.Join(" × ", shape);

    /// <summary>The size as a table: a vector is one column, and dimensions of length 1 beyond two are ignored.</summary>
    internal (int Rows, int Columns) TableSize
    {
        get
        {
            var kept = shape.Length > 2 ? [.. shape.Where(n => n != 1)] : shape;
            Require.That(kept.Length <= 2, $"The array is {ShapeText}, but a matrix is needed: save one slice of it.");
            return (kept.Length > 0 ? kept[0] : 1, kept.Length > 1 ? kept[1] : 1);
        }
    }

    private int Width => IsComplex ? 2 : 1;

    /// <summary>A real vector as an array.</summary>
    public static NumericArray Of(Vector<double> vector) => new(vector.ToArray());

    /// <summary>A complex vector as an array.</summary>
    public static NumericArray Of(Vector<Complex> vector) => new(vector.ToArray());

    /// <summary>A real matrix as an array.</summary>
    public static NumericArray Of(Matrix<double> matrix) => new(matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount);

    /// <summary>A complex matrix as an array.</summary>
    public static NumericArray Of(Matrix<Complex> matrix) => new(matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount);

    /// <summary>Sound as frames × channels.</summary>
    public static NumericArray Of(Audio audio)
    {
        var values = new double[CheckedCount([audio.FrameCount, audio.ChannelCount], isComplex: false)];
        using var source = audio.Open();
        source.Read(values);
        return new(values, audio.FrameCount, audio.ChannelCount);
    }

    /// <summary>A copy of all values as complex numbers.</summary>
    public Complex[] ToArray() =>
        IsComplex ? MemoryMarshal.Cast<double, Complex>(parts).ToArray() : Array.ConvertAll(parts, value => (Complex)value);

    /// <summary>A copy of all values of a real array.</summary>
    public double[] ToRealArray()
    {
        Require.That(!IsComplex, "The array is complex, but real numbers are needed.");
        return [.. parts];
    }

    /// <summary>All values as one complex vector.</summary>
    public Vector<Complex> ToVector() => Vector<Complex>.Build.Dense(ToArray());

    /// <summary>All values of a real array as one vector.</summary>
    public Vector<double> ToRealVector() => Vector<double>.Build.Dense(ToRealArray());

    /// <summary>The array as a complex matrix; a vector becomes one column.</summary>
    public Matrix<Complex> ToMatrix() => Matrix<Complex>.Build.Dense(TableSize.Columns, TableSize.Rows, ToArray()).Transpose();

    /// <summary>A real array as a matrix; a vector becomes one column.</summary>
    public Matrix<double> ToRealMatrix() => Matrix<double>.Build.Dense(TableSize.Columns, TableSize.Rows, ToRealArray()).Transpose();

    /// <summary>The part with one value of the first index, counted from 0: a matrix's row, or one matrix of a stack.</summary>
    public NumericArray Slice(int index)
    {
        Require.That(shape.Length > 0, "A single number has no slices.");
        Require.Between(index, 0, shape[0] - 1, "The index");
        var length = parts.Length / shape[0];
        return new(parts[(index * length)..((index + 1) * length)], shape[1..], IsComplex);
    }

    /// <summary>The same values in another shape.</summary>
    public NumericArray Reshaped(params int[] newShape) => new(parts, [.. newShape], IsComplex);

    /// <summary>The array with its dimensions in reverse order, and no conjugation.</summary>
    public NumericArray Transposed()
    {
        var result = new double[parts.Length];
        var strides = new int[shape.Length];
        for (int d = 0, stride = Width; d < shape.Length; stride *= shape[d++])
            strides[d] = stride;
        var index = new int[shape.Length];
        for (int from = 0, to = 0; from < parts.Length; from += Width)
        {
            result[to] = parts[from];
            result[to + Width - 1] = parts[from + Width - 1];
            for (var d = shape.Length - 1; d >= 0; d--)
            {
                to += strides[d];
                if (++index[d] < shape[d])
                    break;
                to -= strides[d] * shape[d];
                index[d] = 0;
            }
        }
        return new(result, [.. Enumerable.Reverse(shape)], IsComplex);
    }

    /// <inheritdoc/>
    public override string ToString() => $"{ShapeText} {(IsComplex ? "complex128" : "float64")}";

    /// <summary>From values in the order of Fortran and MATLAB, where the first index runs fastest.</summary>
    internal static NumericArray FromColumnMajor(double[] parts, int[] shape, bool isComplex) =>
        new NumericArray(parts, [.. Enumerable.Reverse(shape)], isComplex).Transposed();

    /// <summary>The number of values that a header promises, if it is within the limits.</summary>
    internal static int CheckedCount(IReadOnlyList<long> shape, bool isComplex)
    {
        Require.That(shape.Count <= FileLimits.Dimensions,
            $"The array has {shape.Count} dimensions; the limit is {FileLimits.Dimensions}.");
        Require.That(shape.All(n => n >= 0), "The header is damaged: a dimension is negative.");
        var bytes = shape.Aggregate(isComplex ? 16.0 : 8.0, (product, n) => product * Math.Max(n, 1));
        Require.That(bytes <= FileLimits.ArrayBytes,
            $"An array of {string.Join(" × ", shape)} would take {bytes / (1 << 30):G3} GiB of memory; "
            + $"the limit is {FileLimits.ArrayBytes >> 30} GiB. Split it.");
        return (int)shape.Aggregate(1L, (product, n) => product * n);
    }
}
