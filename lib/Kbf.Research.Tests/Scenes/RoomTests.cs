using Kbf.Research.Arrays;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Scenes;

public class RoomTests
{
    private static readonly ArrayGeometry Microphones = ArrayGeometry.Line(6, 0.05).Moved(new(2.875, 2, 1.4));
    private static readonly ArrayGeometry First = Microphones.Select([1]);
    private static readonly Point3[] Sources = [new(2, 3.5, 1.5), new(4.5, 3.2, 1.6), new(3.3, 4, 1.2)];

    [Fact]
    public void T60_and_reflection_follow_from_each_other()
    {
        Assert.Equal(0.7851087, new Room { T60Seconds = 0.3 }.Reflection, 1e-7);
        Assert.Equal(0.3, new Room { Reflection = 0.7851087 }.T60Seconds, 1e-6);
    }

    [Fact]
    public void The_direct_path_arrives_between_samples_with_the_spherical_gain()
    {
        var response = new Room { Reflection = 0 }.ImpulseResponse(Sources[0], First).Channel(1);
        Assert.Equal(1 / (4 * Math.PI * (Sources[0] - First.Positions[0]).Length), response.Sum(), 1e-6);
        Assert.Equal(81.14, response.Select((tap, n) => n * tap).Sum() / response.Sum(), 0.005);
        Close.To(response[..95], new Room().ImpulseResponse(Sources[0], First).Channel(1)[..95], 1e-6);
    }

    [Theory]
    [InlineData(true, 0.2985)]
    [InlineData(false, 0.364)]
    public void The_measured_T60_is_the_known_one(bool highPass, double expected)
    {
        var room = new Room { Reflection = 0.7851087, HighPass = highPass };
        var measured = Sources.SelectMany(source => Room.MeasureT60Seconds(room.ImpulseResponse(source, Microphones))).ToArray();
        Assert.Equal(expected, measured.Average(), 0.005);
    }

    [Fact]
    public void The_response_is_the_sum_over_the_images()
    {
        var room = new Room { Reflection = 0.3, HighPass = false };
        var (source, microphone, wavenumber) = (Sources[1], First.Positions[0], 2 * Math.PI * 1500 / 343);
        IEnumerable<(double Offset, int Walls)> Axis(double start, double to, double side) =>
            from n in Enumerable.Range(-6, 13)
            from q in Enumerable.Range(0, 2)
            select ((1 - 2 * q) * start + 2 * n * side - to, Math.Abs(n - q) + Math.Abs(n));
        var paths = from x in Axis(source.X, microphone.X, 6)
                    from y in Axis(source.Y, microphone.Y, 5)
                    from z in Axis(source.Z, microphone.Z, 3)
                    let distance = new Point3(x.Offset, y.Offset, z.Offset).Length
                    select Complex.FromPolarCoordinates(Math.Pow(0.3, x.Walls + y.Walls + z.Walls) / (4 * Math.PI * distance),
                        -wavenumber * distance);
        var taps = room.ImpulseResponse(source, First).Channel(1)
            .Select((tap, n) => Complex.FromPolarCoordinates(tap, -2 * Math.PI * 1500 * n / 16000));
        Close.To(paths.Aggregate(Complex.Add), taps.Aggregate(Complex.Add), 1e-3);
    }

    [Fact]
    public void An_image_is_the_sound_through_the_response()
    {
        var (room, sound) = (new Room(), Samples.Noise(3000));
        var expected = sound.Convolved(room.ImpulseResponse(Sources[0], Microphones)).WithLength(3000);
        Close.To(expected.Channel(4), room.Image(sound, Sources[0], Microphones).Channel(4));
    }

    [Fact]
    public void A_moving_tone_has_its_Doppler_shift_and_no_clicks()
    {
        static double Distance(double seconds) => 0.5 + 1.5 * Math.Clamp(seconds - 0.2, 0, 0.6);
        var heard = new Room { Reflection = 0 }
            .Image(Samples.Tone(500, 16000, 16000), t => First.Positions[0] + new Point3(0, Distance(t)), First);
        var expected = Enumerable.Range(0, 16000).Select(n =>
        {
            var sent = Enumerable.Range(0, 5).Aggregate(0.0, (guess, _) => n / 16000.0 - Distance(guess) / 343);
            return double.SinPi(1000 * sent) / (4 * Math.PI * Distance(sent));
        });
        Close.To(expected.ToArray()[200..^200], heard.Channel(1)[200..^200], 0.01);
    }

    [Fact]
    public void Impossible_rooms_are_refused_with_what_is_possible()
    {
        static string Refusal(Room room, Point3 source, ArrayGeometry microphones) =>
            BadInput.Message(() => room.Image(Samples.Noise(99), source, microphones));
        Assert.Contains("from 0.116 to 4.73 s", Refusal(new() { T60Seconds = 0.05 }, Sources[0], First));
        Assert.Contains("from 0.116 to 4.73 s", Refusal(new() { Reflection = 1 }, Sources[0], First));
        Assert.Contains("(7, 1, 1) m is outside the room", Refusal(new(), new(7, 1, 1), First));
        Assert.Contains("Microphone 3", Refusal(new(), Sources[0], ArrayGeometry.Circle(4, 0.1)));
        Assert.Contains("on microphone 1", Refusal(new(), First.Positions[0], First));
    }
}
