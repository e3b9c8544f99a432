using System.Text.RegularExpressions;

namespace Kbf.Cli.Tests;

public class UsageTests
{
    private const string Reading =
        "--array ARRAY, --channels LIST, --variable NAME, --speed M_PER_S, --frequency HZ, --rate HZ, --keep-faulty";
    private const string Rendering = "--out DIR, --quick, --timeout SECONDS";

    [Fact]
    public void An_unknown_command_is_named() => Tool.Run("frobnicate").Refused("frobnicate", "kbf --help");

    [Fact]
    public void A_mistyped_option_is_not_taken_for_a_paper() => Tool.Run("reproduce", "--quik").Refused("option '--quik'");

    /// <summary>Scripts depend on these: add to them, but change none.</summary>
    [Theory]
    [InlineData("reproduce", Rendering)]
    [InlineData("render", Rendering)]
    [InlineData("new", "")]
    [InlineData("kernel", "--library")]
    [InlineData("convert", Reading)]
    [InlineData("run", $"{Reading}, --out DIR, --toward A, --null A, --sources N, --noise-power P, --set KEY=VALUE, --trace")]
    [InlineData("enhance",
        $"{Reading}, --out OUT.wav, --toward A, --null A, --algorithm NAME, --set KEY=VALUE, --online, --track, --tracker NAME")]
    [InlineData("locate", $"{Reading}, --sources N, --band LOW:HIGH, --algorithm NAME, --set KEY=VALUE, --covariance, --track, "
        + "--toward A, --json, --out DIR")]
    [InlineData("sweep", "--out DIR, --shard I/N, --slurm N, --sbatch OPTION")]
    [InlineData("merge", "")]
    public void Help_goes_to_standard_output_and_lists_the_promised_options(string command, string options)
    {
        var listed = Regex.Matches(Tool.Run(command, "--help").Succeeded().Output, @"(?m)^  (--[a-z-]+)(?: <(\S+)>)?");
        Assert.Equal(options, string.Join(", ", listed.Select(option => $"{option.Groups[1]} {option.Groups[2]}".Trim())));
    }

    [Fact]
    public void The_tool_has_no_public_types() => Assert.Empty(typeof(KbfApplication).Assembly.GetExportedTypes());
}
