namespace Kbf.Research.Files;

/// <summary>What the readers have to tell the user. The library has no console, so they are collected.</summary>
internal sealed class Remarks
{
    /// <summary>How a file was understood.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What looks wrong, and what was done about it.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Passes the warnings to a caller's handler.</summary>
    public static T Collect<T>(Action<string>? warn, Func<Remarks, T> read)
    {
        var remarks = new Remarks();
        var result = read(remarks);
        remarks.Warnings.ForEach(warning => warn?.Invoke(warning));
        return result;
    }
}
