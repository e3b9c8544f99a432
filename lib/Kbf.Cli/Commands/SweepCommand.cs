using System.CommandLine;
using Kbf.Research;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;

namespace Kbf.Cli.Commands;

internal sealed class SweepCommand : IKbfCommand
{
    public Command Build(Terminal terminal)
    {
        var spec = new Argument<string>("SPEC.json") { Description = "The scene, algorithms, grid, metrics, trials and seed." };
        var output =
            new Option<string>("--out") { Description = "The sweep's folder. A rerun resumes there.", HelpName = "DIR", Required = true };
        var shard = new Option<string>("--shard") { Description = "Do only share I of N, from 0; then 'kbf merge DIR'.", HelpName = "I/N" };
        var slurm =
            new Option<int?>("--slurm") { Description = "Submit N shards as a Slurm job array, and a merge after it.", HelpName = "N" };
        var sbatch = new Option<string[]>("--sbatch")
        {
            Description = "An option for sbatch, as in --sbatch=--time=2:00:00. Repeats.",
            HelpName = "OPTION",
        };
        var command =
            new Command("sweep", "Run a Monte Carlo sweep into results.csv and a page of curves.") { spec, output, shard, slurm, sbatch };
        command.Options.Add(new System.CommandLine.Help.HelpOption { Action = new HelpWithScenes(), Recursive = false });
        command.SetAction(parsed =>
        {
            var (only, jobs, sbatchOptions) = (ParseShard(parsed.GetValue(shard)), parsed.GetValue(slurm), parsed.GetValue(sbatch) ?? []);
            Require.That(only is null || jobs is null, "Give --shard or --slurm, but not both: --slurm submits every shard.");
            Require.That(jobs is not null || sbatchOptions.Length == 0, "--sbatch does nothing without --slurm.");
            Require.Between(jobs ?? 1, 1, Shard.Most, "--slurm");
            var cluster = jobs is null ? null : new Slurm(sbatchOptions, terminal);
            var sweep = SweepFolder.Begin(parsed.GetRequiredValue(spec), parsed.GetRequiredValue(output), terminal.Cancellation);
            if (cluster is null)
                RunHere(sweep, only, terminal);
            else if (sweep.Unfinished(jobs!.Value) is { Count: > 0 } unfinished)
                cluster.Submit(sweep, unfinished);
            else
                MergeCommand.Merge(sweep, terminal);
        });
        return command;
    }

    private static Shard? ParseShard(string? text) => text is null ? null : Shard.TryParse(text, "/")
        ?? throw new InvalidInputException($"--shard {text}: write I/N with I from 0 to N − 1 and N at most {Shard.Most}, such as 0/4.");

    private static void RunHere(SweepFolder sweep, Shard? only, Terminal terminal)
    {
        int kept, total;
        using (var progress = terminal.Progress("Sweep"))
            (kept, total) = sweep.Run(only, new() { Progress = progress, Cancellation = terminal.Cancellation });
        if (kept > 0)
            terminal.Note($"Resumed: {kept} of {total} batches of trials were already done.");
        if (only is null)
            MergeCommand.Merge(sweep, terminal);
        else
            terminal.Note($"Shard {only} is done. When all are, run kbf merge on {sweep.Root}.");
    }

    /// <summary>The usual help, then the keys that a spec can use.</summary>
    private sealed class HelpWithScenes : System.CommandLine.Invocation.SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = new System.CommandLine.Help.HelpAction().Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine($"Metrics: {string.Join(", ", SweepMetric.Names)}.");
            output.WriteLine($"Algorithms: {SweepCatalog.Optimum}, and those of 'kbf run --help'.");
            var scenes = SweepCatalog.Presets.Select(preset => ($"Preset {preset.Name}", (object)preset.Defaults));
            (string, object)[] general = [("A scene of your own", new SweepScene()), ("Its sources", new SweepSource())];
            foreach (var (heading, defaults) in scenes.Concat(general))
            {
                output.WriteLine($"\n{heading}:");
                foreach (var (key, value, help) in TextSettings.Describe(defaults))
                    output.WriteLine($"  {$"{key}={value}",-24} {help}");
            }
            return code;
        }
    }
}
