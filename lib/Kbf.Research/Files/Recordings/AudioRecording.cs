using Kbf.Research.Arrays;
using Kbf.Research.Signals;
using static System.FormattableString;

namespace Kbf.Research.Files;

/// <summary>A wideband recording, open as a stream, with the positions of its channels.</summary>
public sealed class AudioRecording : Recording, IDisposable
{
    // Microphones this far apart, in wavelengths at 1 kHz (1 m and 20 m in air), point to a slip in the unit.
    private const double ImplausibleGap = 3, ImplausibleAperture = 60;

    internal AudioRecording(InputData data, InputSettings settings, Remarks remarks, CancellationToken cancellation)
        : base(data.Name, remarks)
    {
        Require.That(!data.IsComplex, $"{Name} holds complex narrowband data, but audio is needed here.");
        Require.That(data.RateHz is not null, $"{Name} has no sample rate. If it holds audio, give --rate.");
        Require.Between(data.RateHz!.Value, 1, FileLimits.RateHz, $"{Name}: The sample rate");
        Require.That(settings.Array is not null, $"{Name} needs its microphones' positions: give --array with {ArrayDescription.Forms}.");
        var array = ArrayDescription.Parse(settings.Array!, remarks);
        Require.That(!array.InWavelengths, $"--array {settings.Array}: audio has no single wavelength. Give the size in metres.");
        if (settings.FrequencyHz is not null)
            remarks.Warnings.Add($"{Name} is wideband audio, so --frequency is ignored.");
        SpeedMetresPerSecond = settings.SpeedMetresPerSecond ?? ArrayGeometry.SpeedOfSound;

        data = data.Size.Columns == 1 ? data : Oriented(data, array.Geometry.Count, remarks);
        var channels = ChannelSelection.Parse(settings.Channels, data.Size.Columns);
        var geometry = array.For(channels, data.Size.Columns, Name);
        data = data.Select(channels);
        var places = Accept(HealthCheck.Run(data, channels, isAudio: true, cancellation), geometry, settings);
        Geometry = geometry.Remaining(places);
        AliasingFrequencyHz = Geometry.AliasingFrequencyHz(SpeedMetresPerSecond);
        ReportGeometry(data.RateHz!.Value);

        var used = Array.ConvertAll(places, place => Health[place - 1]);
        if (used.Where(channel => channel.Offset != 0).ToArray() is [_, ..] shifted)
        {
            var largest = shifted.Max(channel => Math.Abs(channel.Offset));
            remarks.Warnings.Add(Invariant($"{Name}: DC offset of up to {largest:G3} in {HealthCheck.List(shifted)}. It is removed."));
        }
        Source = used.All(channel => channel.Offset == 0)
            ? data.Select(places).OpenRows()
            : new ChannelSelection(data.OpenRows(), places, Array.ConvertAll(used, channel => channel.Offset));
    }

    /// <summary>The samples of the channels in use.</summary>
    public IAudioSource Source { get; }

    /// <inheritdoc/>
    public override ArrayGeometry Geometry { get; }

    /// <summary>The speed of sound.</summary>
    public double SpeedMetresPerSecond { get; }

    /// <summary>The frequency above which the closest two channels in use are more than half a wavelength apart.</summary>
    public double AliasingFrequencyHz { get; }

    /// <summary>Opens a file and checks its health.</summary>
    public static AudioRecording Open(string path, InputSettings settings) => Open([path], settings);

    /// <summary>Opens several files, such as one per microphone, as one array.</summary>
    public static AudioRecording Open(IEnumerable<string> paths, InputSettings settings)
    {
        var remarks = new Remarks();
        return new(OpenData([.. paths], settings, remarks), settings, remarks, CancellationToken.None);
    }

    /// <summary>Reads the channels in use into memory.</summary>
    public Audio ReadAll() => ReadFirst(double.MaxValue);

    /// <summary>Reads at most the first seconds of the channels in use into memory.</summary>
    public Audio ReadFirst(double seconds)
    {
        var frames = (long)Math.Min(Source.FrameCount, Require.Positive(seconds, "The length") * Source.RateHz);
        var samples = new double[InputFile.Named(Name, () => NumericArray.CheckedCount([frames, Source.ChannelCount], isComplex: false))];
        Source.Rewind();
        Source.Read(samples);
        Source.Rewind();
        using var rows = (InputData.Of(Name, "audio", new(samples, (int)frames, Source.ChannelCount)) with { RateHz = Source.RateHz })
            .OpenRows();
        return Audio.ReadAll(rows);
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => Source.Dispose();

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Name}: {(double)Source.FrameCount / Source.RateHz:0.##} s at {Source.RateHz} Hz from {Geometry}");

    private void ReportGeometry(double rateHz)
    {
        var (wavelength, gap) = (SpeedMetresPerSecond / 1000, SpeedMetresPerSecond / (2 * AliasingFrequencyHz));
        if (gap > ImplausibleGap * wavelength || Geometry.Aperture > ImplausibleAperture * wavelength)
        {
            Remarks.Warnings.Add(
                Invariant($"An aperture of {Geometry.Aperture:G4} m is implausible. Positions are in metres: are these millimetres?"));
        }
        if (AliasingFrequencyHz < rateHz / 2)
            Remarks.Notes.Add(Invariant($"The array aliases above {AliasingFrequencyHz:0} Hz."));
        else if (Geometry.Count > 1)
            Remarks.Notes.Add(Invariant($"The aliasing frequency, {AliasingFrequencyHz:0} Hz, is above the recording's band."));
    }
}
