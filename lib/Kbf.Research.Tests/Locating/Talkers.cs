using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Locating;

/// <summary>Simulated talkers 1.5 m from an array in a room.</summary>
internal static class Talkers
{
    private static readonly Point3 Centre = new(2.8, 2.3, 1.4);

    public static ArrayGeometry Array(string name) => name switch
    {
        "line" => ArrayGeometry.Line(4, 0.05),
        "circle" => ArrayGeometry.Circle(6, 0.05),
        "wall" => new(ArrayGeometry.Circle(5, 0.06).Positions.Select(p => new Point3(p.X, 0, p.Y))),
        _ => new([new(0.04, 0.04, 0.04), new(0.04, -0.04, -0.04), new(-0.04, 0.04, -0.04), new(-0.04, -0.04, 0.04)]),
    };

    public static Audio Voice(char name, double seconds) =>
        Wav.Read(Repository.PathOf($"data/speech/talker-{name}.wav")).Between(0, seconds);

    public static Audio Image(Audio voice, ArrayGeometry array, Func<double, Direction> course, double t60Seconds) =>
        new Room { Size = new(5.5, 5, 3), T60Seconds = t60Seconds }
            .Image(voice, seconds => Centre + 1.5 * array.UnitVector(course(seconds)), array.RelativeToCentre().Moved(Centre))
            .WithRms(0.05);

    /// <summary>With white noise 25 dB below one talker.</summary>
    public static Audio Noisy(this Audio audio) =>
        audio.Plus(Samples.Noise(audio.FrameCount, audio.ChannelCount, rateHz: audio.RateHz).Scaled(0.0028));
}
