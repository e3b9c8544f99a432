namespace Kbf.Research.Files;

/// <summary>Opens a user's file, and puts its name in front of whatever goes wrong with it.</summary>
internal static class InputFile
{
    public static T Read<T>(string path, Func<Stream, T> read)
    {
        using var stream = Open(path);
        return Named(path, () => read(stream));
    }

    public static FileStream Open(string path)
    {
        Require.That(!string.IsNullOrWhiteSpace(path), "The input's name is empty.");
        Require.That(!Directory.Exists(path), $"{path} is a folder: name a file in it.");
        Require.That(File.Exists(path), $"{path} does not exist: check the name and the folder.");
        var stream = Named(path,
            () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16));
        if (stream.CanSeek && stream.Length > 0)
            return stream;
        using (stream)
            throw new InvalidInputException(stream.CanSeek ? $"{path} is empty." : $"{path} is a pipe: save the data to a file first.");
    }

    public static T Named<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (EndOfStreamException error)
        {
            throw new InvalidInputException($"{path}: The file is cut off. Copy or save it again.", error);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException($"{path}: The compressed data is damaged or cut off. Copy or save it again.", error);
        }
        catch (Exception error) when (error is InvalidInputException or IOException or UnauthorizedAccessException)
        {
            if (error is InvalidInputException && error.Message.StartsWith(path, StringComparison.Ordinal))
                throw;
            throw new InvalidInputException($"{path}: {error.Message}", error);
        }
    }

    public static byte[] ReadBytes(this Stream stream, int count)
    {
        var bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Text from a file, made short and free of control characters so that it can stand in a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text)
    {
        const int Longest = 64;
        var kept = string.Concat(text[..Math.Min(text.Length, Longest)].ToArray().Select(c => char.IsControl(c) ? '?' : c));
        return text.Length > Longest ? kept + "…" : kept;
    }

    /// <summary>Whether two names lead to one file, through symbolic or hard links too.</summary>
    public static bool AreSame(string first, string second)
    {
        if (!File.Exists(first) || !File.Exists(second))
            return false;
        // .NET does not expose a file's identity, but an exclusive lock taken under one name shows under the other.
        if (!CanLock(second))
            return Resolved(first) == Resolved(second);
        try
        {
            using var held = new FileStream(first, FileMode.Open, FileAccess.Read, FileShare.Read);
            return !CanLock(second) || Resolved(first) == Resolved(second);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Resolved(first) == Resolved(second);
        }
    }

    private static bool CanLock(string path)
    {
        try
        {
            using var held = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static string Resolved(string path)
    {
        var full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;
        var entry = new FileInfo(Path.Combine(Resolved(folder), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : Resolved(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
