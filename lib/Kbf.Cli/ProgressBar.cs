namespace Kbf.Cli;

/// <summary>A one-line progress bar that redraws only when its percentage changes.</summary>
internal sealed class ProgressBar(TextWriter writer, string label) : IProgress<double>, IDisposable
{
    private const int Width = 25;
    private readonly Lock gate = new();
    private int shown = -1;

    public void Report(double value)
    {
        var percent = (int)Math.Clamp(100 * value, 0, 100);
        lock (gate)
        {
            if (percent != shown)
                writer.Write($"\r{label} [{new string('#', percent * Width / 100),-Width}] {percent,3}%");
            shown = percent;
        }
    }

    public void Dispose()
    {
        if (shown >= 0)
            writer.Write($"\r{new string(' ', label.Length + Width + 8)}\r");
    }
}
