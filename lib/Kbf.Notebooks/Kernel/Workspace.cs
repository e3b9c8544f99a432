using System.Text.Json;
using Kbf.Research;

namespace Kbf.Notebooks;

/// <summary>
/// The version of a folder that <c>kbf new</c> made. It covers the layout, and what the folder's own copy of setup.dib expects of
/// <see cref="KernelSession.Start"/>, <c>kbf kernel --library</c> and the environment.
/// </summary>
internal static class Workspace
{
    public const string FileName = "kbf-workspace.json";

    private const string FormatName = "kbf-workspace";
    private const int CurrentVersion = 1;

    public static string Description() => JsonSerializer.Serialize(
        new { format = FormatName, version = CurrentVersion, kbf = Installation.Version }, NotebookWriter.Readable) + "\n";

    /// <summary>Refuses a workspace that is too new. A folder without the file is no workspace, and passes.</summary>
    public static void Check(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
            return;
        var stamp = Read(path);
        Require.That(stamp is { Format: FormatName, Version: >= 1 },
            $"{path} is damaged. Copy the one from a workspace that 'kbf new' has just made.");
        Require.That(stamp!.Version <= CurrentVersion,
            $"{path}: the workspace has version {stamp.Version}, but this Kbf reads up to version {CurrentVersion}. Update Kbf.");
    }

    private static Stamp? Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Stamp>(File.ReadAllText(path), JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Stamp(string? Format, int Version);
}
