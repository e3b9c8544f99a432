namespace Kbf.Cli.Tests;

public class UsageTests
{
    [Fact]
    public void An_unknown_command_is_named() => Tool.Run("frobnicate").Refused("frobnicate", "kbf --help");

    [Fact]
    public void Help_goes_to_standard_output() => Assert.Contains("Usage:", Tool.Run("--help").Succeeded().Output);
}
