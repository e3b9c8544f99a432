using Kbf.Research.Arrays;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Locating;

public class DirectionFinderTests
{
    private static readonly NarrowbandArray Line = NarrowbandArray.Line(8);

    public static TheoryData<string> All => ["bartlett", "capon", .. SubspaceNames];

    public static TheoryData<string> Subspace => [.. SubspaceNames];

    private static string[] SubspaceNames => ["music", "root-music", "esprit", "tls-esprit"];

    [Theory, MemberData(nameof(Subspace))]
    public void An_exact_covariance_gives_exact_directions_and_powers_at_any_spacing_level_and_noise(string name)
    {
        var random = new SeededRandom(1);
        for (var trial = 0; trial < 30; trial++)
        {
            var array = NarrowbandArray.Line(random.Between(5, 16), random.Uniform(0.3, 0.5)).RelativeToCentre();
            var truth = Broadside(random.Uniform(-70, -30), random.Uniform(-20, 20), random.Uniform(30, 70));
            var level = Math.Pow(10, random.Between(-100, 100));
            var found = Finder(name).Find(array, Exact(array, truth, noise: trial % 2) * level, 3);
            Assert.True(found.IsResolved);
            Close.To(truth.Select(d => d.Degrees), found.Directions.Select(d => d.Degrees), 1e-6);
            Close.To([10 * level, 10 * level, 10 * level], found.Powers, 1e-5);
        }
    }

    [Fact]
    public void A_noiseless_wave_from_broadside_is_found_on_a_large_array()
    {
        var array = NarrowbandArray.Line(64);
        Assert.Equal(0, Assert.Single(new Music().Find(array, Exact(array, Broadside(0), noise: 0), 1).Directions).Degrees, 1e-4);
    }

    [Fact]
    public void The_spectra_equal_their_definitions()
    {
        var covariance = SceneOf(10, -20, 15).Draw(1).Snapshots.Covariance();
        var noise = Hermitian.Eigen(covariance).Vectors.SubMatrix(0, 8, 0, 6);
        Check(new Bartlett(), a => Hermitian.QuadraticForm(covariance, a) / 64);
        Check(new Capon(), a => 1 / Hermitian.QuadraticForm(covariance.Inverse(), a));
        Check(new Music(), a => 8 / Hermitian.QuadraticForm(noise.ConjugateTransposeAndMultiply(noise), a));
        Assert.Equal(0, new Music().Spectrum(Line, covariance, 2).RelativeDb(Line.Scan()).Max());

        void Check(SpectralFinder finder, Func<Vector<Complex>, double> literal) =>
            Close.To(Line.Scan(5).Select(Line.Steering).Select(literal), Line.Scan(5).Select(finder.Spectrum(Line, covariance, 2).At));
    }

    [Theory, MemberData(nameof(All))]
    public void Merged_sources_are_reported_as_not_resolved_rather_than_given_a_far_angle(string name)
    {
        var draws = Enumerable.Range(1, 40).Select(trial => SceneOf(1, 10, 11).Draw(1, trial)).ToArray();
        Assert.InRange(draws.Select(Finder(name).Find).Count(found => found.IsResolved), 0, 1);

        // Without the number of snapshots, noise alone now and then looks like a weak source.
        var results = Array.ConvertAll(draws, data => Finder(name).Find(Line, data.Snapshots.Covariance(), 2));
        Assert.InRange(results.Count(found => !found.IsResolved && found.Notes.Count > 0), 25, 40);
        Assert.InRange(results.Count(found => found.Directions.Any(direction => Math.Abs(direction.Degrees - 10.5) > 15)), 0, 6);
    }

    [Theory, MemberData(nameof(All))]
    public void Separate_weak_sources_are_resolved(string name) =>
        Assert.Equal(1, MonteCarlo.Run(SceneOf(0.3, -20, 15), [Finder(name)], Metric.Resolved.AtEnd(), 50, 1).All[0].Last.Value);

    [Theory, MemberData(nameof(Subspace))]
    public void Smoothing_separates_coherent_sources(string name)
    {
        var wave = Line.SteeringMatrix(Broadside(-5, 7)) * Vector<Complex>.Build.Dense([1, new(0.3, 0.8)]);
        var covariance = Hermitian.Outer(wave, wave);
        Assert.Contains("rank 1", Finder(name).Find(Line, covariance, 2).Notes[0]);
        foreach (var finder in new[] { Finder(name) with { SubarraySize = 6 }, Finder(name) with { ForwardBackward = true } })
            Close.To([-5.0, 7], finder.Find(Line, covariance, 2).Directions.Select(d => d.Degrees), 1e-5);
    }

    [Theory]
    [InlineData("circle", 359.7, 33.3, 120.4, 88.9)]
    [InlineData("solid", 10.2, -50.5, 200.1, 5.5)]
    [InlineData("wall", 60.3, -20.2, 130.6, 40.1)]
    public void Music_finds_both_angles_off_the_grid(string shape, double azimuth, double elevation, double azimuth2, double elevation2)
    {
        var circle = ArrayGeometry.Circle(8, 0.6).Positions;
        var array = NarrowbandArray.InWavelengths(new(circle.Select((p, m) => shape switch
        {
            "solid" => p with { Z = 0.2 * (m % 3) },
            "wall" => new(p.X, 0, p.Y),
            _ => p,
        })));
        Direction[] truth = [Direction.FromAzimuth(azimuth, elevation), Direction.FromAzimuth(azimuth2, elevation2)];
        var found = new Music().Find(array, Exact(array, truth), 2);
        Assert.True(found.IsResolved);
        Assert.All(DirectionErrors.Match(found.Directions, truth), pair => Assert.InRange(pair.Error.Degrees, 0, 1e-4));
    }

    [Fact]
    public void A_long_low_array_on_a_wall_is_not_taken_for_a_level_one()
    {
        var strip = NarrowbandArray.InWavelengths(new(Enumerable.Range(0, 48).Select(m => 0.45 * new Point3(m / 2, 0, m % 2))));
        var truth = Direction.FromAzimuth(70, -25);
        Assert.InRange(Assert.Single(new Bartlett().Find(strip, Exact(strip, [truth]), 1).Directions).AngleTo(truth).Degrees, 0, 0.01);
    }

    [Fact]
    public void A_known_elevation_leaves_the_azimuth_to_search()
    {
        var array = NarrowbandArray.InWavelengths(ArrayGeometry.Circle(6, 0.4));
        var found = new Capon { Elevation = Angle.FromDegrees(20) }.Find(array, Exact(array, [Direction.FromAzimuth(359.97, 20)]), 1);
        Assert.Equal(359.97, found.Directions[0].Degrees, 1e-4);
    }

    [Theory, MemberData(nameof(All))]
    public void A_phase_step_beyond_endfire_gives_endfire(string name)
    {
        var wave = NarrowbandArray.Line(8, 0.41).Steering(Direction.FromBroadside(90));
        var found = Finder(name).Find(NarrowbandArray.Line(8, 0.4), Hermitian.Outer(wave, wave) + Exact(Line, []), 1);
        Assert.Equal(90, Assert.Single(found.Directions).Degrees, 0.01);
    }

    [Theory]
    [InlineData("capon")]
    [InlineData("music")]
    [InlineData("root-music")]
    [InlineData("esprit")]
    public void A_silent_channel_is_left_out_and_named(string name)
    {
        var found = Finder(name).Find((SceneOf(100, 0, 8) with { Faults = [SensorFault.Silent(3)] }).Draw(1));
        Assert.Contains("channel 3", Assert.Single(found.Notes));
        Close.To([0.0, 8], found.Directions.Select(d => d.Degrees), 0.03);
    }

    [Theory]
    [InlineData("music")]
    [InlineData("esprit")]
    public void A_silent_last_channel_still_sets_the_sign_of_the_angles(string name)
    {
        var array = NarrowbandArray.InWavelengths(ArrayGeometry.Line(5, 0.5).Select([2, 3, 4, 5, 1]));
        var found = Finder(name).Find(array, Silenced(Exact(array, Broadside(20)), 5), 1);
        Assert.Equal(20, Assert.Single(found.Directions).Degrees, 1e-4);
    }

    [Theory, MemberData(nameof(All))]
    public void One_live_channel_shows_no_direction(string name)
    {
        var found = Finder(name).Find(Line, Silenced(Exact(Line, Broadside(20)), 1, 2, 4, 5, 6, 7, 8), 1);
        Assert.Empty(found.Directions);
        Assert.Contains("Only channel 3", found.Notes[0]);
    }

    [Fact]
    public void A_plane_that_silence_turns_into_a_line_gives_no_angle_in_another_convention()
    {
        var triangle = NarrowbandArray.InWavelengths(ArrayGeometry.Circle(3, 0.25));
        var found = new SourceLocator().Locate(triangle, Silenced(Exact(triangle, [Direction.FromAzimuth(200)]), 2));
        Assert.Empty(found.Directions);
        Assert.Contains("lie on a line", found.Notes[^1]);
    }

    [Fact]
    public void Sparse_and_diagonal_covariances_count_as_dense_ones()
    {
        var sparse = Matrix<Complex>.Build.SparseOfMatrix(Exact(Line, Broadside(-20, 15)));
        Close.To([-20.0, 15], new Capon { ForwardBackward = true }.Find(Line, sparse, 2).Directions.Select(d => d.Degrees), 1e-3);
        Assert.Empty(new Music { SubarraySize = 5 }.Find(Line, Matrix<Complex>.Build.DiagonalIdentity(8), 1).Directions);
    }

    [Fact]
    public void Capon_loads_a_singular_covariance_and_says_so()
    {
        var found = new Capon().Find((SceneOf(1000, -20, 30) with { SnapshotCount = 4 }).Draw(1));
        Assert.Contains("rank 4 of 8", Assert.Single(found.Notes));
        Close.To([-20.0, 30], found.Directions.Select(d => d.Degrees), 0.03);
    }

    [Theory, MemberData(nameof(All))]
    public void Bad_input_gets_its_cause(string name)
    {
        var good = Exact(Line, Broadside(10));
        BadInput.Says("at most 7 sources", () => Finder(name).Find(Line, good, 8));
        BadInput.Says("has 5 sensors", () => Finder(name).Find(NarrowbandArray.Line(5), good, 1));
        BadInput.Says("not finite", () => Finder(name).Find(Line, good * double.NaN, 1));
        BadInput.Says("not Hermitian", () => Finder(name).Find(Line, good.UpperTriangle(), 1));
        BadInput.Says("negative eigenvalue", () => Finder(name).Find(Line, -good, 1));
        BadInput.Says("only 100", () => (Finder(name) with { BlockLength = 101 }).Run(SceneOf(1, 10).Draw(1)));
        Assert.Empty(Finder(name).Find(Line, good * 0, 1).Directions);
        Assert.Empty(Finder(name).Find(Line, Exact(Line, []), 1).Directions);
    }

    [Fact]
    public void Methods_that_need_a_regular_array_refuse_another()
    {
        var uneven = new Setup(NarrowbandArray.InWavelengths(new([new(0, 0), new(0.5, 0), new(1.5, 0)]))) { SourceCount = 1 };
        BadInput.Says("evenly spaced", () => new RootMusic().Start(uneven));
        BadInput.Says("evenly spaced", () => new Music { SubarraySize = 2 }.Start(uneven));
        BadInput.Says("symmetric", () => new Music { ForwardBackward = true }.Start(uneven));
        BadInput.Says("shift-invariant", () => new Esprit().Start(uneven));
    }

    [Fact]
    public void A_finder_runs_block_by_block_and_reports_what_it_assumed_and_left()
    {
        var drawn = (SceneOf(10, -20, 15) with { SnapshotCount = 250 }).Draw(1);
        var data = drawn.With(new(Line));
        var result = new BlockFinder(new RootMusic()) { BlockLength = 100 }.Run(data);
        var second = new RootMusic().Find(Line, data.Snapshots.Between(101, 200).Covariance(), 2);
        Close.To(second.Directions.Select(d => d.Degrees), result.DirectionsDeg.Row(1));
        Assert.Collection(result.Notes, note => Assert.Contains("MDL finds 2", note), note => Assert.Contains("last 50", note));
        Close.To(new RootMusic().Find(data).Directions.Select(d => d.Degrees), new RootMusic().Run(data).DirectionsDeg.ToRowMajorArray());
    }

    [Theory]
    [InlineData(0, 200)]
    [InlineData(3, 200)]
    [InlineData(2, 6)]
    public void Mdl_counts_sources_and_Aic_never_counts_fewer(int sources, int snapshots)
    {
        double[] degrees = [-40, 0, 35];
        var scene = SceneOf(30, degrees[..sources]) with { Array = NarrowbandArray.Line(24), SnapshotCount = snapshots };
        var covariances = Enumerable.Range(1, 20).Select(trial => scene.Draw(1, trial).Snapshots.Covariance()).ToArray();
        Assert.True(covariances.Count(covariance => SourceCounting.Mdl(covariance, snapshots) == sources) >= 19);
        Assert.All(covariances, covariance =>
            Assert.True(SourceCounting.Aic(covariance, snapshots) >= SourceCounting.Mdl(covariance, snapshots)));
    }

    [Fact]
    public void Counting_is_not_misled_by_silent_or_repeated_channels_or_the_lack_of_noise()
    {
        var rows = (SceneOf(10, -20, 15) with { Faults = [SensorFault.Silent(2)] }).Draw(1).Snapshots.ToMatrix();
        rows.SetColumn(7, rows.Column(6));
        Assert.Equal(2, SourceCounting.Mdl(new Research.Signals.Snapshots(rows).Covariance(), 100));
        Assert.Equal(5, SourceCounting.Mdl(Exact(Line, Broadside(-50, -20, 0, 25, 60), noise: 0), 100));
    }

    private static DirectionFinder Finder(string name) => (DirectionFinder)AlgorithmCatalog.Find(name).Defaults;

    private static Direction[] Broadside(params double[] degrees) => Array.ConvertAll(degrees, Direction.FromBroadside);

    private static Scene SceneOf(double power, params double[] degrees) =>
        new() { Array = Line, Sources = [.. Broadside(degrees).Select(direction => new Source(direction, power))], SnapshotCount = 100 };

    private static Matrix<Complex> Exact(NarrowbandArray array, Direction[] directions, double noise = 1) => directions
        .Select(array.Steering)
        .Aggregate(Matrix<Complex>.Build.DenseIdentity(array.Count) * noise, (sum, a) => sum + Hermitian.Outer(a, a) * 10);

    private static Matrix<Complex> Silenced(Matrix<Complex> covariance, params int[] channels) =>
        covariance.MapIndexed((i, j, value) => channels.Contains(i + 1) || channels.Contains(j + 1) ? Complex.Zero : value);
}
