using Kbf.Research.Numerics;

namespace Kbf.Research.Scenes;

/// <summary>Anything that draws random data for an experiment. Trials call it from several threads at once.</summary>
public interface IScene
{
    /// <summary>One trial's data, with all randomness taken from the given generator.</summary>
    Dataset Draw(SeededRandom random);
}
