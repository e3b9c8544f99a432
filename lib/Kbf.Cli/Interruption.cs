using System.Runtime.InteropServices;

namespace Kbf.Cli;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation, so that temporary files and kernels are cleaned up.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() => registrations =
        [PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Cancel(PosixSignalContext signal)
    {
        // A second signal ends the process at once.
        signal.Cancel = !source.IsCancellationRequested;
        source.Cancel();
    }
}
