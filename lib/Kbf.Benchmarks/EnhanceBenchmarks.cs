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
            WriteNoise(input, seconds: 60);
            Report("ours", 1, Environment.ProcessorCount, Ours(Environment.ProcessorCount));
            Report("ours", 1, 1, Ours(1));
            WriteNoise(input, seconds: 600);
            var (all, numPy) = (Ours(Environment.ProcessorCount), NumPy());
            Report("ours", 10, Environment.ProcessorCount, all);
            Report("ours", 10, 1, Ours(1));
            Report($"NumPy, {Table.Times(numPy.Seconds / all.Seconds)} ours", 10, Environment.ProcessorCount, numPy);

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

        Processes.Finished Ours(int cores) =>
            Enumerable.Range(0, 3).Select(_ => Enhance(cores, "--algorithm", "kfb")).OrderBy(run => run.Seconds).ElementAt(1);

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
