using Kbf.Research.Arrays;
using Kbf.Research.Signals;

namespace Kbf.Research.Files;

/// <summary>A wideband recording, open as a stream, with the positions of its channels.</summary>
public sealed class AudioRecording : Recording, IDisposable
{
    internal AudioRecording(IReadOnlyList<string> paths, InputSettings settings)
    {
        Require.That(settings.Array is not null, $"{paths[0]} needs its microphones' positions: give --array with {ArrayDescription.Forms}.");
        var array = ArrayDescription.Parse(settings.Array!);
        Require.That(!array.InWavelengths, $"--array {settings.Array}: audio has no single wavelength. Give the size in metres.");
        SpeedMetresPerSecond = settings.SpeedMetresPerSecond ?? ArrayGeometry.SpeedOfSound;
        var file = Wav.Open(paths[0], Warn);
        var channels = ChannelSelection.Parse(settings.Channels, file.ChannelCount);
        Geometry = array.For(channels, file.ChannelCount, paths[0]);
        Source = ChannelSelection.Of(file, channels);
        Channels = channels;
    }

    /// <summary>The samples of the channels in use.</summary>
    public IAudioSource Source { get; }

    /// <inheritdoc/>
    public override ArrayGeometry Geometry { get; }

    /// <summary>The speed of sound.</summary>
    public double SpeedMetresPerSecond { get; }

    /// <summary>Closes the file.</summary>
    public void Dispose() => Source.Dispose();
}
