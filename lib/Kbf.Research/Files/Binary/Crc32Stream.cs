using System.Buffers.Binary;
using System.IO.Compression;

namespace Kbf.Research.Files;

/// <summary>Reads an archive's entry and works out its CRC-32, which <see cref="ZipArchive"/> does not verify.</summary>
internal sealed class Crc32Stream : Stream
{
    // Entry 256 k + n is the remainder of the byte n followed by k zero bytes, so that eight bytes take one step.
    private static readonly uint[] Table = [.. Enumerable.Range(0, 8 * 256).Select(entry =>
        Enumerable.Range(0, 8 + entry / 256 * 8).Aggregate((uint)entry % 256, (crc, _) => crc >> 1 ^ (crc & 1) * 0xEDB88320))];

    private readonly Stream inner;
    private uint state = uint.MaxValue;

    private Crc32Stream(Stream inner) => this.inner = inner;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>What a reader makes of an entry whose checksum is right.</summary>
    public static T ReadChecked<T>(ZipArchiveEntry entry, Func<Stream, T> read)
    {
        using var content = new Crc32Stream(entry.Open());
        var result = read(content);

        // A damaged header may describe less than the entry holds, and the checksum covers all of it.
        content.CopyTo(Null);
        Require.That(~content.state == entry.Crc32,
            $"The checksum of {InputFile.Excerpt(entry.FullName)} is wrong: the file is damaged. Copy it again.");
        return result;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var read = inner.Read(buffer);
        var (crc, table) = (state, Table);
        for (buffer = buffer[..read]; buffer.Length >= 8; buffer = buffer[8..])
        {
            var word = BinaryPrimitives.ReadUInt64LittleEndian(buffer) ^ crc;
            crc = 0;
            for (var k = 0; k < 8; k++)
                crc ^= table[256 * (7 - k) + (byte)(word >> 8 * k)];
        }
        foreach (var value in buffer)
            crc = table[(byte)(crc ^ value)] ^ crc >> 8;
        state = crc;
        return read;
    }

    public override void Flush() => inner.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
