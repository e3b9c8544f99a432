using Kbf.Notebooks;
using Kbf.Research;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Cli.Commands;

/// <summary>What <c>kbf run --trace</c> adds: every intermediate value, and the inspector.</summary>
internal static class TraceOutput
{
    private const string ValuesFile = "trace.npz", PageFile = "inspect.html";

    public static IEnumerable<string> FileNames => [ValuesFile, PageFile];

    /// <summary>Writes both files. If the filter fails they hold the steps before the failure, which is then thrown on.</summary>
    public static void Write(IAlgorithm algorithm, Dataset data, string folder, Terminal terminal)
    {
        var recorded = algorithm as IAlgorithm<object>
            ?? throw new InvalidInputException($"{algorithm.Name} records no steps: leave out --trace.");
        try
        {
            Write(recorded.Trace(data, new() { Cancellation = terminal.Cancellation }), openAt: 1, folder, terminal);
        }
        catch (FilterFailedException failure) when (failure.Trace is { } trace)
        {
            Write(trace, openAt: Math.Max(trace.StepCount, 1), folder, terminal);
            throw;
        }
    }

    private static void Write(ITrace trace, int openAt, string folder, Terminal terminal)
    {
        var (values, page) = (Path.Combine(folder, ValuesFile), Path.Combine(folder, PageFile));
        terminal.Note($"{values}: {trace.Save(values)}");
        trace.Inspect(openAt).Save(page);
        terminal.Note($"Open {page} to step through the run.");
    }
}
