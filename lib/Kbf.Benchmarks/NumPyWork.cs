using System.Globalization;
using Kbf.Research.Files;

namespace Kbf.Benchmarks;

/// <summary>A function of baselines/filters.py or experiments.py, with its arguments, on one thread.</summary>
internal sealed record NumPyWork(string Function, params NumericArray[] Inputs)
{
    public (Complex[] Result, double Seconds) Run(int repeats)
    {
        var folder = Directory.CreateTempSubdirectory("kbf-benchmark-");
        try
        {
            foreach (var (index, input) in Inputs.Index())
                Npy.Write(Path.Combine(folder.FullName, $"{index + 1}.npy"), input);
            var seconds = Processes.Run(
                Processes.Python, [Processes.Baseline("run.py"), Function, folder.FullName, $"{repeats}"],
                ("OPENBLAS_NUM_THREADS", "1")).Output;
            return (Npy.Read(Path.Combine(folder.FullName, "result.npy")).ToArray(), double.Parse(seconds, CultureInfo.InvariantCulture));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
