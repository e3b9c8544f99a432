using Kbf.Research.Files;
using Microsoft.Data.Analysis;

namespace Kbf.Research.Experiments;

/// <summary>The sweeps of <c>kbf sweep</c>, from a cell: a row for each grid point, algorithm and metric.</summary>
public static class Sweep
{
    /// <summary>Runs what is left of a spec's sweep in a folder, writes results.csv there, and returns that table.</summary>
    public static DataFrame Run(string specPath, string folder, TrialOptions? options = null)
    {
        options ??= new();
        var sweep = SweepFolder.Begin(specPath, folder, options.Cancellation);
        sweep.Run(only: null, options);
        sweep.Merge();
        return Load(folder);
    }

    /// <summary>
    /// Reads a sweep's results.csv, given the file or its folder. Numbers keep their full precision; a missing one is null.
    /// </summary>
    public static DataFrame Load(string path) =>
        InputFile.Read(Directory.Exists(path) ? Path.Combine(path, SweepFolder.TableName) : path, SweepResults.ReadCsv);
}
