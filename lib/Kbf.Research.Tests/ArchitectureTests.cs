using System.Text.RegularExpressions;
using Kbf.Research.Filtering;

namespace Kbf.Research.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "Numerics", "Arrays", "Signals", "Files", "Scenes", "Filtering", "Locating", "Tracking", "Beamforming", "Metrics", "Experiments",
        "Papers",
    ];

    private static IEnumerable<(string Folder, string Path, string Text)> Sources(string project) =>
        from path in Directory.GetFiles(Repository.PathOf($"lib/{project}"), "*.cs", SearchOption.AllDirectories)
        let parts = Path.GetRelativePath(Repository.PathOf($"lib/{project}"), path).Split(Path.DirectorySeparatorChar)
        where parts[0] is not ("bin" or "obj")
        select (parts.Length > 1 ? parts[0] : null, path, File.ReadAllText(path));

    [Fact]
    public void Each_folder_is_a_namespace_and_depends_only_on_earlier_ones() => Assert.All(Sources("Kbf.Research"), file =>
    {
        Assert.Contains(file.Folder is null ? "namespace Kbf.Research;" : $"namespace Kbf.Research.{file.Folder};", file.Text);
        Assert.True(file.Folder is null || Layers.Contains(file.Folder), $"{file.Folder} has no place in the order.");
        var later = Layers.Skip(Array.IndexOf(Layers, file.Folder) + 1);
        Assert.Empty(NamespaceUse().Matches(file.Text).Select(match => match.Groups[1].Value).Intersect(later));
    });

    [Fact]
    public void The_library_knows_no_kernel_plotting_or_console()
    {
        Assert.DoesNotContain(typeof(IAlgorithm).Assembly.GetReferencedAssemblies(), assembly =>
            assembly.Name == "System.Console" || assembly.Name.Contains("Plotly") || assembly.Name.Contains("Interactive"));
        Assert.All(Sources("Kbf.Cli"), file => Assert.DoesNotContain("Microsoft.DotNet.Interactive", file.Text));
    }

    [Fact]
    public void Notebooks_are_stored_without_outputs() => Assert.All(Directory.GetFiles(Repository.PathOf("notebooks"), "*.ipynb"), path =>
        Assert.DoesNotContain("\"output_type\"", File.ReadAllText(path)));

    [Fact]
    public void The_comparison_has_every_listed_algorithm()
    {
        var notebook = File.ReadAllText(Repository.PathOf("notebooks/compare.ipynb"));
        Assert.All(AlgorithmCatalog.All, entry => Assert.Contains($"new {entry.Defaults.GetType().Name}", notebook));
    }

    // "using Kbf.Research.Files;", or a name such as "Files.Npy" that needs no using.
    [GeneratedRegex(@"(?:Kbf\.Research\.|(?<![\w.])"
        + @"(?=(?:Numerics|Arrays|Files|Scenes|Filtering|Locating|Tracking|Beamforming|Experiments|Papers)\.[A-Z]))(\w+)")]
    private static partial Regex NamespaceUse();
}
