namespace Kbf.Research.Tests.Support;

/// <summary>Where the tests find the checkout and what lies beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>A file of the known answers.</summary>
    public static string KnownAnswer(string name) => PathOf($"lib/Kbf.Research.Tests/Vectors/{name}");

    /// <summary>A third-party recording or format sample, which may not be shipped. Skips the test where it is absent.</summary>
    public static string RealData(string relative)
    {
        var path = PathOf($"../shared/data/{relative}");
        Needs(Path.Exists(path), $"the third-party data in ../shared/data/{relative}");
        return path;
    }

    /// <summary>The full path of an installed program. Skips the test where there is none.</summary>
    public static string Program(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var found = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Needs(found is not null, names[0]);
        return found;
    }

    /// <summary>Skips a test that lacks something, except under .ci/run, where nothing may be skipped.</summary>
    public static void Needs(bool present, string what)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("KBF_SKIP_NOTHING") != "1", $"This test needs {what}.");
        Assert.SkipUnless(present, $"This test needs {what}.");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Kbf.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
