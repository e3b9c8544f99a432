using PureHDF;

namespace Kbf.Research.Files;

/// <summary>MAT version 7.3, which is HDF5 behind a 512-byte header. Only the top level is read.</summary>
internal static class Mat73
{
    private const int Superblock = 512;

    private static readonly string[] NumericClasses =
        ["double", "single", "logical", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"];

    public static IEnumerable<StoredVariable> Variables(Stream stream)
    {
        stream.Position = Superblock;
        var block = stream.ReadBytes(56);
        var (offsetBytes, endAt) = block[8] switch { 0 => (block[13], 40), 1 => (block[13], 44), _ => (block[9], 28) };
        var end = offsetBytes == 8 ? SampleType.Unsigned(block.AsSpan(endAt, 8), bigEndian: false) : 0;
        Require.That(end <= (ulong)stream.Length,
            $"The file is cut off: its header promises {end} bytes, but it holds {stream.Length}. Copy or save it again.");
        stream.Position = 0;
        // The file object holds nothing but the caller's stream, and must outlive this call.
        return Guarded(() => H5File.Open(stream, leaveOpen: true).Children()
            .Where(child => !child.Name.StartsWith('#'))
            .Take(FileLimits.Entries + 1)
            .Select(child => Variable(child, stream.Length))
            .ToArray());
    }

    private static StoredVariable Variable(IH5Object stored, long fileBytes)
    {
        if (stored is IH5UnresolvedLink)
            return new(stored.Name, "link", Read: null);
        var kind = stored.AttributeExists("MATLAB_class") ? stored.Attribute("MATLAB_class").Read<string>() : "double";
        if (stored is not IH5Dataset dataset || !NumericClasses.Contains(kind))
            return new(stored.Name, stored.AttributeExists("MATLAB_sparse") ? "sparse" : InputFile.Excerpt(kind), Read: null);
        if (stored.AttributeExists("MATLAB_empty"))
            return new(stored.Name, "empty", Read: null);
        long[] shape = [.. Enumerable.Reverse(dataset.Space.Dimensions).Select(n => (long)n)];
        var isComplex = dataset.Type.Class == H5DataTypeClass.Compound;
        return new(stored.Name, StoredVariable.Describe(shape, isComplex ? "complex" : "real"),
            () => Guarded(() => Values(dataset, shape, isComplex, fileBytes)));
    }

    private static NumericArray Values(IH5Dataset dataset, long[] shape, bool isComplex, long fileBytes)
    {
        var count = NumericArray.CheckedCount(shape, isComplex);
        var part = isComplex ? dataset.Type.Compound.Members[0].Type : dataset.Type;
        var kind = part.Class == H5DataTypeClass.FloatingPoint ? SampleKind.Float
            : part.FixedPoint.IsSigned ? SampleKind.Signed : SampleKind.Unsigned;
        var width = isComplex ? 2 : 1;
        Require.That(part.Size is 1 or 2 or 4 or 8 && dataset.Type.Size == width * part.Size
            && (!isComplex || dataset.Type.Compound.Members is [{ Name: "real", Offset: 0 }, { Name: "imag" }])
            && dataset.Layout.Class != H5DataLayoutClass.VirtualStorage, "The variable is not stored as MATLAB stores numbers.");

        var isChunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        var chunk = isChunked ? dataset.Layout.Chunks.Aggregate(1.0, (product, n) => product * n) : 0;
        var bytes = Math.Max(count, chunk) * dataset.Type.Size;
        Require.That(bytes <= Math.Min(FileLimits.ArrayBytes, fileBytes * (isChunked ? FileLimits.DeflateRatio : 1)),
            $"The variable promises {bytes:0} bytes, more than the file can hold. Copy or save it again.");
        var parts = new double[width * count];
        new SampleType(kind, part.Size).Decode(dataset.Read<byte[]>(), parts);
        return NumericArray.FromColumnMajor(parts, Array.ConvertAll(shape, n => (int)n), isComplex);
    }

    // PureHDF reports a damaged file with exceptions of any type, the base class included.
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InvalidInputException)
        {
            throw new InvalidInputException($"The MAT 7.3 file cannot be read ({InputFile.Excerpt(error.Message)}). Save it with -v7.",
                error);
        }
    }
}
