using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Scenes;

/// <summary>A way in which sensors differ from the presumed array. Channels count from 1.</summary>
public sealed class SensorFault
{
    private readonly string description;
    private readonly Action<Complex[], double[], SeededRandom> apply;

    private SensorFault(FormattableString description, Action<Complex[], double[], SeededRandom> apply) =>
        (this.description, this.apply) = (FormattableString.Invariant(description), apply);

    /// <summary>A sensor that hears no source and gives its noise alone.</summary>
    public static SensorFault Dead(int channel) => new($"channel {channel} dead", (gains, _, _) => gains[Index(channel, gains)] = 0);

    /// <summary>A sensor that gives zeros.</summary>
    public static SensorFault Silent(int channel) =>
        new($"channel {channel} silent", (gains, noise, _) => (gains[Index(channel, gains)], noise[channel - 1]) = (0, 0));

    /// <summary>A sensor whose noise power is some times the others'.</summary>
    public static SensorFault Noisy(int channel, double factor)
    {
        Require.NonNegative(factor, "A noisy sensor's factor");
        return new($"channel {channel} with {factor} times the noise", (gains, noise, _) => noise[Index(channel, gains)] *= factor);
    }

    /// <summary>Gaussian errors of gain (0.1 is 10%) and phase at every sensor, drawn anew in each trial.</summary>
    public static SensorFault CalibrationErrors(double gainDeviation, Angle phaseDeviation)
    {
        Require.NonNegative(gainDeviation, "The gain errors' deviation");
        Require.NonNegative(phaseDeviation.Degrees, "The phase errors' deviation");
        return new($"gain errors of {gainDeviation} and phase errors of {phaseDeviation}", (gains, _, random) =>
        {
            for (var m = 0; m < gains.Length; m++)
                gains[m] *= Complex.FromPolarCoordinates(1 + gainDeviation * random.Gaussian(), phaseDeviation.Radians * random.Gaussian());
        });
    }

    /// <inheritdoc/>
    public override string ToString() => description;

    internal void Apply(Complex[] gains, double[] noisePowers, SeededRandom random) => apply(gains, noisePowers, random);

    private static int Index(int channel, Complex[] gains) => Require.Between(channel, 1, gains.Length, "A faulty sensor's channel") - 1;
}
