using System.Diagnostics;

namespace Kbf.Research.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit {ExitCode}\n{Error}\n{Output}");
        return this;
    }

    /// <summary>Asserts exit 2 with a message that has all the given parts and no stack trace.</summary>
    public void Refused(params string[] parts)
    {
        Assert.True(ExitCode == 2, $"Exit {ExitCode}\n{Error}\n{Output}");
        Assert.All(parts, part => Assert.Contains(part, Error, StringComparison.Ordinal));
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
    }
}

/// <summary>Runs other programs, with no shell in between.</summary>
internal static class Shell
{
    public static Outcome Run(
        string program, IEnumerable<string> arguments, string folder = null, Dictionary<string, string> environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder ?? Repository.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        using var process = Process.Start(start);
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(15)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} did not end.");
        }
        return new(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Runs a script with NumPy and SciPy as an independent check, and returns what it prints.</summary>
    public static string Python(string script, params string[] arguments)
    {
        var python = Repository.Program("/usr/bin/python3", "python3");
        var outcome = Run(python, ["-c", script, .. arguments]);
        Repository.Needs(!outcome.Error.Contains("ModuleNotFoundError", StringComparison.Ordinal), "Python with NumPy and SciPy");
        return outcome.Succeeded().Output;
    }
}
