using Kbf.Research.Files;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Benchmarks;

/// <summary><c>kbf enhance --algorithm kfb</c> on six channels, timed as a whole process beside the same job in NumPy.</summary>
internal static class EnhanceBenchmarks
{
    private const int RateHz = 16000, Channels = 6;

    public static void Compare(bool timed)
    {
        var folder = Directory.CreateTempSubdirectory("kbf-benchmark-");
        string input = Path.Combine(folder.FullName, "in.wav"), output = Path.Combine(folder.FullName, "out.wav");
        try
        {
            WriteNoise(input, seconds: 5);
            Enhance(Environment.ProcessorCount, "--algorithm", "kfb");
            var ours = Written();
            NumPy();
            Agreement.Require("NumPy's enhance", ours, Written());
            if (!timed)
                return;

            Table.Start("`kbf enhance --algorithm kfb` on 6 channels", "program", "minutes", "cores", "time", "peak memory");
            ReportOurs(minutes: 1);
            var (all, numPy) = (ReportOurs(minutes: 10), NumPy());
            Report($"NumPy, {Table.Times(numPy.Seconds / all)} ours", 10, Environment.ProcessorCount, numPy);

            Table.Start("`kbf enhance` with its default method on 5 channels", "program", "minutes", "cores", "time", "peak memory");
            foreach (var minutes in new[] { 1, 5 })
            {
                WriteNoise(input, 60 * minutes);
                var masks = Enhance(Environment.ProcessorCount, "--channels", "1-5");
                Report($"ours, {Table.Times(60 * minutes / masks.Seconds)} real time", minutes, Environment.ProcessorCount, masks);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        // Returns the seconds on all cores.
        double ReportOurs(int minutes)
        {
            WriteNoise(input, 60 * minutes);
            int[] cores = [Environment.ProcessorCount, 1];
            var rounds = Enumerable.Range(0, 4).Select(_ => Array.ConvertAll(cores, n => Enhance(n, "--algorithm", "kfb"))).ToArray();
            for (var i = 0; i < cores.Length; i++)
                Report("ours", minutes, cores[i], new("", rounds.Average(runs => runs[i].Seconds), rounds.Max(runs => runs[i].PeakBytes)));
            return rounds.Average(runs => runs[0].Seconds);
        }

        Processes.Finished Enhance(int cores, params string[] options)
        {
            string[] pinning = cores == 1 && OperatingSystem.IsLinux() ? ["taskset", "-c", "0"] : [];
            string[] command =
            [
                .. pinning, "dotnet", Path.Combine(AppContext.BaseDirectory, "Kbf.Cli.dll"), "enhance", input, "--out", output,
                "--array", $"ula:{Channels}:0.05", "--toward", "0", "--null", "30", .. options,
            ];

            // On one core the runtime would otherwise wait ten times as long before it optimises, which flatters two.
            return Processes.Run(
                command[0], command[1..], ("DOTNET_PROCESSOR_COUNT", $"{cores}"), ("DOTNET_TC_DelaySingleProcMultiplier", "1"));
        }

        Processes.Finished NumPy() => Processes.Run(Processes.Python, [Processes.Baseline("enhance.py"), input, output]);

        Complex[] Written() => Array.ConvertAll(Wav.Read(output).Channel(1), sample => (Complex)sample);
    }

    private static void Report(string program, int minutes, int cores, Processes.Finished run) =>
        Table.Row(program, $"{minutes}", $"{cores}", Table.Time(run.Seconds), $"{run.PeakBytes >> 20} MB");

    // The filter's cost does not depend on what it hears.
    private static void WriteNoise(string path, int seconds)
    {
        var random = new SeededRandom(1);
        double[] Channel() => [.. Enumerable.Range(0, seconds * RateHz).Select(_ => 0.1 * random.Gaussian())];
        Wav.Write(path, new Audio(RateHz, [.. Enumerable.Range(0, Channels).Select(_ => Channel())]));
    }
}
