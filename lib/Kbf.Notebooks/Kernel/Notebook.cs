using Kbf.Research;
using Kbf.Research.Signals;

namespace Kbf.Notebooks;

/// <summary>What a cell needs from the run that it is part of.</summary>
public static class Notebook
{
    internal const string QuickVariable = "KBF_QUICK";

    /// <summary>Whether the notebook runs under <c>--quick</c>.</summary>
    public static bool Quick => Environment.GetEnvironmentVariable(QuickVariable) == "1";

    /// <summary>The full count, or under <c>--quick</c> a twentieth of it, at least 4 and at most 20. The page records it.</summary>
    public static int Trials(int full) => Trials(full, Math.Clamp(full / 20, 4, 20));

    /// <summary>The full count, or under <c>--quick</c> the smaller of the two. The page records it.</summary>
    public static int Trials(int full, int quick)
    {
        Require.AtLeast(Math.Min(full, quick), 1, "The trial count");
        var trials = Quick ? Math.Min(full, quick) : full;
        RunRecord.Append(new(Trials: trials));
        return trials;
    }

    /// <summary>Returns the seed. The page records it.</summary>
    public static int Seed(int seed)
    {
        RunRecord.Append(new(Seed: seed));
        return seed;
    }

    /// <summary>The full path of a file or folder in data/, in a checkout and in a workspace alike.</summary>
    public static string Data(string name)
    {
        string[] folders = KernelSession.SetupFolder is { } setup
            ? [Path.Combine(setup, "data"), Path.Combine(setup, "..", "data")]
            : [Installation.Data];
        var paths = Array.ConvertAll(folders, folder => Path.GetFullPath(Path.Combine(folder, name)));
        return Array.Find(paths, Path.Exists)
            ?? throw new InvalidInputException($"There is no data file {string.Join(" or ", paths.Distinct())}.");
    }

    /// <summary>Displays a value under the cell, as the cell's last value would be.</summary>
    public static void Show(object value) =>
        (KernelSession.Display ?? throw new InvalidOperationException("Notebook.Show needs a notebook that imports setup.dib."))(value);

    /// <summary>A row of captioned audio players. Each plays channel 1, brought to the same peak.</summary>
    public static IHtmlView Players(params (string Caption, Audio Sound)[] sounds) => new AudioView(sounds);

    /// <summary>A row of captioned audio players, from F# tuples.</summary>
    public static IHtmlView Players(params Tuple<string, Audio>[] sounds) => new AudioView([.. sounds.Select(pair => pair.ToValueTuple())]);
}
