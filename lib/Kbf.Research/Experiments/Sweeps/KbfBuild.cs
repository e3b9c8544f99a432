namespace Kbf.Research.Experiments;

/// <summary>One compilation of the library. Two of one version may draw or compute differently, so their trials are never mixed.</summary>
/// <param name="Version">The release.</param>
/// <param name="Id">The start of the compiler's hash of the assembly.</param>
internal sealed record KbfBuild(string Version, string Id)
{
    public static KbfBuild Running { get; } = new(
        typeof(KbfBuild).Assembly.GetName().Version!.ToString(3), typeof(KbfBuild).Module.ModuleVersionId.ToString("N")[..12]);

    public override string ToString() => $"{Version} (build {Id})";
}
