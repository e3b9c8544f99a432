using Kbf.Research.Arrays;
using Kbf.Research.Signals;
using MathNet.Numerics;

namespace Kbf.Research.Scenes;

/// <summary>
/// A rectangular room with a corner at the origin, simulated by Allen and Berkley's image method with fractional delays.
/// Set either <see cref="T60Seconds"/> or <see cref="Reflection"/>: the other follows by Sabine's formula.
/// </summary>
public sealed record Room
{
    // Together these keep one impulse response to about a second of work.
    private const double MaxImages = 2e8;
    private const double MaxSeconds = 10;

    private readonly double t60Seconds = 0.3;
    private readonly double? reflection;

    /// <summary>A room without echoes, large enough for most scenes.</summary>
    internal static Room FreeField { get; } = new() { Reflection = 0, Size = new(20, 20, 20) };

    /// <summary>The far corner, in metres.</summary>
    public Point3 Size
    {
        get;
        init => field = new(Side(value.X), Side(value.Y), Side(value.Z));
    } = new(6, 5, 3);

    /// <summary>The nominal reverberation time; 0 is free field. <see cref="MeasureT60Seconds"/> gives a response's real one.</summary>
    public double T60Seconds
    {
        get => reflection switch { null => t60Seconds, 0 => 0, { } r => ShortestT60 / (1 - r * r) };
        init => (t60Seconds, reflection) = (Require.NonNegative(value), null);
    }

    /// <summary>The walls' pressure reflection coefficient, from 0, which is free field, to under 1.</summary>
    public double Reflection
    {
        get => reflection ?? (t60Seconds == 0 ? 0 : Math.Sqrt(1 - ShortestT60 / PossibleT60()));
        init => reflection = Require.Between(value, 0, 1);
    }

    /// <summary>The speed of sound.</summary>
    public double SpeedMetresPerSecond { get; init => field = Require.Between(value, 50, 10_000); } = ArrayGeometry.SpeedOfSound;

    /// <summary>Whether echoes pass the usual 100 Hz high-pass, without which they pile up at 0 Hz and lengthen the decay.</summary>
    public bool HighPass { get; init; } = true;

    private double Volume => Size.X * Size.Y * Size.Z;

    // Sabine's formula for walls that absorb everything.
    private double ShortestT60 =>
        12 * Math.Log(10) * Volume / (SpeedMetresPerSecond * (Size.X * Size.Y + Size.Y * Size.Z + Size.Z * Size.X));

    /// <summary>The reverberation time of each channel of an impulse response: T30, from Schroeder's decay between −5 and −35 dB.</summary>
    public static double[] MeasureT60Seconds(Audio response) => [.. Enumerable.Range(1, response.ChannelCount).Select(channel =>
    {
        var (taps, energy) = (response.Channel(channel), 0.0);
        var remaining = new double[taps.Length];
        for (var n = taps.Length - 1; n >= 0; n--)
            remaining[n] = energy += taps[n] * taps[n];
        var decay = remaining.Select((left, n) => (Seconds: (double)n / response.RateHz, Db: 10 * Math.Log10(left / energy)))
            .Where(point => point.Db is <= -5 and >= -35).ToArray();
        Require.That(decay.Length > 1 && decay[0].Db > decay[^1].Db, $"Channel {channel} has no decay from −5 to −35 dB to measure.");
        return -60 / Fit.Line([.. decay.Select(point => point.Seconds)], [.. decay.Select(point => point.Db)]).B;
    })];

    /// <summary>The response from a source to each microphone. A path of length d arrives after d/c with the gain 1/(4πd).</summary>
    public Audio ImpulseResponse(Point3 source, ArrayGeometry microphones, int rateHz = 16000)
    {
        Check(source, microphones);
        var images = new ImageSources(this, Require.AtLeast(rateHz, 1000, "The sample rate"));
        return new(rateHz,
            [.. microphones.Positions.Select(microphone => images.Response(source, microphone)[ImageSources.Lead..])]);
    }

    /// <summary>What the microphones pick up from a source that stands still, for as long as its sound lasts.</summary>
    public Audio Image(Audio sound, Point3 source, ArrayGeometry microphones) => Image(sound, _ => source, microphones);

    /// <summary>
    /// What the microphones pick up from a source whose position is a function of the time in seconds. The sound fades from one
    /// position's response to the next, half a sample's travel further on, so there are no clicks and the Doppler shift is there.
    /// </summary>
    public Audio Image(Audio sound, Func<double, Point3> path, ArrayGeometry microphones)
    {
        Require.That(sound.ChannelCount == 1, $"A source has one channel, but this sound has {sound.ChannelCount}: choose with Select(1).");
        Require.AtLeast(sound.RateHz, 1000, "The sample rate");
        PossibleT60();
        var stops = Stops(sound, path, microphones);
        var pieces = stops.Select((_, i) => Piece(sound.Channel(1), stops, i)).ToArray();
        var longest = pieces.Max(piece => piece.Samples.Length);
        var channels = new double[microphones.Count][];
        Parallel.For(0, channels.Length, m =>
        {
            var images = new ImageSources(this, sound.RateHz);
            var convolver = new Convolver(longest, images.Length);
            channels[m] = new double[sound.FrameCount];
            foreach (var (stop, (start, samples)) in stops.Zip(pieces))
                convolver.Add([channels[m]], start - ImageSources.Lead, samples,
                    [images.Response(stop.Position, microphones.Positions[m])]);
        });
        return new(sound.RateHz, channels);
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Size.X} × {Size.Y} × {Size.Z} m, T60 {T60Seconds:0.###} s");

    internal double PossibleT60()
    {
        var longest = Math.Min(MaxSeconds, Math.Cbrt(MaxImages * Volume * 3 / (4 * Math.PI)) / SpeedMetresPerSecond);
        var (seconds, low, high) = (T60Seconds, Math.Ceiling(1000 * ShortestT60) / 1000, Math.Floor(100 * longest) / 100);
        Require.That(seconds == 0 || (seconds >= ShortestT60 && seconds <= longest),
            $"A room of {Size.X} × {Size.Y} × {Size.Z} m cannot have a T60 of {seconds:0.###} s here: "
            + $"choose from {low} to {high} s, or 0 for free field.");
        return seconds;
    }

    private static double Side(double metres) => Require.Between(metres, 0.1, 1000, "A room's side in metres");

    // The sound under a triangle that peaks at one stop; neighbouring triangles add up to 1.
    private static (int Start, double[] Samples) Piece(double[] sound, List<(int Sample, Point3 Position)> stops, int index)
    {
        var (peak, isLast) = (stops[index].Sample, index == stops.Count - 1);
        var (start, end) = (stops[Math.Max(0, index - 1)].Sample, isLast ? sound.Length : stops[index + 1].Sample);
        var samples = sound[start..end];
        for (var n = start; n < (isLast ? peak : end); n++)
            samples[n - start] *= n < peak ? (double)(n - start) / (peak - start) : (double)(end - n) / (end - peak);
        return (start, samples);
    }

    private List<(int Sample, Point3 Position)> Stops(Audio sound, Func<double, Point3> path, ArrayGeometry microphones)
    {
        const int Stride = 16;
        var spacing = SpeedMetresPerSecond / (2.0 * sound.RateHz);
        List<(int Sample, Point3 Position)> stops = [(0, Check(path(0), microphones))];
        var (previous, wasMoving) = (stops[0], true);
        for (var n = Stride; n < sound.FrameCount; n += Stride)
        {
            var position = path((double)n / sound.RateHz);
            var isMoving = position != previous.Position;

            // Setting off and halting are stops too, or a fade would stretch over the rest.
            if (isMoving != wasMoving && stops[^1].Sample < previous.Sample)
                stops.Add((previous.Sample, Check(previous.Position, microphones)));
            if (!((position - stops[^1].Position).Length < spacing) || (isMoving && n + Stride >= sound.FrameCount))
                stops.Add((n, Check(position, microphones)));
            (previous, wasMoving) = ((n, position), isMoving);
        }
        return stops;
    }

    private Point3 Check(Point3 source, ArrayGeometry microphones)
    {
        Require.That(Holds(source), $"The source at {source} is outside the room, which reaches from (0, 0, 0) to {Size}.");
        foreach (var (m, microphone) in microphones.Positions.Index())
        {
            Require.That(Holds(microphone),
                $"Microphone {m + 1} at {microphone} is outside the room, which reaches from (0, 0, 0) to {Size}: "
                + $"place the array with Moved.");
            Require.That((source - microphone).Length >= 1e-3, $"The source at {source} is on microphone {m + 1}: move it away.");
        }
        return source;
    }

    private bool Holds(Point3 p) => p.X >= 0 && p.X <= Size.X && p.Y >= 0 && p.Y <= Size.Y && p.Z >= 0 && p.Z <= Size.Z;
}
