using System.CommandLine;
using Kbf.Research;
using Kbf.Research.Beamforming;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using static System.FormattableString;

namespace Kbf.Cli.Commands;

/// <summary><c>kbf enhance</c>: extracts a talker from an array's recording.</summary>
internal sealed class EnhanceCommand : IKbfCommand
{
    private readonly Option<string> output = new("--out") { Description = "The WAV file to write.", HelpName = "OUT.wav", Required = true };
    private readonly Option<string[]> toward = InputOptions.DirectionOption("--toward", "The talker to keep; by default the strongest.");
    private readonly Option<string[]> nulls = InputOptions.DirectionOption("--null", "A source to suppress.");
    private readonly Option<string?> algorithm = new("--algorithm") { Description = "One of the algorithms below.", HelpName = "NAME" };
    private readonly Option<string[]> settings = InputOptions.SettingsOption();
    private readonly Option<bool> online = new("--online") { Description = "Work causally: the same as --algorithm online." };
    private readonly Option<bool> track =
        new("--track") { Description = "Follow sources that move; --toward and --null say where they start." };
    private readonly Option<string?> tracker = new("--tracker")
    {
        Description = "With --track: a tracker of 'kbf run', such as covariance-velocity, in place of a Kalman filter per talker.",
        HelpName = "NAME",
    };

    public Command Build(Terminal terminal)
    {
        var command = new Command("enhance", "Extract a talker from a microphone array's recording.");
        var input = new InputOptions(command);
        foreach (var option in new Option[] { output, toward, nulls, algorithm, settings, online, track, tracker })
            command.Add(option);
        SettingsHelp.AddTo(command, Help);
        command.SetAction(parsed => Run(parsed, input, terminal));
        return command;
    }

    private static IEnumerable<(string Name, string Summary, object Defaults)> Help()
    {
        var perBin = EnhancerCatalog.All.Where(entry => entry.Defaults is PerBinEnhancer).ToArray();
        return EnhancerCatalog.All
            .Select(entry => (entry.Name, entry.Summary, (entry.Defaults as PerBinEnhancer)?.Algorithm ?? (object)entry.Defaults))
            .Append((string.Join(", ", perBin.Select(entry => entry.Name)), "these also take", perBin[0].Defaults));
    }

    // The health check's levels are floored, so a silent or absurdly faint recording is measured again.
    private static double? KnownRms(AudioRecording recording)
    {
        var levels = recording.Health.Where(channel => recording.Channels.Contains(channel.Channel))
            .Select(channel => channel.LevelDb).ToArray();
        return levels.Max() is > -200 and < 200 ? Math.Sqrt(levels.Average(level => Math.Pow(10, level / 10))) : null;
    }

    private static IAlgorithm? Tracker(string? name)
    {
        if (name is null)
            return null;
        var (listing, defaults) = AlgorithmCatalog.Find(name);
        Require.That(listing.Reads.HasFlag(Told.SourceCount),
            $"--tracker {name} is a beamformer: choose a tracker, such as covariance-velocity.");
        return defaults;
    }

    private void Run(ParseResult parsed, InputOptions input, Terminal terminal)
    {
        var (enhancer, path) = (Choose(parsed), parsed.GetRequiredValue(output));
        var follower = Tracker(parsed.GetValue(tracker));
        input.ProtectInputs(parsed, path);
        if (Path.GetExtension(path).ToUpperInvariant() is not ("" or ".WAV"))
            terminal.Warn($"{path} will be a WAV file, whatever its name says.");

        using var recording = input.Audio(parsed, terminal);
        var source = recording.Source;
        using var writer = new WavWriter(path, source.RateHz);
        var setup = Setup(parsed, recording, enhancer, follower, terminal);
        if (enhancer is OnlineEnhancer causal && !parsed.GetValue(track))
        {
            var milliseconds = 1000 * causal.LatencySeconds(source.RateHz);
            terminal.Note(Invariant($"The latency is {milliseconds:0} ms; the output file is aligned all the same."));
        }
        using (var progress = terminal.Progress(enhancer.Name))
        {
            foreach (var block in enhancer.Stream(source, setup, progress, terminal.Cancellation))
                writer.Write(block.Span);
        }
        writer.Commit();
        var seconds = (double)source.FrameCount / source.RateHz;
        terminal.Output.WriteLine(Invariant($"{path}: {seconds:0.##} s at {source.RateHz} Hz ({enhancer.Name})"));
    }

    private Enhancer Choose(ParseResult parsed)
    {
        var (isOnline, isTracking) = (parsed.GetValue(online), parsed.GetValue(track));
        var name = parsed.GetValue(algorithm) ?? (isOnline || isTracking ? EnhancerCatalog.Online : EnhancerCatalog.Default);
        var enhancer = EnhancerCatalog.Find(name, parsed.GetValue(settings) ?? []);
        Require.That(!isOnline || enhancer is OnlineEnhancer,
            $"--online is an algorithm of its own: leave out either it or --algorithm {name}.");
        Require.That(isTracking || parsed.GetValue(tracker) is null, "--tracker chooses the tracker of --track: give that too.");
        enhancer.CheckMotion(isTracking);
        return enhancer;
    }

    private SpeechSetup Setup(ParseResult parsed, AudioRecording recording, Enhancer enhancer, IAlgorithm? follower, Terminal terminal)
    {
        var setup = new SpeechSetup(recording.Geometry)
        {
            Toward = InputOptions.Directions(parsed, toward, recording),
            Nulls = InputOptions.Directions(parsed, nulls, recording),
            SpeedMetresPerSecond = recording.SpeedMetresPerSecond,
            KnownRms = KnownRms(recording),
        };
        setup.CheckGiven(recording.Source.ChannelCount);
        if (enhancer is DelayAndSumEnhancer && setup.Nulls.Count > 0)
            terminal.Warn("delay-and-sum suppresses no --null.");

        var looksAhead = parsed.GetValue(track) || setup.Toward.Count == 0;
        if (parsed.GetValue(track))
            setup = setup.Tracked(recording.Source, follower, terminal.Cancellation);
        else if (setup.Toward.Count == 0 || (enhancer is MaskEnhancer && setup.Nulls.Count == 0))
            setup = setup.Located(recording.Source, terminal.Cancellation);
        foreach (var note in enhancer is DelayAndSumEnhancer ? setup.Notes.Take(setup.Toward.Count) : setup.Notes)
            terminal.Note(note);
        if (looksAhead && enhancer is OnlineEnhancer)
            terminal.Note("The directions were found with the whole recording at hand; only the beamformer is causal.");
        return setup;
    }
}
