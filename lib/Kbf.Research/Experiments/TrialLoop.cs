using System.Runtime.ExceptionServices;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Experiments;

/// <summary>Runs trials in parallel and hands their results over in trial order, so that sums do not depend on the threads.</summary>
internal static class TrialLoop
{
    // How far the threads may run ahead of the oldest unfinished trial, each; this bounds the memory.
    private const int LeadPerThread = 4;

    public static void Run<T>(int trials, long seed, TrialOptions options, Func<SeededRandom, T> trial, Action<T> collect)
    {
        var threads = Math.Min(options.Threads, Require.AtLeast(trials, 1, "The number of trials"));
        var waiting = new Dictionary<int, (T? Result, Exception? Error)>();
        int started = 0, collected = 0;
        Exception? failure = null;
        Parallel.For(0, threads, _ =>
        {
            while (Take() is int number)
                Finish(number, Attempt(number));
        });
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);

        int? Take()
        {
            lock (waiting)
            {
                while (failure is null && started - collected >= LeadPerThread * threads)
                    Monitor.Wait(waiting);
                return failure is null && started < trials ? ++started : null;
            }
        }

        (T?, Exception?) Attempt(int number)
        {
            try
            {
                options.Cancellation.ThrowIfCancellationRequested();
                return (trial(new SeededRandom(seed, number)), null);
            }
            catch (Exception error)
            {
                (error as FilterFailedException)?.Trial = number;
                return (default, error);
            }
        }

        void Finish(int number, (T?, Exception?) outcome)
        {
            lock (waiting)
            {
                waiting[number] = outcome;
                try
                {
                    while (failure is null && waiting.Remove(collected + 1, out var next) && (failure = next.Error) is null)
                    {
                        collect(next.Result!);
                        collected++;
                        options.Progress?.Report((double)collected / trials);
                    }
                }
                catch (Exception error)
                {
                    failure = error;
                }
                Monitor.PulseAll(waiting);
            }
        }
    }
}
