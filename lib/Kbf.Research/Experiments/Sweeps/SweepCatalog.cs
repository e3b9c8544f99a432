using System.Text.Json;
using Kbf.Research.Beamforming;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Experiments;

/// <summary>The scenes and algorithms that a spec can name.</summary>
internal static class SweepCatalog
{
    /// <summary>The yardstick that knows the truth, which only a simulation can offer.</summary>
    public const string Optimum = "optimum";

    /// <summary>Every public preset with settings, named after its type: HuLeeScene is hu-lee.</summary>
    public static IReadOnlyList<(string Name, ScenePreset Defaults)> Presets { get; } =
    [
        .. from type in typeof(SweepCatalog).Assembly.GetExportedTypes()
           where type.IsAssignableTo(typeof(ScenePreset)) && !type.IsAbstract && type.GetConstructor([]) is not null
           let defaults = (ScenePreset)Activator.CreateInstance(type)!
           where TextSettings.Describe(defaults).Any()
           let name = JsonNamingPolicy.KebabCaseLower.ConvertName(type.Name.Replace(nameof(Scene), "", StringComparison.Ordinal))
           orderby name
           select (name, defaults),
    ];

    public static ScenePreset Preset(string name) => Presets.FirstOrDefault(preset => preset.Name == name).Defaults
        ?? throw new InvalidInputException($"There is no scene '{InputFile.Excerpt(name)}'. The presets are "
            + $"{string.Join(", ", Presets.Select(preset => preset.Name))}; or describe your own with 'sources'.");

    public static IAlgorithm Algorithm(string name) => name == Optimum ? new OptimumBeamformer() : AlgorithmCatalog.Find(name).Defaults;
}
