using System.Runtime.CompilerServices;
using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Papers;

/// <summary>Cherkassky and Gannot's scene (Sec. IV): a talker, an interfering talker and a fan, heard by a line of microphones.</summary>
/// <param name="TalkerSound">The desired talker's dry speech, which sets the scene's length. Channel 1 is used, at any rate.</param>
/// <param name="InterfererSound">The interferer's dry speech, repeated if it is shorter.</param>
public sealed record CherkasskyGannotScene(Audio TalkerSound, Audio InterfererSound)
{
    /// <summary>The sample rate in Hz.</summary>
    internal const int RateHz = 16000;

    private const double FanPole = 0.95, LongestSeconds = 120;

    // Kept outside the record, because `with` would copy a field into a scene with other settings.
    private static readonly ConditionalWeakTable<CherkasskyGannotScene, Audio[]> Responses = [];

    /// <summary>The room. The paper gives T60 = 0.3 s and, for Fig. 1, free field; the size is our choice.</summary>
    public Room Room { get; init; } = new() { Size = new(6, 5, 3), T60Seconds = 0.3 };

    /// <summary>The array, before it is placed. The paper gives six microphones on a line; 5 cm is our choice.</summary>
    public ArrayGeometry Microphones { get; init; } = ArrayGeometry.Line(6, 0.05);

    /// <summary>Where the array's centre is in the room; our choice.</summary>
    public Point3 ArrayCentre { get; init; } = new(3, 1.5, 1.3);

    /// <summary>The sources' distance from the array's centre; our choice.</summary>
    public double DistanceMetres { get; init => field = Require.Positive(value); } = 1.5;

    /// <summary>The talker's direction: 90° from the axis in the paper.</summary>
    public Direction Talker { get; init; } = Direction.FromBroadside(0);

    /// <summary>The interferer's direction: 60° from the axis in the paper.</summary>
    public Direction Interferer { get; init; } = Direction.FromBroadside(30);

    /// <summary>The fan's direction: 120° from the axis in the paper. We chose its sound: white noise through 1/(1 − 0.95 z⁻¹).</summary>
    public Direction Fan { get; init; } = Direction.FromBroadside(-30);

    /// <summary>
    /// The corner of a second-order high-pass on the sources, or 0 for none; our choice. Without it the error is mostly the fan
    /// below 60 Hz, where an array of 25 cm has no directivity.
    /// </summary>
    public double LowCutHz { get; init => field = Require.Between(value, 0, RateHz / 4.0); } = 100;

    /// <summary>The talker's level over the interferer's, at the microphones.</summary>
    public double SirDb { get; init => field = Require.Between(value, -200, 200); }

    /// <summary>The talker's level over the fan's.</summary>
    public double SnrDb { get; init => field = Require.Between(value, -200, 200); } = 8;

    /// <summary>The white sensor noise's level, relative to the talker's.</summary>
    public double SensorNoiseDb { get; init => field = Require.Between(value, -200, 200); } = -48;

    /// <summary>The RMS of the microphone signals.</summary>
    public double InputRms { get; init => field = Require.Positive(value); } = 0.45;

    /// <summary>The transform: 1024 samples with half overlap in the paper; its scale is our choice.</summary>
    public Stft Stft { get; init; } = new();

    /// <summary>The array in the room's coordinates.</summary>
    public ArrayGeometry PlacedMicrophones => Microphones.RelativeToCentre().Moved(ArrayCentre);

    /// <summary>Where a source is in the room.</summary>
    public Point3 PositionOf(CherkasskyGannotSource source) =>
        ArrayCentre + DistanceMetres * Microphones.UnitVector(new[] { Talker, Interferer, Fan }[(int)source]);

    /// <summary>The trial that a Monte Carlo run with this seed uses; trials count from 1.</summary>
    public CherkasskyGannotTrial Draw(long seed, int trial = 1) =>
        Draw(new SeededRandom(seed, Require.AtLeast(trial, 1, "A trial's number")));

    /// <summary>One trial: new noise, and each talker's speech started at a random point and wrapped around.</summary>
    public CherkasskyGannotTrial Draw(SeededRandom random)
    {
        Require.That(TalkerSound.Seconds <= LongestSeconds,
            $"The scene is held in memory and may last {LongestSeconds} s, but the speech lasts {TalkerSound.Seconds:0} s: "
            + $"cut it with Between.");
        var responses = Responses.GetValue(this, scene => scene.ImpulseResponses());
        var length = (int)Math.Round(TalkerSound.Seconds * RateHz);
        Audio[] dry = [Looped(TalkerSound, length, random), Looped(InterfererSound, length, random), FanSound(length, random)];
        double[] levelsDb = [0, -SirDb, -SnrDb];
        Audio[] images = [.. dry.Select((sound, k) => LowCut(sound).ConvolvedUpTo(responses[k], length))];

        var mixture = new Audio(RateHz, [.. Microphones.Positions.Select(_ => White(length, random))])
            .ScaleInPlace(Amplitude(SensorNoiseDb));
        foreach (var (image, levelDb) in images.Zip(levelsDb))
        {
            var rms = image.Rms();
            Require.That(rms > 0, "A source is not heard at the microphones: its sound is too short, or silent.");
            image.ScaleInPlace(Amplitude(levelDb) / rms);
            for (var m = 1; m <= mixture.ChannelCount; m++)
                RealSpans.AddScaled(mixture.Channel(m), 1, image.Channel(m));
        }
        var gain = InputRms / mixture.Rms();
        return new(this, mixture.ScaleInPlace(gain), Array.ConvertAll(images, image => image.ScaleInPlace(gain)));
    }

    private static double Amplitude(double levelDb) => Math.Pow(10, levelDb / 20);

    private static double[] White(int length, SeededRandom random)
    {
        var samples = new double[length];
        random.FillGaussian(samples);
        return samples;
    }

    private static Audio Looped(Audio sound, int length, SeededRandom random)
    {
        Require.That(sound.FrameCount > 0 && sound.Select(1).Rms() > 0, "A talker's sound is empty or silent in channel 1.");
        var samples = sound.Select(1).Resampled(RateHz).Channel(1);
        var start = random.Between(0, samples.Length - 1);
        var looped = new double[length];
        for (var done = 0; done < length; done += samples.Length - start, start = 0)
            samples.AsSpan(start, Math.Min(samples.Length - start, length - done)).CopyTo(looped.AsSpan(done));
        return new(RateHz, looped);
    }

    private static Audio FanSound(int length, SeededRandom random)
    {
        var samples = White(length, random);
        for (var n = 1; n < length; n++)
            samples[n] += FanPole * samples[n - 1];
        return new(RateHz, samples);
    }

    // Butterworth, by the bilinear transform.
    private Audio LowCut(Audio sound)
    {
        var (k, x) = (Math.Tan(Math.PI * LowCutHz / RateHz), sound.Channel(1));
        double gain = 1 / (1 + Math.Sqrt(2) * k + k * k), a1 = 2 * (k * k - 1) * gain, a2 = (1 - Math.Sqrt(2) * k + k * k) * gain;
        var y = new double[x.Length];
        double next = 0, afterNext = 0;
        for (var n = 0; n < x.Length; n++)
        {
            y[n] = gain * x[n] + next;
            (next, afterNext) = (afterNext - 2 * gain * x[n] - a1 * y[n], gain * x[n] - a2 * y[n]);
        }
        return new(RateHz, y);
    }

    private Audio[] ImpulseResponses() =>
        Array.ConvertAll(Enum.GetValues<CherkasskyGannotSource>(),
            source => Room.ImpulseResponse(PositionOf(source), PlacedMicrophones, RateHz));
}
