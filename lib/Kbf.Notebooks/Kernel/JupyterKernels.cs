using System.Text.Json;
using System.Text.Json.Nodes;
using Kbf.Research.Files;

namespace Kbf.Notebooks;

/// <summary>Registers the kernels with Jupyter. Those that .NET Interactive registers itself listen on every address.</summary>
internal static class JupyterKernels
{
    /// <summary>Where setup.dib finds the library outside a checkout when no kbf is installed.</summary>
    private const string LibraryVariable = "KBF_REGISTERED_LIBRARY";

    /// <summary>The user's Jupyter data folder, by the rules of jupyter_core.paths.</summary>
    private static string DataFolder
    {
        get
        {
            var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
            return Variable("JUPYTER_DATA_DIR") ?? (
                OperatingSystem.IsMacOS() ? Path.Combine(home, "Library", "Jupyter")
                : OperatingSystem.IsWindows() ? Path.Combine(Variable("APPDATA") ?? home, "jupyter")
                : Path.Combine(Variable("XDG_DATA_HOME") ?? Path.Combine(home, ".local", "share"), "jupyter"));
        }
    }

    /// <summary>Registers one language under its usual name, and returns the file written.</summary>
    public static string Register(string language, string assembly, Action<string> note)
    {
        var (name, displayName, title) = NotebookWriter.Kernelspec(language);
        var path = Path.Combine(DataFolder, "kernels", name, "kernel.json");
        if (File.Exists(path) && !File.ReadAllText(path).Contains(LibraryVariable, StringComparison.Ordinal))
        {
            File.Copy(path, path + ".bak", overwrite: true);
            note($"The earlier {displayName} kernel is kept as {path}.bak.");
        }

        string[] arguments =
            [KernelPackage.Dotnet, assembly, "jupyter", "--default-kernel", language, "--http-local-only", "{connection_file}"];
        var environment = new Dictionary<string, string>(KernelPackage.QuietEnvironment) { [LibraryVariable] = Installation.Library };
        var specification = new JsonObject
        {
            ["argv"] = JsonSerializer.SerializeToNode(arguments),
            ["display_name"] = displayName,
            ["language"] = title,
            ["env"] = JsonSerializer.SerializeToNode(environment),
        };
        AtomicFile.WriteText(path, specification.ToJsonString(NotebookWriter.Readable) + "\n");
        return path;
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
