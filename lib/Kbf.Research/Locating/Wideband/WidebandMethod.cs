namespace Kbf.Research.Locating;

/// <summary>The ways to find directions in wideband audio.</summary>
public enum WidebandMethod
{
    /// <summary>A histogram of the directions of time-frequency cells, in which only onsets vote.</summary>
    Histogram,

    /// <summary>Steered response power with the phase transform, over the whole recording. A small array merges talkers.</summary>
    SrpPhat,

    /// <summary>The sum of each bin's MUSIC spectrum, divided by its maximum.</summary>
    Music,
}
