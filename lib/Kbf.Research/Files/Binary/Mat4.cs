using System.Text;

namespace Kbf.Research.Files;

/// <summary>MAT version 4: matrices one after another, each behind five integers and a name.</summary>
internal static class Mat4
{
    private static readonly SampleType[] Precisions =
    [
        new(SampleKind.Float, 8), new(SampleKind.Float, 4), new(SampleKind.Signed, 4),
        new(SampleKind.Signed, 2), new(SampleKind.Unsigned, 2), new(SampleKind.Unsigned, 1),
    ];

    public static IEnumerable<StoredVariable> Variables(Stream stream)
    {
        for (long position = 0; position < stream.Length;)
        {
            stream.Position = position;
            yield return Variable(stream, out position);
        }
    }

    private static StoredVariable Variable(Stream stream, out long end)
    {
        var head = stream.ReadBytes(20);
        var bigEndian = SampleType.Unsigned(head.AsSpan(0, 4), bigEndian: false) > 9999;
        var fields = head.Chunk(4).Select(field => (long)SampleType.Unsigned(field, bigEndian)).ToArray();

        // The type's decimal digits are the byte order, zero, the precision and the kind.
        var (code, shape, isComplex, nameLength) = (fields[0], fields[1..3], fields[3] == 1, fields[4]);
        Require.That(code / 100 == (bigEndian ? 10 : 0) && code / 10 % 10 < Precisions.Length && code % 10 <= 2 && fields[3] <= 1
            && nameLength <= FileLimits.HeaderBytes, "This is not a MAT file, or it is damaged. Save it again.");
        var name = Encoding.Latin1.GetString(stream.ReadBytes((int)nameLength)).TrimEnd('\0');
        var type = Precisions[code / 10 % 10] with { BigEndian = bigEndian };
        var (start, bytes) = (stream.Position, (isComplex ? 2.0 : 1.0) * type.Bytes * shape[0] * shape[1]);
        Require.That(bytes <= stream.Length - start,
            $"The file is cut off: {InputFile.Excerpt(name)} promises {bytes:0} bytes, but {stream.Length - start} are left. "
            + $"Copy it again.");
        end = start + (long)bytes;
        if (code % 10 != 0)
            return new(name, code % 10 == 1 ? "char" : "sparse", Read: null);
        return new(name, StoredVariable.Describe(shape, isComplex ? "complex" : "real"), () =>
        {
            var count = NumericArray.CheckedCount(shape, isComplex);
            stream.Position = start;
            return Mat.Join(shape, type.ReadArray(stream, count), isComplex ? type.ReadArray(stream, count) : null);
        });
    }
}
