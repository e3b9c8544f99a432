using System.CommandLine;
using System.Globalization;
using Kbf.Research;
using Kbf.Research.Arrays;
using Kbf.Research.Files;

namespace Kbf.Cli;

/// <summary>The input files and the options that every command which reads data shares.</summary>
internal sealed class InputOptions
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = "A WAV, NPY, NPZ, MAT, SigMF, CSV or TSV file, or several mono files as one array.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> array = new("--array")
    {
        Description = $"The sensors: {ArrayDescription.Forms}.",
        HelpName = "ARRAY",
    };

    private readonly Option<string?> channels = new("--channels")
    {
        Description = "The channels to use, from 1: 13-20 or 1,2,5.",
        HelpName = "LIST",
    };

    private readonly Option<string?> variable = new("--variable")
    {
        Description = "The variable to read from a MAT or NPZ file.",
        HelpName = "NAME",
    };

    private readonly Option<double?> speed = Number("--speed", "M_PER_S", "The wave's speed: 343 for audio, light's for narrowband data.");
    private readonly Option<double?> frequency = Number("--frequency", "HZ", "The frequency of narrowband data with positions in metres.");
    private readonly Option<double?> rate = Number("--rate", "HZ", "The sample rate of audio in a file that has none: NPY, MAT or CSV.");
    private readonly Option<bool> keepFaulty = new("--keep-faulty") { Description = "Use dead and duplicated channels too." };

    /// <summary>Adds the input argument, after any that the command already has, and the options.</summary>
    public InputOptions(Command command, string? argumentName = null)
    {
        inputs.HelpName = argumentName;
        RefuseUnknownOptions(inputs);
        command.Add(inputs);
        foreach (var option in new Option[] { array, channels, variable, speed, frequency, rate, keepFaulty })
            command.Add(option);
    }

    /// <summary>An argument that takes any number of words would otherwise swallow a mistyped option.</summary>
    public static void RefuseUnknownOptions(Argument<string[]> argument) => argument.Validators.Add(result =>
    {
        if (result.Tokens.FirstOrDefault(token => token.Value is ['-', '-', ..] && !File.Exists(token.Value)) is { } unknown)
            result.AddError($"Unrecognized option '{unknown.Value}'.");
    });

    /// <summary>Returns the value of --out if it can be a folder.</summary>
    public static string OutputFolder(string path)
    {
        Require.That(!string.IsNullOrWhiteSpace(path) && !File.Exists(path), $"--out must name a folder, but '{path}' is not one.");
        return path;
    }

    /// <summary>The option --set, for the settings of an algorithm.</summary>
    public static Option<string[]> SettingsOption() =>
        new("--set") { Description = "A setting of the algorithm. Repeats.", HelpName = "KEY=VALUE" };

    /// <summary>An option that takes a number with a decimal point, whatever the locale, and no thousands separator.</summary>
    public static Option<double?> Number(string name, string helpName, string description) => new(name)
    {
        Description = description,
        HelpName = helpName,
        CustomParser = result =>
        {
            if (double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
                return value;
            result.AddError($"{name} needs a number such as 1500 or 2.4e9, not '{result.Tokens[0].Value}'.");
            return null;
        },
    };

    /// <summary>A repeatable option such as --toward or --null; read it with <see cref="Directions"/>.</summary>
    public static Option<string[]> DirectionOption(string name, string description) => new(name)
    {
        Description = $"{description} Degrees from broadside for a line, otherwise AZ[,EL]. Repeats.",
        HelpName = "A",
    };

    /// <summary>The directions given with an option, in the convention of the array as given, before any channel was left out.</summary>
    public static Direction[] Directions(ParseResult parsed, Option<string[]> option, Recording recording) =>
    [
        .. (parsed.GetValue(option) ?? [])
            .Select(text => InputFile.Named($"{option.Name} {text}", () => ParseDirection(text, new(recording.Positions)))),
    ];

    public IReadOnlyList<string> Paths(ParseResult parsed) => parsed.GetRequiredValue(inputs);

    public InputSettings Settings(ParseResult parsed) => new()
    {
        Array = parsed.GetValue(array),
        Channels = parsed.GetValue(channels),
        Variable = parsed.GetValue(variable),
        SpeedMetresPerSecond = parsed.GetValue(speed),
        FrequencyHz = parsed.GetValue(frequency),
        RateHz = parsed.GetValue(rate),
        KeepFaultyChannels = parsed.GetValue(keepFaulty),
    };

    /// <summary>Loads narrowband snapshots and their array, and tells the user what was noticed.</summary>
    public NarrowbandRecording Narrowband(ParseResult parsed, Terminal terminal) =>
        Reported(terminal, remarks => new NarrowbandRecording(Data(parsed, remarks), Settings(parsed), remarks, terminal.Cancellation));

    /// <summary>Opens audio with its geometry and speed, and tells the user what was noticed. The caller disposes of it.</summary>
    public AudioRecording Audio(ParseResult parsed, Terminal terminal) =>
        Reported(terminal, remarks => new AudioRecording(Data(parsed, remarks), Settings(parsed), remarks, terminal.Cancellation));

    /// <summary>Opens whichever of the two the input holds. The caller disposes of audio.</summary>
    public Recording Any(ParseResult parsed, Terminal terminal, bool isCovariance) => Reported(terminal,
        remarks => Recording.Open(Paths(parsed), Settings(parsed) with { IsCovariance = isCovariance }, remarks, terminal.Cancellation));

    /// <summary>Refuses outputs that are an input or the geometry file under any name. Call it before the input is opened.</summary>
    public void ProtectInputs(ParseResult parsed, params IEnumerable<string> outputs)
    {
        foreach (var output in outputs)
            Protect([.. Paths(parsed), parsed.GetValue(array)], output);
    }

    /// <summary>Refuses an output that is one of these inputs, or the other half of a SigMF pair.</summary>
    public static void Protect(IEnumerable<string?> inputs, string output)
    {
        var input = inputs.OfType<string>().SelectMany(SigMf.Files).FirstOrDefault(path => InputFile.AreSame(path, output));
        Require.That(input is null, $"{output} is the input {input}, which is never overwritten. Choose another output.");
    }

    /// <summary>Loads something and prints the readers' remarks, also when it fails, since they often explain why.</summary>
    public static T Reported<T>(Terminal terminal, Func<Remarks, T> load)
    {
        var remarks = new Remarks();
        try
        {
            return load(remarks);
        }
        finally
        {
            remarks.Notes.ForEach(terminal.Note);
            remarks.Warnings.ForEach(terminal.Warn);
        }
    }

    private InputData Data(ParseResult parsed, Remarks remarks) => Recording.OpenData(Paths(parsed), Settings(parsed), remarks);

    private static Direction ParseDirection(string text, ArrayGeometry geometry)
    {
        var expected = geometry.IsLine
            ? "A line array takes one angle in degrees from broadside, such as -22.5. Repeat the option for more."
            : "This array takes AZIMUTH or AZIMUTH,ELEVATION in degrees, such as 120,15.";
        var fields = text.Replace('−', '-').Replace("°", "", StringComparison.Ordinal).Split(',');
        Require.That(fields.Length <= (geometry.IsLine ? 1 : 2), expected);
        var degrees = Array.ConvertAll(fields, field =>
            double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                ? value
                : throw new InvalidInputException(expected));
        return geometry.IsLine ? Direction.FromBroadside(degrees[0]) : Direction.FromAzimuth(degrees[0], degrees.ElementAtOrDefault(1));
    }
}
