using System.IO.Compression;

namespace Kbf.Research.Files;

/// <summary>NumPy's .npz files: a zip archive of .npy files, compressed or not.</summary>
internal static class Npz
{
    public static IEnumerable<StoredVariable> Variables(Stream stream)
    {
        // The archive holds nothing but the caller's stream, and must outlive this call.
        var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        Require.That(archive.GetEntry("[Content_Types].xml") is null && archive.GetEntry("content.xml") is null,
            "This is a spreadsheet. Save it as CSV.");
        return archive.Entries.Where(entry => DataFile.HasExtension(entry.FullName, ".npy"))
            .Select(entry => Variable(entry, stream.Length));
    }

    private static StoredVariable Variable(ZipArchiveEntry entry, long fileBytes)
    {
        var name = entry.FullName[..^4];
        Require.That(entry.CompressedLength <= fileBytes && entry.Length / FileLimits.DeflateRatio <= entry.CompressedLength,
            $"The archive promises {entry.Length} bytes for {InputFile.Excerpt(name)}, more than it can hold. Copy or save it again.");
        try
        {
            using var content = entry.Open();
            var header = NpyHeader.Read(content);
            return new(name, StoredVariable.Describe(header.Shape, header.IsComplex ? "complex" : "real"), () => Read(entry, header));
        }
        catch (InvalidInputException error)
        {
            return new(name, error.Message.TrimEnd('.'), Read: null);
        }
    }

    private static NumericArray Read(ZipArchiveEntry entry, NpyHeader header)
    {
        var promised = (long)NumericArray.CheckedCount(header.Shape, header.IsComplex) * header.Type.Bytes * (header.IsComplex ? 2 : 1);
        Require.That(promised <= entry.Length, $"The array is cut off: its header promises {promised} bytes, but it holds {entry.Length}.");
        using var content = new CheckedStream(entry.Open());
        var array = Npy.Read(content);

        // A damaged header may describe less than the entry holds, and the checksum covers all of it.
        content.CopyTo(Stream.Null);
        Require.That(content.Crc32 == entry.Crc32, "The checksum is wrong: the file is damaged. Copy it again.");
        return array;
    }

    /// <summary>Computes the CRC-32 of what is read, which <see cref="ZipArchive"/> does not verify.</summary>
    private sealed class CheckedStream(Stream inner) : Stream
    {
        private static readonly uint[] Table = [.. Enumerable.Range(0, 256)
            .Select(n => Enumerable.Range(0, 8).Aggregate((uint)n, (crc, _) => crc >> 1 ^ (crc & 1) * 0xEDB88320))];

        private uint state = uint.MaxValue;
        private long length;

        public uint Crc32 => ~state;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => length;

        public override long Position { get => length; set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = inner.Read(buffer, offset, count);
            foreach (var value in buffer.AsSpan(offset, read))
                state = Table[(byte)(state ^ value)] ^ state >> 8;
            length += read;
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
}
