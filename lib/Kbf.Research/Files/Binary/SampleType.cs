using System.Buffers.Binary;

namespace Kbf.Research.Files;

internal enum SampleKind
{
    Signed,
    Unsigned,
    Float,
    MuLaw,
    ALaw,
}

/// <summary>How one real number is stored. Every binary format decodes through this.</summary>
internal readonly record struct SampleType(SampleKind Kind, int Bytes, bool BigEndian = false)
{
    /// <summary>Decodes the numbers as they are stored.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, Span<double> values) => Decode(bytes, values, scale: 1, middle: 0);

    /// <summary>Decodes samples of a recording, with full scale at 1.</summary>
    public void DecodeNormalised(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        var fullScaleBits = Kind switch { SampleKind.Float => 0, SampleKind.MuLaw or SampleKind.ALaw => 15, _ => 8 * Bytes - 1 };
        Decode(bytes, values, Math.ScaleB(1, -fullScaleBits), middle: Kind == SampleKind.Unsigned ? 1 : 0);
    }

    /// <summary>Reads numbers into an array that grows only as the data really arrives, so a lying header allocates little.</summary>
    public double[] ReadArray(Stream stream, int count)
    {
        const int Block = 1 << 13;
        var values = new double[stream.CanSeek && stream.Length - stream.Position >= (long)count * Bytes ? count : Math.Min(count, Block)];
        var bytes = new byte[Math.Min(count, Block) * Bytes];
        for (var start = 0; start < count; start += Block)
        {
            var length = Math.Min(Block, count - start);
            stream.ReadExactly(bytes, 0, length * Bytes);
            if (start + length > values.Length)
                Array.Resize(ref values, (int)Math.Min(count, 4L * values.Length));
            Decode(bytes.AsSpan(0, length * Bytes), values.AsSpan(start, length));
        }
        return values;
    }

    /// <summary>An unsigned field of a header.</summary>
    public static ulong Unsigned(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        Span<byte> padded = stackalloc byte[8];
        bytes.CopyTo(bigEndian ? padded[(8 - bytes.Length)..] : padded);
        return bigEndian ? BinaryPrimitives.ReadUInt64BigEndian(padded) : BinaryPrimitives.ReadUInt64LittleEndian(padded);
    }

    private void Decode(ReadOnlySpan<byte> bytes, Span<double> values, double scale, double middle)
    {
        const int ByteCodes = 256;
        bytes = bytes[..(values.Length * Bytes)];
        if (Bytes == 1 && values.Length > ByteCodes)
        {
            Span<double> table = stackalloc double[ByteCodes];
            for (var code = 0; code < ByteCodes; code++)
                table[code] = Value([(byte)code]) * scale - middle;
            for (var i = 0; i < values.Length; i++)
                values[i] = table[bytes[i]];
            return;
        }
        var done = this switch
        {
            (SampleKind.Signed, 2, false) => SampleKernels.FromInt16(bytes, values, scale),
            (SampleKind.Signed, 3, false) => SampleKernels.FromInt24(bytes, values, scale),
            (SampleKind.Signed, 4, false) => SampleKernels.FromInt32(bytes, values, scale),
            (SampleKind.Float, 4, false) => SampleKernels.FromSingle(bytes, values),
            (SampleKind.Float, 8, false) => SampleKernels.FromDouble(bytes, values),
            _ => 0,
        };
        for (var i = done; i < values.Length; i++)
            values[i] = Value(bytes.Slice(i * Bytes, Bytes)) * scale - middle;
    }

    private double Value(ReadOnlySpan<byte> bytes)
    {
        ulong bits = 0;
        for (var i = 0; i < Bytes; i++)
            bits = bits << 8 | bytes[BigEndian ? i : Bytes - 1 - i];
        var spare = 64 - 8 * Bytes;
        return Kind switch
        {
            SampleKind.Unsigned => bits,
            SampleKind.Signed => (long)(bits << spare) >> spare,
            SampleKind.MuLaw => MuLaw(~(int)bits),
            SampleKind.ALaw => ALaw((int)bits ^ 0x55),
            _ when Bytes == 2 => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            _ when Bytes == 4 => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
    }

    // ITU-T G.711: a sign, three bits of exponent and four of mantissa.
    private static int MuLaw(int code) => ((((code & 15) << 3) + 132 << (code >> 4 & 7)) - 132) * ((code & 128) == 0 ? 1 : -1);

    private static int ALaw(int code)
    {
        var exponent = code >> 4 & 7;
        var size = exponent == 0 ? ((code & 15) << 4) + 8 : ((code & 15) << 4) + 264 << exponent - 1;
        return (code & 128) == 0 ? -size : size;
    }
}
