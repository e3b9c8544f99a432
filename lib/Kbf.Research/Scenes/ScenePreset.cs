using System.Runtime.CompilerServices;
using Kbf.Research.Numerics;

namespace Kbf.Research.Scenes;

/// <summary>Settings that describe a <see cref="Scene"/>, such as a paper's few named parameters.</summary>
public abstract record ScenePreset : IScene
{
    // Kept outside the record, because `with` would copy a field into a scene with other settings.
    private static readonly ConditionalWeakTable<ScenePreset, SceneSampler> Samplers = [];

    /// <summary>The general scene that these settings describe.</summary>
    public abstract Scene ToScene();

    /// <inheritdoc/>
    public Dataset Draw(SeededRandom random) => Samplers.GetValue(this, preset => new(preset.ToScene())).Draw(random);

    /// <summary>The data that a Monte Carlo run with this seed uses in one of its trials, which count from 1.</summary>
    public Dataset Draw(long seed, int trial = 1) => Draw(new SeededRandom(seed, Require.AtLeast(trial, 1, "A trial's number")));
}
