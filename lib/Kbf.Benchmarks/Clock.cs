using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace Kbf.Benchmarks;

/// <summary>Times any piece of work with BenchmarkDotNet, in this process, so that all figures come from one run.</summary>
public class Clock
{
    private static readonly IConfig Settings = ManualConfig.CreateEmpty()
        .AddLogger(NullLogger.Instance)
        .AddColumnProvider(DefaultColumnProviders.Instance)
        .WithOptions(ConfigOptions.DisableLogFile | ConfigOptions.DisableOptimizationsValidator)
        .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "artifacts"))
        .AddJob(Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithEvaluateOverhead(false).WithUnrollFactor(1)
            .WithIterationTime(TimeInterval.FromMilliseconds(60)).WithMinInvokeCount(1).WithWarmupCount(1).WithIterationCount(3));

    private static Func<object>? next;
    private readonly Func<object>? work = next;

    /// <summary>What BenchmarkDotNet calls.</summary>
    [Benchmark]
    public object? Work() => work?.Invoke();

    /// <summary>Each timer's mean over some rounds. They take turns, so that a machine whose speed drifts treats them alike.</summary>
    internal static double[] InTurns(int rounds, params Func<double>[] timers)
    {
        var times = Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(timers, timer => timer())).ToArray();
        return [.. timers.Select((_, i) => times.Average(round => round[i]))];
    }

    /// <summary>The median time of one call.</summary>
    internal static double Seconds(Func<object> work)
    {
        next = work;
        var statistics = BenchmarkRunner.Run<Clock>(Settings).Reports.Single().ResultStatistics;
        return 1e-9 * (statistics ?? throw new InvalidOperationException("The benchmark failed.")).Median;
    }
}
