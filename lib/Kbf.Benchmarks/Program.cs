using System.Runtime.InteropServices;
using Kbf.Benchmarks;
using Kbf.Research.Numerics;

var timed = !args.Contains("--check");
(string Name, bool HasBaseline, Action Run)[] parts =
[
    ("steps", true, () => StepBenchmarks.Compare(timed)),
    ("experiments", true, () => ExperimentBenchmarks.Compare(timed)),
    ("enhance", true, () => EnhanceBenchmarks.Compare(timed)),
    ("traced", false, StepBenchmarks.Traced),
    ("sensors", false, SensorBenchmarks.Growth),
    ("growth", false, ExperimentBenchmarks.Growth),
];
string[] chosen = [.. args.Except(["--check"])];
if (chosen.Except(parts.Select(part => part.Name)).Any())
{
    var names = string.Join("] [", parts.Select(part => part.Name));
    Console.Error.WriteLine($"Usage: [--check] [{names}]. --check compares the results and times nothing.");
    return 2;
}

var numPy = Processes.Run(Processes.Python, ["-c", "import numpy; print(numpy.__version__)"]).Output.Trim();
Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} cores, "
    + $"{64 * LaneBuffer.WidestVector}-bit vectors, NumPy {numPy}");
foreach (var part in parts.Where(part => (chosen is [] || chosen.Contains(part.Name)) && (timed || part.HasBaseline)))
    part.Run();
Console.WriteLine($"{Environment.NewLine}Every baseline that ran agrees with our result.");
return 0;
