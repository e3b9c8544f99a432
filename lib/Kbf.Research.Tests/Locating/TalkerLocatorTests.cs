using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Locating;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Locating;

public class TalkerLocatorTests
{
    [Theory]
    [InlineData("line", WidebandMethod.Histogram, 60, 0)]
    [InlineData("line", WidebandMethod.SrpPhat, 125, 0)]
    [InlineData("line", WidebandMethod.Music, 20, 0)]
    [InlineData("circle", WidebandMethod.Histogram, 359.5, 40)]
    [InlineData("circle", WidebandMethod.SrpPhat, 200, 30)]
    [InlineData("circle", WidebandMethod.Music, 100, 55)]
    [InlineData("wall", WidebandMethod.Histogram, 70, -20)]
    [InlineData("solid", WidebandMethod.Histogram, 250, -35)]
    public void A_talker_in_free_field_is_found_within_a_degree(string name, WidebandMethod method, double azimuth, double elevation)
    {
        var (array, truth) = (Talkers.Array(name), Direction.FromAzimuth(azimuth, elevation));
        var sound = Talkers.Image(Talkers.Voice('a', 1.5), array, _ => truth, 0).Noisy();
        var found = Assert.Single(new TalkerLocator { Method = method }.Locate(sound.Open(), array).Directions);
        Assert.Equal(array.IsLine, found.IsBroadside);
        Assert.InRange(found.AngleTo(truth).Degrees, 0, 1);
    }

    [Fact]
    public void Two_talkers_in_a_room_are_counted_and_ranked_alike_at_any_gain()
    {
        var array = Talkers.Array("circle");
        var sound = Talkers.Image(Talkers.Voice('a', 3), array, _ => Direction.FromAzimuth(40), 0.3).Scaled(0.5)
            .Plus(Talkers.Image(Talkers.Voice('b', 3), array, _ => Direction.FromAzimuth(110), 0.3)).Noisy();
        var found = new TalkerLocator().Locate(sound.Open(), array).Directions;
        Assert.Equal([110, 40], found.Select(direction => direction.Degrees), (a, b) => Math.Abs(a - b) < 3);
        foreach (var gain in new[] { 1e-9, 1e6 })
            Close.To(found.Select(d => d.Degrees),
                new TalkerLocator().Locate(sound.Scaled(gain).Open(), array).Directions.Select(d => d.Degrees), 1e-5);
    }

    [Fact]
    public void A_steady_tone_has_no_onsets_and_is_found_all_the_same()
    {
        var (array, tone) = (Talkers.Array("line"), new Audio(16000, [.. Enumerable.Range(0, 48000).Select(n => double.SinPi(n / 6.0))]));
        var sound = Talkers.Image(tone, array, _ => Direction.FromBroadside(-25), 0).Between(0.5, 2.5).Noisy();
        Assert.Equal(-25, Assert.Single(new TalkerLocator().Locate(sound.Open(), array).Directions).Degrees, 1.0);
    }

    [Fact]
    public void Silence_and_unrelated_noise_have_no_source()
    {
        var silence = new Audio(16000, [.. Enumerable.Range(0, 4).Select(_ => new double[48000])]);
        foreach (var sound in new[] { silence, silence.Noisy(), silence.Noisy().WithLength(1) })
        {
            var location = new TalkerLocator { SourceCount = 1 }.Locate(sound.Open(), Talkers.Array("line"));
            Assert.Empty(location.Directions);
            Assert.Contains("No sound", Assert.Single(location.Notes));
        }
    }

    [Theory]
    [InlineData(WidebandMethod.SrpPhat, -1.9, -38.9)]
    [InlineData(WidebandMethod.Music, -1.8, -41.4)]
    public void The_classical_spectra_agree_with_an_independent_estimate_on_a_real_recording(
        WidebandMethod method, double first, double second)
    {
        using var source = Wav.Open(Repository.RealData("ula5-speech/REC_y_SNR_25dB.wav"));
        var locator = new TalkerLocator { Method = method, SourceCount = 2, Band = new(300, 4000) };
        var found = locator.Locate(source, ArrayGeometry.Line(5, 0.08), 340).Directions;
        Assert.Equal([first, second], found.Select(direction => direction.Degrees), (a, b) => Math.Abs(a - b) < 0.3);
    }
}
