using System.CommandLine;
using Kbf.Research;
using Kbf.Research.Files;
using static System.FormattableString;

namespace Kbf.Cli.Commands;

/// <summary><c>kbf convert</c>: shows what was read, by writing it in a format that Python and MATLAB open.</summary>
internal sealed class ConvertCommand : IKbfCommand
{
    public Command Build(Terminal terminal)
    {
        var command = new Command("convert",
            "Write any readable input as float64 or complex128 to the last name given, which ends in .npy, .csv, .tsv or .mat. "
            + "Audio becomes frames × channels with full scale 1.");
        var input = new InputOptions(command, "INPUT... OUT");
        command.SetAction(parsed =>
        {
            string[] names = [.. input.Paths(parsed)];
            Require.That(names.Length >= 2, "Name the input and then the output: kbf convert INPUT OUT.npy.");
            var (paths, output, settings) = (names[..^1], names[^1], input.Settings(parsed));
            InputOptions.Protect([.. paths, settings.Array], output);
            var data = InputOptions.Reported(terminal, remarks => Chosen(Recording.OpenData(paths, settings, remarks), settings, remarks));
            DataFile.Write(output, data, terminal.Cancellation);

            var rate = data.RateHz is { } hertz ? Invariant($", {hertz} samples a second") : "";
            var centre = data.CentreFrequencyHz is { } frequency ? Invariant($", centre frequency {frequency} Hz") : "";
            var content = StoredVariable.Describe(data.Shape, data.IsComplex ? "complex128" : "float64");
            terminal.Output.WriteLine($"{data.Name} ({data.Format}): {content}{rate}{centre}");
        });
        return command;
    }

    /// <summary>Without --array or --channels the data keeps its shape; with either it becomes time × channels.</summary>
    private static InputData Chosen(InputData data, InputSettings settings, Remarks remarks)
    {
        if (settings is { Array: null, Channels: null })
            return data;
        var array = settings.Array is null ? null : ArrayDescription.Parse(settings.Array, remarks);
        if (array is not null && data.RateHz is null)
            data = NarrowbandRecording.Paired(data, array, settings, remarks);
        data = Recording.Oriented(data, array?.Geometry.Count, remarks);
        var channels = ChannelSelection.Parse(settings.Channels, data.Size.Columns);
        array?.For(channels, data.Size.Columns, data.Name);
        return data.Select(channels);
    }
}
