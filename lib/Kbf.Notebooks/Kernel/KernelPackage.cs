using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Kbf.Notebooks;

/// <summary>The pinned .NET Interactive, which lives in NuGet's package folder.</summary>
internal static class KernelPackage
{
    private const string Name = "microsoft.dotnet-interactive";

    private static readonly Lock Fetching = new();

    public static string Version { get; } = Installation.Pinned("KernelVersion");

    /// <summary>The dotnet program that runs this process, which need not be on the PATH.</summary>
    public static string Dotnet { get; } = Path.GetFullPath(
        Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));

    /// <summary>What keeps the kernel from printing a banner and from sending telemetry.</summary>
    public static IReadOnlyDictionary<string, string> QuietEnvironment { get; } = new Dictionary<string, string>
    {
        ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1",
        ["DOTNET_INTERACTIVE_SKIP_FIRST_TIME_EXPERIENCE"] = "1",
        ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
        ["DOTNET_NOLOGO"] = "1",
        // Every kernel starts PowerShell, which has telemetry of its own.
        ["POWERSHELL_TELEMETRY_OPTOUT"] = "1",
    };

    /// <summary>The kernel's assembly. A checkout restores it; an installed tool fetches it the first time.</summary>
    public static string Locate(Action<string> note, CancellationToken cancellation)
    {
        var usual = Environment.GetEnvironmentVariable("NUGET_PACKAGES") is { Length: > 0 } named
            ? named
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        if (Inside(usual) is { } found)
            return found;
        lock (Fetching)
            return FindOrFetch(note, cancellation);
    }

    private static string FindOrFetch(Action<string> note, CancellationToken cancellation)
    {
        // A NuGet.Config may have moved the folder. The answer is "global-packages: FOLDER".
        var configured = RunDotnet(["nuget", "locals", "global-packages", "--list", "--force-english-output"], cancellation)
            .Split(':', 2)[^1].Trim();
        if (Inside(configured) is { } moved)
            return moved;

        note($"Fetching the notebook kernel, .NET Interactive {Version}. This happens once.");
        var log = RunDotnet(["tool", "exec", $"{Name}@{Version}", "--yes", "--", "--version"], cancellation);
        return Inside(configured) ?? throw new IOException(
            $"Cannot fetch .NET Interactive {Version}. It needs the .NET SDK and, once, access to NuGet. dotnet said: {log.Trim()}");
    }

    private static string? Inside(string packages)
    {
        var package = Path.Combine(packages, Name, Version);
        var assembly = Path.Combine(package, "tools", "net10.0", "any", "Microsoft.DotNet.Interactive.App.dll");
        // NuGet writes its metadata file last, so an interrupted download does not count.
        return File.Exists(assembly) && File.Exists(Path.Combine(package, ".nupkg.metadata")) ? Path.GetFullPath(assembly) : null;
    }

    private static string RunDotnet(string[] arguments, CancellationToken cancellation)
    {
        using var process = Process.Start(StartInfo(arguments))!;
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        process.StandardInput.Close();
        var error = process.StandardError.ReadToEndAsync(CancellationToken.None);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode == 0 ? output : output + error.Result;
    }

    /// <summary>A quiet dotnet process with all three streams redirected.</summary>
    public static ProcessStartInfo StartInfo(IEnumerable<string> arguments)
    {
        var utf8 = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var start = new ProcessStartInfo(Dotnet, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
            StandardErrorEncoding = utf8,
        };
        foreach (var (name, value) in QuietEnvironment)
            start.Environment[name] = value;
        return start;
    }
}
