using System.Diagnostics;
using System.Runtime.InteropServices;
using Kbf.Research;
using Kbf.Research.Experiments;
using Kbf.Research.Files;

namespace Kbf.Cli;

/// <summary>Submits a sweep's shards as a job array, and a merge that runs when all of them have succeeded.</summary>
internal sealed class Slurm
{
    // Of two options sbatch takes the later, so some of these would be ignored; the others hide the job's number or its script.
    private static readonly string[] Reserved =
        ["--array", "-a", "--chdir", "-D", "--output", "-o", "--open-mode", "--quiet", "-Q", "--test-only", "--wrap"];

    private readonly string sbatch;
    private readonly string[] userOptions;
    private readonly Terminal terminal;

    public Slurm(string[] userOptions, Terminal terminal)
    {
        foreach (var option in userOptions)
        {
            Require.That(option.StartsWith('-') && option.Length > 1,
                $"--sbatch {option}: give an option and its value as one word, as in --sbatch=--time=2:00:00.");
            Require.That(!Reserved.Contains(option[1] == '-' ? option.Split('=')[0] : option[..2]),
                $"--sbatch {option}: kbf sets the array, the folder and the logs itself, and needs the job's number. Leave it out.");
        }
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        sbatch = folders.Select(folder => Path.GetFullPath(Path.Combine(folder, "sbatch"))).FirstOrDefault(File.Exists)
            ?? throw new InvalidInputException("--slurm needs sbatch, which is not on the PATH. Run it on a login node, or use --shard.");
        (this.userOptions, this.terminal) = (userOptions, terminal);
    }

    public void Submit(SweepFolder sweep, IReadOnlyList<Shard> shards)
    {
        // The jobs read the folder's copy of the spec, so the user's own can change while they wait.
        string root = Path.GetFullPath(sweep.Root), spec = Path.GetFullPath(sweep.SpecPath), count = $"{shards[0].Count}";
        var shardScript = Script(root, "shard.sh", $"sweep {Quoted(spec)} --out {Quoted(root)} --shard \"$SLURM_ARRAY_TASK_ID/{count}\"");
        var mergeScript = Script(root, "merge.sh", $"merge {Quoted(root)}");

        var (array, cluster) = Sbatch(root, "kbf-sweep", [$"--array={Ranges(shards)}", Log(root, "shard", "-%a-%A"), shardScript]);
        terminal.Output.WriteLine($"Submitted {shards.Count} of {count} shards as job array {array}.");

        // Given several clusters, sbatch picks one for each job, and a job's number means nothing on another.
        string[] beside = cluster is null ? [] : [$"--clusters={cluster}"];

        // Without the kill, a failed shard would leave the merge waiting for ever.
        var (merge, _) = Sbatch(root, "kbf-merge",
            [.. beside, $"--dependency=afterok:{array}", "--kill-on-invalid-dep=yes", Log(root, "merge", "-%j"), mergeScript]);
        terminal.Output.WriteLine($"Submitted the merge as job {merge}. It writes {Path.Combine(root, SweepFolder.TableName)}.");
        terminal.Note("If a task fails or is killed, run this command again once the others have ended: it submits only what is left.");
    }

    /// <summary>One word for sh, whatever it holds.</summary>
    private static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>sbatch reads a log's whole path as a pattern. A backslash turns patterns off, so the tasks then share one log.</summary>
    private static string Log(string root, string name, string pattern) => root.Contains('\\', StringComparison.Ordinal)
        ? $"--output={root.Replace(@"\", @"\\", StringComparison.Ordinal)}/slurm/{name}.log"
        : $"--output={root.Replace("%", "%%", StringComparison.Ordinal)}/slurm/{name}{pattern}.log";

    /// <summary>The indices as 0-3,7,9-12.</summary>
    private static string Ranges(IReadOnlyList<Shard> shards) => string.Join(',', shards.Index()
        .GroupBy(shard => shard.Item.Index - shard.Index, shard => shard.Item.Index)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    private static string Script(string root, string name, string arguments)
    {
        // The runtime is in DOTNET/shared/Microsoft.NETCore.App/VERSION. By full paths, since a job's PATH may differ.
        var dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        var path = Path.Combine(root, "slurm", name);
        AtomicFile.WriteText(path, $$"""
            #!/bin/sh
            export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}"
            exec {{Quoted(dotnet)}} {{Quoted(typeof(Slurm).Assembly.Location)}} {{arguments}}

            """);
        return path;
    }

    private (string Job, string? Cluster) Sbatch(string root, string jobName, string[] arguments)
    {
        string[] all = [$"--job-name={jobName}", .. userOptions, "--parsable", "--open-mode=append", $"--chdir={root}", .. arguments];
        using var process =
            Process.Start(new ProcessStartInfo(sbatch, all) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        using (terminal.Cancellation.Register(process.Kill))
            process.WaitForExit();
        terminal.Cancellation.ThrowIfCancellationRequested();

        // --parsable prints JOB or JOB;CLUSTER, and a site's wrapper may print lines of its own.
        var job = output.Result.Split('\n').Select(line => line.Split(';', StringSplitOptions.TrimEntries))
            .LastOrDefault(fields => fields[0] != "" && fields[0].All(char.IsAsciiDigit));
        if (process.ExitCode != 0 || job is null)
        {
            throw new InvalidOperationException($"sbatch did not accept {jobName}: {(errors.Result + output.Result).Trim()}\n"
                + "Give your site's options with --sbatch. Shards that were submitted still run; join them with kbf merge.");
        }
        terminal.Error.Write(errors.Result);
        return (job[0], job.ElementAtOrDefault(1));
    }
}
