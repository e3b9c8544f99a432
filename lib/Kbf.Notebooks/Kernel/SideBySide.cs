using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Kbf.Notebooks;

/// <summary>Runs a few notebooks at once, because a kernel spends much of its time compiling, on one core.</summary>
internal static class SideBySide
{
    private const long BytesPerKernel = 2L << 30;

    /// <summary>How many kernels this machine has room for.</summary>
    public static int Kernels => KernelsFor(Environment.ProcessorCount, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    public static int KernelsFor(int cores, long memoryBytes) => (int)Math.Clamp(memoryBytes / BytesPerKernel, 1, cores);

    /// <summary>Starts the items in order. The first exception cancels the rest, and is thrown on once all have ended.</summary>
    public static void ForEach<T>(IEnumerable<T> items, int atOnce, Action<T, CancellationToken> run, CancellationToken cancellation)
    {
        var waiting = new ConcurrentQueue<T>(items);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        ExceptionDispatchInfo? first = null;

        // Threads of their own: they block for minutes, and the pool's are needed to read the kernels' output.
        var threads = Enumerable.Range(0, Math.Min(atOnce, waiting.Count)).Select(_ => new Thread(Work)).ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        first?.Throw();

        void Work()
        {
            try
            {
                while (waiting.TryDequeue(out var item))
                {
                    stop.Token.ThrowIfCancellationRequested();
                    run(item, stop.Token);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref first, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }
    }
}
