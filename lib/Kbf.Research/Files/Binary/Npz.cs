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
        return Crc32Stream.ReadChecked(entry, Npy.Read);
    }
}
