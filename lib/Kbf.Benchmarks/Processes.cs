using System.Diagnostics;

namespace Kbf.Benchmarks;

/// <summary>Runs the baselines and the command as processes of their own.</summary>
internal static class Processes
{
    public static string Python { get; } = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    public static string Baseline(string script) => Path.Combine(AppContext.BaseDirectory, "baselines", script);

    public static Finished Run(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(50))
            peak = Math.Max(peak, PeakBytes(process));
        return process.ExitCode == 0
            ? new(output.Result, clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException($"{program} failed: {error.Result}");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    public sealed record Finished(string Output, double Seconds, long PeakBytes);
}
