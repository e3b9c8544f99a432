using Kbf.Research.Signals;

namespace Kbf.Research.Files;

/// <summary>WAV files: RIFF, RIFX and RF64; integers of 8 to 64 bits, float, µ-law and A-law; any number of channels.</summary>
public static class Wav
{
    /// <summary>Opens a recording as a stream, with full scale at 1.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warn">Told when the recording is cut off and is read only as far as it goes.</param>
    public static IAudioSource Open(string path, Action<string>? warn = null)
    {
        var stream = InputFile.Open(path);
        try
        {
            return new SampleStream(path, stream,
                InputFile.Named(path, () => WavHeader.Read(stream, text => warn?.Invoke($"{path}: {text}"))));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Reads a whole recording into memory.</summary>
    /// <inheritdoc cref="Open"/>
    public static Audio Read(string path, Action<string>? warn = null)
    {
        using var source = Open(path, warn);
        InputFile.Named(path, () => NumericArray.CheckedCount([source.FrameCount, source.ChannelCount], isComplex: false));
        return Audio.ReadAll(source);
    }

    /// <summary>Writes sound; the file appears only when it is whole.</summary>
    public static void Write(string path, Audio audio, WavEncoding encoding = WavEncoding.Float32Bit) =>
        AtomicFile.Write(path, stream => Write(stream, audio, encoding));

    /// <summary>Writes sound to a stream that can seek, which stays open.</summary>
    internal static void Write(Stream stream, Audio audio, WavEncoding encoding = WavEncoding.Float32Bit)
    {
        using var source = audio.Open();
        using var writer = new WavWriter(stream, audio.RateHz, audio.ChannelCount, encoding);
        var block = new double[1024 * audio.ChannelCount];
        for (int frames; (frames = source.Read(block)) > 0;)
            writer.Write(block.AsSpan(0, frames * audio.ChannelCount));
        writer.Commit();
    }
}
