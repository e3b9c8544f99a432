namespace Kbf.Cli.Tests.Support;

/// <summary>Runs the kbf command.</summary>
internal static class Tool
{
    /// <summary>The built program, for a test that needs a process of its own: <c>dotnet PROGRAM ARGUMENTS</c>.</summary>
    public static string Program { get; } = typeof(KbfApplication).Assembly.Location;

    public static string Fixture(string name) => Repository.PathOf($"lib/Kbf.Cli.Tests/Fixtures/{name}");

    public static Outcome Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var code = KbfApplication.Run(arguments, new Terminal(output, error, IsInteractive: false, CancellationToken.None));
        return new(code, output.ToString(), error.ToString());
    }
}
