using Kbf.Research.Experiments;

namespace Kbf.Notebooks;

/// <summary>Lets the cells of several kernels run together, except that a cell which measures speed runs alone.</summary>
internal sealed class CellTurns : IDisposable
{
    private readonly ReaderWriterLockSlim gate = new();

    public static bool MeasuresSpeed(NotebookCell cell) => cell.Source.Contains(nameof(StepCost), StringComparison.Ordinal);

    /// <summary>Waits for a turn, and does the work on this thread.</summary>
    public T Take<T>(bool alone, Func<T> work)
    {
        (Action Enter, Action Exit) turn = alone ? (gate.EnterWriteLock, gate.ExitWriteLock) : (gate.EnterReadLock, gate.ExitReadLock);
        turn.Enter();
        try
        {
            return work();
        }
        finally
        {
            turn.Exit();
        }
    }

    public void Dispose() => gate.Dispose();
}
