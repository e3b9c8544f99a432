using Kbf.Research.Filtering;

namespace Kbf.Research.Beamforming;

/// <summary>The methods of <c>kbf enhance</c>, by their names on the command line.</summary>
internal static class EnhancerCatalog
{
    public const string Default = "masks", Online = "online";

    public static IReadOnlyList<(string Name, string Summary, Enhancer Defaults)> All { get; } =
    [
        (Default, "Time-frequency masks, then MVDR, in blocks; the default", new MaskEnhancer()),
        (Online, "Causal: a Kalman beamformer that learns by masks; the default with --track", new OnlineEnhancer()),
        ("static-kalman", "Kalman beamformer on plane waves, with soft nulls", new PerBinEnhancer(new SpeechKalman())),
        ("dynamic-kalman", "The same for sources that move, with the paper's γ and σw²", new PerBinEnhancer(SpeechKalman.Dynamic)),
        ("delay-and-sum", "The mean of the microphones, lined up on the talker", new DelayAndSumEnhancer()),
        ("kfb", "Cherkassky and Gannot's Kalman filter beamformer, as printed", new PerBinEnhancer(new Kfb())),
        ("apa", "Their affine projection algorithm", new PerBinEnhancer(new Apa())),
        // Without any loading, a silent band or a noiseless simulation has no solution.
        ("lcmp", "Their closed-form LCMP, with loading 63 dB below the input", new PerBinEnhancer(new Lcmp { Loading = 1e-7 })),
    ];

    /// <summary>A method with <c>KEY=VALUE</c> settings, each of which is its own or its narrowband algorithm's.</summary>
    public static Enhancer Find(string name, IEnumerable<string> assignments)
    {
        var enhancer = All.FirstOrDefault(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Defaults
            ?? throw new InvalidInputException(
                $"There is no algorithm '{name}'. Choose from {string.Join(", ", All.Select(entry => entry.Name))}.");
        if (enhancer is not PerBinEnhancer perBin)
            return TextSettings.With(enhancer, assignments, name);
        var keys = TextSettings.Describe(perBin).Select(setting => setting.Key).ToArray();
        var isOwn = assignments.ToLookup(assignment => keys.Contains(assignment.Split('=')[0].Trim(), StringComparer.OrdinalIgnoreCase));
        var algorithm = TextSettings.With(perBin.Algorithm, isOwn[false], $"{name}, which also takes {string.Join(", ", keys)},");
        return TextSettings.With(perBin with { Algorithm = algorithm }, isOwn[true], name);
    }
}
