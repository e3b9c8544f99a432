using System.Runtime.InteropServices;

namespace Kbf.Research.Files;

/// <summary>NumPy's .npy files. Any numeric type, order and byte order is read; float64 or complex128 is written.</summary>
public static class Npy
{
    /// <summary>Reads an array.</summary>
    public static NumericArray Read(string path) => InputFile.Read(path, Read);

    /// <summary>Writes an array; the file appears only when it is whole.</summary>
    public static void Write(string path, NumericArray array) => AtomicFile.Write(path, stream => Write(stream, array));

    /// <summary>Writes a real vector.</summary>
    public static void Write(string path, Vector<double> vector) => Write(path, NumericArray.Of(vector));

    /// <summary>Writes a complex vector.</summary>
    public static void Write(string path, Vector<Complex> vector) => Write(path, NumericArray.Of(vector));

    /// <summary>Writes a real matrix.</summary>
    public static void Write(string path, Matrix<double> matrix) => Write(path, NumericArray.Of(matrix));

    /// <summary>Writes a complex matrix.</summary>
    public static void Write(string path, Matrix<Complex> matrix) => Write(path, NumericArray.Of(matrix));

    /// <summary>The file as an input. A tall row-major table is streamed, so it may be of any length.</summary>
    internal static InputData Open(string path, Stream stream)
    {
        var header = ReadHeader(stream);
        var rows = new SampleLayout(header.Type, 1, 0, stream.Position, 0) { IsComplex = header.IsComplex, IsRaw = true };
        if (header is { IsFortranOrder: false, Shape: [> FileLimits.Channels and var count, > 0 and <= FileLimits.Channels and var width] })
            return InputData.Streamed(path, "NPY", rows with { FrameCount = count, ChannelCount = (int)width });
        stream.Position = 0;
        return InputData.Of(path, "NPY", Read(stream));
    }

    internal static NumericArray Read(Stream stream)
    {
        var header = ReadHeader(stream);
        var width = header.IsComplex ? 2 : 1;
        var parts = header.Type.ReadArray(stream, width * NumericArray.CheckedCount(header.Shape, header.IsComplex));
        var shape = Array.ConvertAll(header.Shape, n => (int)n);
        return header.IsFortranOrder ? NumericArray.FromColumnMajor(parts, shape, header.IsComplex) : new(parts, shape, header.IsComplex);
    }

    internal static void Write(Stream stream, NumericArray array)
    {
        NpyHeader.Write(stream, [.. array.Shape.Select(n => (long)n)], array.IsComplex);
        WriteValues(stream, array.Parts);
    }

    /// <summary>Writes float64 values, in blocks because a span of bytes ends at 2 GiB.</summary>
    internal static void WriteValues(Stream stream, ReadOnlySpan<double> values)
    {
        const int Block = 1 << 20;
        for (var start = 0; start < values.Length; start += Block)
            stream.Write(MemoryMarshal.AsBytes(values.Slice(start, Math.Min(Block, values.Length - start))));
    }

    private static NpyHeader ReadHeader(Stream stream)
    {
        var header = NpyHeader.Read(stream);
        if (!stream.CanSeek)
            return header;
        var promised = header.Shape.Aggregate((header.IsComplex ? 2.0 : 1.0) * header.Type.Bytes, (product, n) => product * n);
        var held = stream.Length - stream.Position;
        Require.That(!(promised > held),
            $"The file is cut off: its header promises {promised:0} bytes of data, but it holds {held}. Copy or save it again.");
        return header;
    }
}
