using Kbf.Research.Arrays;

namespace Kbf.Research.Files;

/// <summary>A user's data together with its array, and what was noticed while loading it.</summary>
public abstract class Recording
{
    private readonly List<string> notes = [];
    private readonly List<string> warnings = [];

    private protected Recording()
    {
    }

    /// <summary>The positions of the channels in use.</summary>
    public abstract ArrayGeometry Geometry { get; }

    /// <summary>The file's numbers, from 1, of the channels in use.</summary>
    public IReadOnlyList<int> Channels { get; private protected set; } = [];

    /// <summary>How the file was understood.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>What looks wrong, and what was done about it.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    private protected void Note(string message) => notes.Add(message);

    private protected void Warn(string message) => warnings.Add(message);
}
