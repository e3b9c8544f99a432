namespace Kbf.Cli;

/// <summary>Where a command talks to its user: results on standard output, everything else on standard error.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    public void Note(string message) => Error.WriteLine(message);

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    /// <summary>A bar for a fraction from 0 to 1, drawn on a terminal only and erased when disposed.</summary>
    public ProgressBar Progress(string label) => new(IsInteractive ? Error : TextWriter.Null, label);
}
