using System.CommandLine;
using Kbf.Research;

namespace Kbf.Cli.Commands;

/// <summary>The options that reproduce and render share.</summary>
internal sealed class NotebookOptions
{
    private const double LongestTimeoutSeconds = 1e6;

    private readonly Option<string> output =
        new("--out") { Description = "The folder to write into.", HelpName = "DIR", DefaultValueFactory = _ => "out" };

    private readonly Option<bool> quick = new("--quick") { Description = "Run every cell with fewer trials, and say so on the page." };

    private readonly Option<double?> timeout =
        InputOptions.Number("--timeout", "SECONDS", "The longest that one cell may run. There is no limit by default.");

    public Command AddTo(Command command)
    {
        command.Add(output);
        command.Add(quick);
        command.Add(timeout);
        return command;
    }

    public NotebookJob Job(ParseResult parsed, Terminal terminal)
    {
        var seconds = parsed.GetValue(timeout);
        Require.That(seconds is null or > 0 and <= LongestTimeoutSeconds,
            $"--timeout must be a number of seconds above 0 and up to {LongestTimeoutSeconds}, but is {seconds}.");
        return new(parsed.CommandResult.Command.Name, InputOptions.OutputFolder(parsed.GetRequiredValue(output)), terminal)
        {
            Runner = new() { Quick = parsed.GetValue(quick), CellTimeout = seconds is { } limit ? TimeSpan.FromSeconds(limit) : null },
        };
    }
}
