using Kbf.Research.Arrays;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;
using Kbf.Research.Tests.Locating;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Tracking;

public class RecordingTrackTests
{
    [Theory]
    [InlineData("line")]
    [InlineData("circle")]
    public void A_talker_who_crosses_60_degrees_beside_an_interferer_is_a_track_and_keeps_a_column(string name)
    {
        var array = Talkers.Array(name);
        Func<double, Direction>[] courses = [seconds => Direction.FromAzimuth(130 - 6 * seconds), _ => Direction.FromAzimuth(45)];
        var sound = Talkers.Image(Talkers.Voice('a', 10), array, courses[0], 0.3)
            .Plus(Talkers.Image(Talkers.Voice('b', 10), array, courses[1], 0.3).Scaled(0.7)).Noisy();
        TalkerTracker[] trackers = [new(), new() { Toward = [Direction.FromAzimuth(140)] }, new() { Algorithm = CovarianceEkf.Velocity }];
        foreach (var tracker in trackers)
        {
            var tracks = tracker.Track(sound.Open(), array);
            var walker = tracker.Toward.Count > 0 || tracks.At(0)[0].Azimuth.Degrees > 90 ? 0 : 1;
            Assert.Equal(2, tracks.SourceCount);
            Assert.InRange(Error(tracks, walker, courses[0]), 0, 5);

            // Echoes pull a source at 45° on a small line several degrees towards broadside, so bias and wander are told apart.
            var mean = Direction.FromAzimuth(tracks.Points.Average(point => point.Directions[1 - walker].Azimuth.Degrees));
            Assert.InRange(mean.Degrees - 45, -2, array.IsLine ? 8 : 2);
            Assert.InRange(Error(tracks, 1 - walker, _ => mean), 0, 5);
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData("robust-kfvnm")]
    [InlineData("covariance-ekf")]
    public void A_talker_coasts_through_silence_and_is_taken_up_again(string? algorithm)
    {
        var (array, voice) = (Talkers.Array("line"), Talkers.Voice('b', 8));
        Array.Clear(voice.Channel(1), 3 * 16000, 2 * 16000);
        static Direction Course(double seconds) => Direction.FromBroadside(3 * seconds - 10);
        var tracks = new TalkerTracker { Algorithm = algorithm is null ? null : AlgorithmCatalog.Find(algorithm).Defaults }
            .Track(Talkers.Image(voice, array, Course, 0).Noisy().Open(), array);
        Assert.All(tracks.Points.Where(point => point.Time is > 3.2 and < 4.9), point => Assert.True(Assert.Single(point.IsCoasting)));
        Assert.InRange(Error(tracks, 0, Course), 0, algorithm is null ? 1 : 5);
    }

    [Fact]
    public void A_talker_who_moves_while_silent_is_found_again()
    {
        var (array, voice) = (Talkers.Array("circle"), Talkers.Voice('a', 8));
        Array.Clear(voice.Channel(1), 3 * 16000, 2 * 16000);
        var sound = Talkers.Image(voice, array, seconds => Direction.FromAzimuth(seconds < 4 ? 20 : 200), 0).Noisy();
        var tracks = new TalkerTracker { SourceCount = 1 }.Track(sound.Open(), array);
        Assert.Equal([20, 200], new[] { 2.5, 7.5 }.Select(time => tracks.At(time)[0].Degrees), (a, b) => Math.Abs(a - b) < 2);
    }

    [Theory]
    [InlineData("ula:8:0.5w", null, 0.1)]
    [InlineData("ula:8:0.5w", null, 5)]
    [InlineData("ula:8:0.5w", "robust-past", 0.1)]
    [InlineData("ula:8:0.5w", "music", 0.1)]
    [InlineData("uca:8:0.6w", null, 0.1)]
    public void Narrowband_sources_are_followed_and_held_while_there_is_only_noise(string description, string? algorithm, double noise)
    {
        var (array, random) = (NarrowbandArray.InWavelengths(ArrayDescription.Parse(description, new()).Geometry), new SeededRandom(1));
        static bool IsSilent(double t) => t is <= 256 or (> 2560 and <= 3584);
        Direction Course(double t, int k) => Direction.FromAzimuth(k == 0 ? 130 - 25 * Math.Min(t, 2560) / 2560 : 60);
        var rows = Enumerable.Range(1, 5000).Select(t => Enumerable.Range(0, IsSilent(t) ? 0 : 2)
            .Select(k => random.ComplexGaussian() * array.Steering(Course(t, k)))
            .Aggregate(Vector<Complex>.Build.Dense(8, _ => random.ComplexGaussian(noise)), (sum, wave) => sum + wave));
        using var folder = new TemporaryFolder();
        Npy.Write(folder["x.npy"], Matrix<Complex>.Build.DenseOfRowVectors(rows.ToArray()));

        var tracks = new SourceTracker { Algorithm = algorithm is null ? null : AlgorithmCatalog.Find(algorithm).Defaults }
            .Track(NarrowbandRecording.Open(folder["x.npy"], new() { Array = description }));
        Assert.Equal(2, tracks.SourceCount);
        Assert.DoesNotContain(tracks.Points.Where(point => point.IsCoasting.Contains(false)).Select(point => point.Time), IsSilent);
        foreach (var k in new[] { 0, 1 })
            Assert.InRange(Math.Min(Error(tracks, 0, t => Course(t, k)), Error(tracks, 1, t => Course(t, k))), 0, noise < 1 ? 1.5 : 5);
        Assert.Equal(tracks.Points.Count, tracks.ToDataFrame()["snapshot"].Length);
    }

    [Fact]
    public void A_finder_of_the_users_own_tracks_as_the_librarys_does()
    {
        using var folder = new TemporaryFolder();
        var recording = Crossing(folder);
        var own = new SourceTracker { Algorithm = new BlockFinder(new RootMusic()) }.Track(recording);
        Assert.Equal(20, own.At(1000)[0].Degrees, 2.0);
    }

    [Fact]
    public void A_tracker_whose_number_of_directions_changes_is_refused()
    {
        using var folder = new TemporaryFolder();
        var fickle = Algorithm.Define("Fickle", _ => new int[1], (_, steps, _) =>
            new { Directions = Enumerable.Repeat(Direction.FromBroadside(0), ++steps[0] < 500 ? 1 : 2).ToArray() });
        var error = Assert.Throws<InvalidInputException>(() => new SourceTracker { Algorithm = fickle }.Track(Crossing(folder)));
        Assert.Contains("from 1 to 2 directions", error.Message);
    }

    /// <summary>One source from −20° to 20° in 1000 snapshots.</summary>
    private static NarrowbandRecording Crossing(TemporaryFolder folder)
    {
        var path = Trajectory.Through((1, Direction.FromBroadside(-20)), (1000, Direction.FromBroadside(20)));
        Npy.Write(folder["x.npy"], new Scene { Sources = [new(path, 10)], SnapshotCount = 1000 }.Draw(seed: 1).Snapshots.ToMatrix());
        return NarrowbandRecording.Open(folder["x.npy"], new());
    }

    /// <summary>The root mean square error of the azimuth, which for a line is 90° less the angle from broadside.</summary>
    private static double Error(Tracks tracks, int source, Func<double, Direction> truth) => Math.Sqrt(tracks.Points.Average(point =>
        Math.Pow(Math.IEEERemainder(point.Directions[source].Azimuth.Degrees - truth(point.Time).Azimuth.Degrees, 360), 2)));
}
