using System.CommandLine;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Cli.Commands;

/// <summary><c>kbf run</c>: one algorithm on narrowband snapshots.</summary>
internal sealed class RunCommand : IKbfCommand
{
    private static readonly (string Name, Func<RunResult, NumericArray?> Take)[] Results =
    [
        ("weights.npy", result => result.Weights is null ? null : NumericArray.Of(result.Weights)),
        ("output.npy", result => result.Output is null ? null : NumericArray.Of(result.Output)),
        ("posterior.npy", result => result.Posterior is null ? null : NumericArray.Of(result.Posterior)),
        ("directions.npy", result => result.DirectionsDeg is null ? null : NumericArray.Of(result.DirectionsDeg)),
        ("powers.npy", result => result.Powers is null ? null : NumericArray.Of(result.Powers)),
    ];

    private readonly Argument<string> algorithmName = new("ALGORITHM") { Description = "One of the algorithms below." };
    private readonly Option<string> folder =
        new("--out") { Description = "The folder for the results.", HelpName = "DIR", Required = true };
    private readonly Option<string[]> toward = InputOptions.DirectionOption("--toward", "A look direction, candidate or first guess.");
    private readonly Option<string[]> nulls = InputOptions.DirectionOption("--null", "A direction to suppress.");
    private readonly Option<int?> sources = new("--sources") { Description = "The number of sources.", HelpName = "N" };
    private readonly Option<double?> noisePower =
        InputOptions.Number("--noise-power", "P", "The noise power at one sensor, in the input's units.");
    private readonly Option<string[]> settings = InputOptions.SettingsOption();
    private readonly Option<bool> trace = new("--trace") { Description = "Also write every intermediate value, and inspect.html." };

    public Command Build(Terminal terminal)
    {
        var command = new Command("run", "Run one algorithm on narrowband snapshots.") { algorithmName };
        var input = new InputOptions(command);
        foreach (var option in new Option[] { folder, toward, nulls, sources, noisePower, settings, trace })
            command.Add(option);
        SettingsHelp.AddTo(command, () => AlgorithmCatalog.Names.Select(AlgorithmCatalog.Find)
            .Select(entry => (entry.Listing.Name, entry.Listing.Summary, (object)entry.Defaults)));
        command.SetAction(parsed => Run(parsed, input, terminal));
        return command;
    }

    private void Run(ParseResult parsed, InputOptions input, Terminal terminal)
    {
        var (listing, defaults) = AlgorithmCatalog.Find(parsed.GetRequiredValue(algorithmName));
        var algorithm = TextSettings.With(defaults, parsed.GetValue(settings) ?? [], listing.Name);
        var output = InputOptions.OutputFolder(parsed.GetRequiredValue(folder));
        string[] possible = [.. Results.Select(file => file.Name).Concat(TraceOutput.FileNames).Select(name => Path.Combine(output, name))];
        input.ProtectInputs(parsed, possible);
        WarnOfUnused(parsed, listing, terminal);

        var recording = input.Narrowband(parsed, terminal);
        var data = new Dataset(recording.Snapshots, new Setup(recording.Array)
        {
            Toward = InputOptions.Directions(parsed, toward, recording),
            Nulls = InputOptions.Directions(parsed, nulls, recording),
            SourceCount = parsed.GetValue(sources),
            NoisePower = parsed.GetValue(noisePower),
        });

        List<string> written = [];
        RunResult result;
        try
        {
            result = algorithm.Run(data, terminal.Cancellation);
        }
        catch (FilterFailedException) when (parsed.GetValue(trace))
        {
            WarnOfStale(Results.Select(file => Path.Combine(output, file.Name)), terminal);
            TraceOutput.Write(algorithm, data, output, terminal);
            throw;
        }
        result = result with { Weights = WithUnusedChannels(result.Weights, recording) };
        foreach (var note in result.Notes)
            terminal.Note(note);
        if (parsed.GetValue(trace))
        {
            TraceOutput.Write(algorithm, data, output, terminal);
            written.AddRange(TraceOutput.FileNames.Select(name => Path.Combine(output, name)));
        }

        terminal.Output.WriteLine($"{result.Name} on {data.Snapshots}");
        foreach (var (name, array) in Results.Select(file => (file.Name, Array: file.Take(result))).Where(file => file.Array is not null))
        {
            var path = Path.Combine(output, name);
            Npy.Write(path, array!);
            written.Add(path);
            var unit = name != "directions.npy" ? ""
                : data.Setup.Array.Geometry.IsLine ? ", degrees from broadside"
                : ", degrees of azimuth";
            terminal.Output.WriteLine($"{path}: {string.Join(" × ", array!.Shape)}{unit}");
        }
        WarnOfStale(possible.Except(written), terminal);
    }

    private static void WarnOfStale(IEnumerable<string> unwritten, Terminal terminal)
    {
        foreach (var stale in unwritten.Where(File.Exists))
            terminal.Warn($"{stale} is from an earlier run.");
    }

    // A channel that the health check left out gets the weight 0, so that the weights still fit the file's columns.
    private static Matrix<Complex>? WithUnusedChannels(Matrix<Complex>? weights, Recording recording)
    {
        int[] used = [.. recording.Channels], columns = [.. recording.Health.Select(channel => Array.IndexOf(used, channel.Channel))];
        return weights is null || columns.Length == used.Length
            ? weights
            : Matrix<Complex>.Build.Dense(weights.RowCount, columns.Length, (step, m) => columns[m] < 0 ? 0 : weights[step, columns[m]]);
    }

    private void WarnOfUnused(ParseResult parsed, ListedAttribute listing, Terminal terminal)
    {
        (Option Option, Told Part)[] parts =
            [(toward, Told.Toward), (nulls, Told.Nulls), (sources, Told.SourceCount), (noisePower, Told.NoisePower)];
        foreach (var (option, part) in parts)
        {
            if (parsed.GetResult(option) is { Implicit: false } && !listing.Reads.HasFlag(part))
                terminal.Warn($"{listing.Name} does not use {option.Name}.");
        }
    }
}
