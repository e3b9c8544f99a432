using Kbf.Research;
using Kbf.Research.Files;
using Kbf.Research.Signals;

namespace Kbf.Notebooks;

/// <summary>A row of captioned players, each with channel 1 of a sound as a 16-bit WAV file.</summary>
internal sealed class AudioView((string Caption, Audio Sound)[] sounds) : IHtmlView
{
    private const double Peak = 0.9;
    private const int LongestSeconds = 120;

    public string ToHtml() => $"<div class=\"kbf-players\">{string.Concat(sounds.Select(pair => Player(pair.Caption, pair.Sound)))}</div>";

    private static string Player(string caption, Audio sound)
    {
        var samples = sound.Channel(1)[..(int)Math.Min(sound.FrameCount, (long)LongestSeconds * sound.RateHz)];
        var bad = Array.FindIndex(samples, sample => !double.IsFinite(sample));
        Require.That(bad < 0, $"Cannot play '{caption}': sample {bad + 1} is not a finite number.");
        var cut = samples.Length < sound.FrameCount ? $" (the first {LongestSeconds} s)" : "";
        return $"<figure><figcaption>{Page.Escape(caption)}{cut}</figcaption>"
            + $"<audio controls src=\"data:audio/wav;base64,{Convert.ToBase64String(Wave(samples, sound.RateHz))}\"></audio></figure>";
    }

    private static byte[] Wave(double[] samples, int rateHz)
    {
        var peak = samples.Select(Math.Abs).DefaultIfEmpty().Max();
        using var bytes = new MemoryStream();
        Wav.Write(bytes, new Audio(rateHz, Array.ConvertAll(samples, sample => peak > 0 ? sample / peak * Peak : 0)), WavEncoding.Pcm16Bit);
        return bytes.ToArray();
    }
}
