using System.IO.Compression;
using System.Text;

namespace Kbf.Research.Files;

/// <summary>MAT version 5, which MATLAB's -v6 and -v7 write. Cells and structs are listed but never entered, so nothing nests.</summary>
internal sealed class Mat5(Stream file, bool bigEndian)
{
    public const int HeaderBytes = 128, MatrixType = 14, ComplexFlag = 0x800, DoubleClass = 6;
    private const int CompressedType = 15, LastNumericClass = 15, OpaqueClass = 17;
    private const string Damaged = "The MAT file is damaged. Copy or save it again.";

    public IEnumerable<StoredVariable> Variables()
    {
        for (long position = HeaderBytes; position < file.Length;)
        {
            file.Position = position;
            var (type, size, _) = Tag(file);
            Require.That(type is MatrixType or CompressedType, Damaged);
            Require.That(size <= file.Length - file.Position,
                $"The file is cut off: a variable promises {size} bytes, but {file.Length - file.Position} are left. "
                + $"Copy or save it again.");
            var element = new Element(file.Position, size, type == CompressedType);
            position = element.Start + size;
            // MATLAB keeps its objects' contents in a last variable without a name.
            if (size > 0 && With(element, (stream, _) => Header(stream)) is { Name.Length: > 0 } header)
                yield return Variable(element, header);
        }
    }

    private StoredVariable Variable(Element element, MatrixHeader header)
    {
        if (header.Class is >= DoubleClass and <= LastNumericClass)
            return new(header.Name, StoredVariable.Describe(header.Shape, header.IsComplex ? "complex" : "real"),
                () => With(element, Values));
        return new(header.Name, header.Class switch { 1 => "cell", 2 => "struct", 4 => "char", 5 => "sparse", _ => "object" }, Read: null);
    }

    /// <summary>Calls a reader at the start of a matrix, and tells it how many bytes that has.</summary>
    private T With<T>(Element element, Func<Stream, long, T> read)
    {
        file.Position = element.Start;
        if (!element.IsCompressed)
            return read(file, element.Size);
        using var inflated = new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true);
        var (type, size, _) = Tag(inflated);
        Require.That(type == MatrixType, Damaged);
        Require.That(size <= element.Size * FileLimits.DeflateRatio, $"A variable promises {size} bytes, more than the file can hold.");
        return read(inflated, size);
    }

    private MatrixHeader Header(Stream stream)
    {
        var flagBytes = Field(stream);
        Require.That(flagBytes.Length == 8, Damaged);
        var flags = (int)SampleType.Unsigned(flagBytes.AsSpan(0, 4), bigEndian);
        long[] shape = (flags & 0xFF) == OpaqueClass
            ? []
            : [.. Field(stream).Chunk(4).Select(n => (long)SampleType.Unsigned(n, bigEndian))];
        Require.That(shape.Length <= FileLimits.Dimensions,
            $"An array has {shape.Length} dimensions; the limit is {FileLimits.Dimensions}.");
        return new(Encoding.UTF8.GetString(Field(stream)), flags & 0xFF, (flags & ComplexFlag) != 0, shape);
    }

    private NumericArray Values(Stream stream, long available)
    {
        var header = Header(stream);
        var count = NumericArray.CheckedCount(header.Shape, header.IsComplex);
        var array = Mat.Join(header.Shape, Part(), header.IsComplex ? Part() : null);
        // zlib verifies its checksum only at its own end, which damage can put past the variable's.
        if (stream is ZLibStream)
            stream.CopyTo(Stream.Null);
        return array;

        double[] Part()
        {
            var (code, size, inline) = Tag(stream);
            var type = NumberType(code);
            available -= size;
            Require.That(size == (long)count * type.Bytes && available >= 0,
                $"{InputFile.Excerpt(header.Name)} promises {count} values, which the file does not hold. Copy or save it again.");
            var values = type.ReadArray(inline is null ? stream : new MemoryStream(inline), count);
            if (inline is null)
                SkipPadding(stream, size);
            return values;
        }
    }

    // MATLAB stores whole numbers in the smallest type that holds them, whatever the array's class.
    private SampleType NumberType(int code) => code switch
    {
        >= 1 and <= 6 => new(code % 2 == 1 ? SampleKind.Signed : SampleKind.Unsigned, 1 << (code - 1) / 2, bigEndian),
        7 or 9 => new(SampleKind.Float, code == 7 ? 4 : 8, bigEndian),
        12 or 13 => new(code == 12 ? SampleKind.Signed : SampleKind.Unsigned, 8, bigEndian),
        _ => throw new InvalidInputException(Damaged),
    };

    private byte[] Field(Stream stream)
    {
        var (_, size, inline) = Tag(stream);
        if (inline is not null)
            return inline;
        Require.That(size <= FileLimits.HeaderBytes, $"A variable's header has {size} bytes; the limit is {FileLimits.HeaderBytes}.");
        var bytes = stream.ReadBytes((int)size);
        SkipPadding(stream, size);
        return bytes;
    }

    /// <summary>An element's type and size, and its data if that is short enough to sit in the tag.</summary>
    private (int Type, long Size, byte[]? Inline) Tag(Stream stream)
    {
        var tag = stream.ReadBytes(8);
        var first = (long)SampleType.Unsigned(tag.AsSpan(0, 4), bigEndian);
        var shortSize = (int)(first >> 16);
        Require.That(shortSize <= 4, Damaged);
        return shortSize > 0
            ? ((int)(first & 0xFFFF), shortSize, tag[4..(4 + shortSize)])
            : ((int)first, (long)SampleType.Unsigned(tag.AsSpan(4), bigEndian), null);
    }

    private static void SkipPadding(Stream stream, long size) =>
        stream.ReadAtLeast(new byte[-size & 7], (int)(-size & 7), throwOnEndOfStream: false);

    private sealed record Element(long Start, long Size, bool IsCompressed);

    private sealed record MatrixHeader(string Name, int Class, bool IsComplex, long[] Shape);
}
