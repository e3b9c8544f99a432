using Kbf.Research.Signals;
using static System.FormattableString;

namespace Kbf.Research.Metrics;

/// <summary>
/// How well an output holds a talker. In each bin of a 4096-point STFT the output is fitted, by least squares, with a fixed filter
/// on the talker's image at the microphones: the fit is signal, and all the rest is error.
/// </summary>
public sealed record SpeechScore
{
    internal SpeechScore(double sinrDb, IReadOnlyList<double> octaveGainsDb) => (SinrDb, OctaveGainsDb) = (sinrDb, octaveGainsDb);

    /// <summary>The middles of the octaves.</summary>
    public static IReadOnlyList<double> OctavesHz { get; } = [250, 500, 1000, 2000, 4000];

    /// <summary>The fit's power over the error's.</summary>
    public double SinrDb { get; }

    /// <summary>
    /// The fit's power over the image's in each of <see cref="OctavesHz"/> that the sample rate holds.
    /// Read it beside the SINR, which muting the hard bands raises too.
    /// </summary>
    public IReadOnlyList<double> OctaveGainsDb { get; }

    /// <summary>Scores an output's first channel. To score several against one talker, keep a <see cref="SpeechScorer"/>.</summary>
    public static SpeechScore Of(Audio output, Audio talkerImage) =>
        new SpeechScorer(talkerImage.WithLength(Math.Min(output.FrameCount, talkerImage.FrameCount))).Score(output);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"SINR {SinrDb:0.0} dB, talker's gain {OctaveGainsDb.Min():0.0} to {OctaveGainsDb.Max():0.0} dB");
}
