using System.CommandLine;
using System.Globalization;
using Kbf.Notebooks;
using Kbf.Research;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Tracking;

namespace Kbf.Cli.Commands;

/// <summary><c>kbf locate</c>: directions of arrival in audio or narrowband data, once or over time.</summary>
internal sealed class LocateCommand : IKbfCommand
{
    private static readonly (string Name, WidebandMethod Method)[] WidebandMethods =
        [("histogram", WidebandMethod.Histogram), ("srp-phat", WidebandMethod.SrpPhat), ("music", WidebandMethod.Music)];

    private readonly Option<int?> sources =
        new("--sources") { Description = "The number of sources; by default estimated.", HelpName = "N" };
    private readonly Option<string?> band = new("--band")
    {
        Description = "For audio, the frequencies to use in Hz; by default chosen from the geometry.",
        HelpName = "LOW:HIGH",
    };

    private readonly Option<string?> algorithm = new("--algorithm")
    {
        Description = "For audio: histogram (the default), srp-phat or music. For narrowband data: one of the finders below, by default "
            + "whichever fits best. With --track: one of the trackers below.",
        HelpName = "NAME",
    };

    private readonly Option<string[]> settings = InputOptions.SettingsOption();
    private readonly Option<bool> covariance = new("--covariance") { Description = "The input is a covariance matrix." };
    private readonly Option<bool> track = new("--track") { Description = "Directions over time, as CSV and a page." };
    private readonly Option<string[]> toward = InputOptions.DirectionOption("--toward", "With --track, a source's first direction.");
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON." };
    private readonly Option<string?> folder = new("--out")
    {
        Description = "A folder for locate.html, and for sources.csv or tracks.csv. With --track the default is out.",
        HelpName = "DIR",
    };

    private static IEnumerable<(ListedAttribute Listing, IAlgorithm Defaults)> Catalog =>
        AlgorithmCatalog.Names.Select(AlgorithmCatalog.Find)
            .Where(entry => entry.Defaults is DirectionFinder || entry.Defaults.GetType().Namespace == typeof(Tracks).Namespace);

    public Command Build(Terminal terminal)
    {
        var command = new Command("locate", "Find the directions of the sources in audio, snapshots or a covariance matrix.");
        var input = new InputOptions(command);
        foreach (var option in new Option[] { sources, band, algorithm, settings, covariance, track, toward, json, folder })
            command.Add(option);
        SettingsHelp.AddTo(command, () => Catalog.Select(entry => (entry.Listing.Name, entry.Listing.Summary, (object)entry.Defaults)));
        command.SetAction(parsed => Run(parsed, input, terminal));
        return command;
    }

    private void Run(ParseResult parsed, InputOptions input, Terminal terminal)
    {
        var isTracking = parsed.GetValue(track);
        var output = parsed.GetValue(folder) is { } named ? InputOptions.OutputFolder(named) : isTracking ? "out" : null;
        string[] files = output is null
            ? []
            : [Path.Combine(output, isTracking ? "tracks.csv" : "sources.csv"), Path.Combine(output, "locate.html")];
        input.ProtectInputs(parsed, files);
        Require.That(parsed.GetValue(settings) is null or [] || parsed.GetValue(algorithm) is not null,
            "--set needs an --algorithm to apply to.");
        if (!isTracking && parsed.GetValue(toward) is [_, ..])
            terminal.Warn("--toward is used only with --track.");

        var recording = input.Any(parsed, terminal, parsed.GetValue(covariance));
        using var file = recording as IDisposable;
        var live = recording.Health.Count(channel => !channel.IsDead);
        Require.That(live >= 2, $"{recording.Name} has {live} channel(s) that are not silent, and locating needs at least two.");
        if (recording is NarrowbandRecording && parsed.GetValue(band) is not null)
            terminal.Warn($"{recording.Name} is narrowband data, so --band is ignored.");

        var (location, tracks) = isTracking
            ? (null, Track(parsed, recording, terminal))
            : (Locate(parsed, recording, terminal), (Tracks?)null);
        var printed = new LocateOutput(recording.Geometry, location, tracks);
        if (files is [var table, var page])
        {
            var html = RecordingView.Report(recording, location, tracks);
            AtomicFile.WriteText(table, printed.Csv());
            AtomicFile.WriteText(page, html);
            terminal.Note($"Wrote {table} and {page}.");
        }
        terminal.Output.Write(parsed.GetValue(json) ? printed.Json() : isTracking ? printed.Csv() : printed.Text());
    }

    private Location Locate(ParseResult parsed, Recording recording, Terminal terminal)
    {
        var count = parsed.GetValue(sources);
        var location = recording is AudioRecording audio
            ? new TalkerLocator { SourceCount = count, Band = Band(parsed), Method = Method(parsed) }.Locate(audio, terminal.Cancellation)
            : new SourceLocator { SourceCount = count, Finder = (DirectionFinder?)Algorithm(parsed, findersOnly: true) }
                .Locate((NarrowbandRecording)recording, terminal.Cancellation);
        Require.That(count is null || location.Directions.Count > 0, $"{recording.Name}: {string.Join(" ", location.Notes)}");
        foreach (var note in location.Notes)
            terminal.Note(note);
        if (location.Directions.Count < (count ?? 1))
            terminal.Warn(count is null ? "No source was found." : $"Found {location.Directions.Count} of {count} sources.");
        return location;
    }

    private Tracks Track(ParseResult parsed, Recording recording, Terminal terminal)
    {
        var (count, guesses) = (parsed.GetValue(sources), InputOptions.Directions(parsed, toward, recording));
        var tracker = Algorithm(parsed, findersOnly: false);
        var tracks = recording is AudioRecording audio
            ? new TalkerTracker { SourceCount = count, Toward = guesses, Algorithm = tracker, Band = Band(parsed) }
                .Track(audio, terminal.Cancellation)
            : new SourceTracker { SourceCount = count, Toward = guesses, Algorithm = tracker }
                .Track((NarrowbandRecording)recording, terminal.Cancellation);
        foreach (var note in tracks.Notes.Append($"Tracked {tracks}, in {Location.Convention(recording.Geometry)}."))
            terminal.Note(note);
        return tracks;
    }

    private IAlgorithm? Algorithm(ParseResult parsed, bool findersOnly)
    {
        if (parsed.GetValue(algorithm) is not { } name)
            return null;
        var offered = Catalog.Where(entry => !findersOnly || entry.Defaults is DirectionFinder).ToArray();
        var (listing, defaults) = Array.Find(offered, entry => entry.Listing.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        var use = findersOnly ? "narrowband data without --track" : "--track";
        Require.That(listing is not null,
            $"There is no algorithm '{name}' for {use}. There are {string.Join(", ", offered.Select(e => e.Listing.Name))}.");
        return TextSettings.With(defaults, parsed.GetValue(settings) ?? [], listing!.Name);
    }

    private WidebandMethod Method(ParseResult parsed)
    {
        var name = parsed.GetValue(algorithm) ?? WidebandMethods[0].Name;
        var index = Array.FindIndex(WidebandMethods, entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        Require.That(index >= 0, $"There is no algorithm '{name}' for audio without --track. There are histogram, srp-phat and music.");
        Require.That(parsed.GetValue(settings) is null or [], $"For audio, {name} has no settings besides --band.");
        return WidebandMethods[index].Method;
    }

    private FrequencyBand? Band(ParseResult parsed)
    {
        if (parsed.GetValue(band) is not { } text)
            return null;
        var ends = Array.ConvertAll(text.Split(':'),
            end => double.TryParse(end, NumberStyles.Float, CultureInfo.InvariantCulture, out var hz) ? hz : -1);
        Require.That(ends is [>= 0, >= 0], $"--band {text}: give two frequencies in Hz, such as 300:4000.");
        return new(ends[0], ends[1]);
    }
}
