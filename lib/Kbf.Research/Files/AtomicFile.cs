namespace Kbf.Research.Files;

/// <summary>A file written under a temporary name, which takes its real name only when it is whole.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string path;
    private readonly string temporary;

    public AtomicFile(string path)
    {
        Require.That(!string.IsNullOrWhiteSpace(path), "The output's name is empty.");
        this.path = Path.GetFullPath(path);
        Require.That(!Directory.Exists(this.path) && !Path.EndsInDirectorySeparator(path), $"{path} is a folder: name a file to write.");
        var folder = Path.GetDirectoryName(this.path)!;

        // The rename would put a plain file in the place of /dev/null.
        Require.That(folder != "/dev", $"{path} is a device: name a file to write.");
        temporary = Path.Combine(folder, $".kbf-{Guid.NewGuid():N}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            Stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read, 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"Cannot write {path}: {error.Message}", error);
        }
    }

    public FileStream Stream { get; }

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        write(file.Stream);
        file.Commit();
    }

    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    public void Commit()
    {
        Stream.Dispose();
        File.Move(temporary, path, overwrite: true);
    }

    /// <summary>Removes the temporary file if it was never committed.</summary>
    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
