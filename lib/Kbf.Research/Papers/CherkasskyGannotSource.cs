namespace Kbf.Research.Papers;

/// <summary>The sources of Cherkassky and Gannot's scene.</summary>
public enum CherkasskyGannotSource
{
    /// <summary>The desired talker, constrained to a response of 1.</summary>
    Talker,

    /// <summary>The interfering talker, constrained to a null.</summary>
    Interferer,

    /// <summary>The fan, which is unconstrained.</summary>
    Fan,
}
