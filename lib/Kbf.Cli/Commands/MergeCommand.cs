using System.CommandLine;
using Kbf.Notebooks;
using Kbf.Research.Experiments;
using Kbf.Research.Files;

namespace Kbf.Cli.Commands;

internal sealed class MergeCommand : IKbfCommand
{
    public Command Build(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "The folder that every shard of the sweep wrote to." };
        var command = new Command("merge", "Join a sweep's shards into results.csv and a page of curves.") { folder };
        command.SetAction(parsed => Merge(SweepFolder.Open(parsed.GetRequiredValue(folder)), terminal));
        return command;
    }

    public static void Merge(SweepFolder sweep, Terminal terminal)
    {
        var results = sweep.Merge();
        var page = Path.Combine(sweep.Root, SweepFolder.PageName);
        AtomicFile.WriteText(page, SweepPage.ToHtml(results));
        if (results.Build != KbfBuild.Running)
            terminal.Note($"The trials were run by kbf {results.Build}. This is {KbfBuild.Running}, whose own numbers may differ.");
        if (results.Rows.Where(row => row.Measured is null).ToArray() is [var first, ..] empty)
        {
            terminal.Warn($"{empty.Length} of {results.Rows.Count} rows have no value; the column 'note' says why. "
                + $"The first is {first.Metric.Label} of {first.Algorithm}. {first.Note}");
        }
        terminal.Output.WriteLine(Path.Combine(sweep.Root, SweepFolder.TableName));
        terminal.Output.WriteLine(page);
    }
}
