using System.Reflection;

namespace Kbf.Notebooks;

/// <summary>Where this copy of Kbf keeps its parts, whether it is an installed tool or a build in a checkout.</summary>
internal static class Installation
{
    public const string SetupName = "setup.dib";

    private static readonly Assembly Self = typeof(Installation).Assembly;

    public static string Version { get; } = Self.GetName().Version!.ToString(3);

    /// <summary>The folder of the library's assemblies.</summary>
    public static string Library { get; } = Path.GetDirectoryName(Self.Location)!;

    public static string Notebooks => Path.Combine(Root, "notebooks");

    public static string Data => Path.Combine(Root, "data");

    /// <summary>A tool carries notebooks/ beside its assemblies; a build finds the checkout's further up.</summary>
    private static string Root
    {
        get
        {
            for (var folder = Library; folder is not null; folder = Path.GetDirectoryName(folder))
            {
                if (File.Exists(Path.Combine(folder, "notebooks", SetupName)))
                    return folder;
            }
            throw new DirectoryNotFoundException($"There are no notebooks in or above {Library}. Install kbf again.");
        }
    }

    /// <summary>A version that the project file pins.</summary>
    public static string Pinned(string key) => Self.GetCustomAttributes<AssemblyMetadataAttribute>().Single(a => a.Key == key).Value!;
}
