using System.Diagnostics;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Experiments;

/// <summary>How long algorithms take on this machine. Unlike every other result, it changes from run to run.</summary>
public static class StepCost
{
    /// <summary>
    /// Microseconds per step on one thread, with the weights or directions read after every step; for a closed form that is a solve.
    /// Only the second half of the steps is timed, and the algorithms take turns, so that a busy moment hits them alike.
    /// </summary>
    public static Curves Measure(IEnumerable<IAlgorithm> algorithms, Dataset data, int rounds = 7)
    {
        IAlgorithm[] methods = [.. algorithms];

        // The first round only warms up the compiler.
        var times = Enumerable.Range(0, Require.AtLeast(rounds, 2, "The number of rounds") + 1)
            .Select(_ => Array.ConvertAll(methods, method => Time(method, data))).ToArray()[1..];

        // Delays multiply a time, so the interval is that of the logarithms.
        return new("x", "Time per step (µs)", methods.Select((method, i) =>
            new Curve(method.Name, [0], [Measurement.MeanOf(times.Select(round => Math.Log(round[i]))).Map(Math.Exp)])));
    }

    private static double Time(IAlgorithm algorithm, Dataset data)
    {
        var run = new FilterRun(algorithm, data);
        var untimed = run.StepCount / 2;
        for (var step = 1; step <= untimed; step++)
            run.Filter.Step(run.Block(step));
        var start = Stopwatch.GetTimestamp();
        for (var step = untimed + 1; step <= run.StepCount; step++)
        {
            run.Filter.Step(run.Block(step));
            _ = run.Filter.Weights;
            _ = run.Filter.Directions;
        }
        return 1e6 * Math.Max(Stopwatch.GetTimestamp() - start, 1) / Stopwatch.Frequency / (run.StepCount - untimed);
    }
}
