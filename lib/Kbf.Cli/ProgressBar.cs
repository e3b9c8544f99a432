namespace Kbf.Cli;

/// <summary>A one-line progress bar that redraws only when its percentage changes. Any thread may use it.</summary>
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
            if (percent == shown)
                return;
            shown = percent;
            Draw();
        }
    }

    /// <summary>Makes a writer of lines safe to call while the bar shows.</summary>
    public Action<string> Above(Action<string> writeLine) => line =>
    {
        lock (gate)
        {
            Erase();
            writeLine(line);
            Draw();
        }
    };

    public void Dispose() => Erase();

    private void Draw()
    {
        if (shown >= 0)
            writer.Write($"\r{label} [{new string('#', shown * Width / 100),-Width}] {shown,3}%");
    }

    private void Erase()
    {
        if (shown >= 0)
            writer.Write($"\r{new string(' ', label.Length + Width + 8)}\r");
    }
}
