using Kbf.Research.Arrays;

namespace Kbf.Research.Locating;

/// <summary>A range of frequencies.</summary>
public sealed record FrequencyBand
{
    /// <summary>The band between two frequencies, both included.</summary>
    public FrequencyBand(double lowHz, double highHz)
    {
        (LowHz, HighHz) = (Require.NonNegative(lowHz, "The band's low end"), Require.Finite(highHz, "The band's high end"));
        Require.That(lowHz < highHz, $"A band runs from low to high, but this one is {lowHz} to {highHz} Hz.");
    }

    /// <summary>The lowest frequency.</summary>
    public double LowHz { get; }

    /// <summary>The highest frequency.</summary>
    public double HighHz { get; }

    /// <summary>
    /// Where an array tells directions apart and speech has energy: from an aperture of a fifth of a wavelength to just under twice
    /// the aliasing frequency. Aliases move with frequency, so they spread thin while the true direction adds up.
    /// </summary>
    public static FrequencyBand For(ArrayGeometry geometry, int rateHz, double speedMetresPerSecond = ArrayGeometry.SpeedOfSound)
    {
        const double SpeechLowHz = 300, SpeechHighHz = 4000, LeastRatio = 3;
        Require.That(geometry.Count > 1, "One microphone cannot tell directions apart: locating needs at least two.");
        var oneWavelengthHz = Require.Positive(speedMetresPerSecond, "The speed") / geometry.Aperture;
        var low = Math.Max(SpeechLowHz, 0.2 * oneWavelengthHz);
        double[] ceilings =
        [
            Math.Max(SpeechHighHz, LeastRatio * low),
            1.9 * geometry.AliasingFrequencyHz(speedMetresPerSecond),
            (geometry.IsLine ? 32 : 8) * oneWavelengthHz, // Narrower beams than this cost time and add nothing in a room.
            0.45 * rateHz,
        ];
        return new(Math.Min(low, ceilings.Min() / LeastRatio), ceilings.Min());
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{LowHz:0} to {HighHz:0} Hz");
}
