using Kbf.Research.Arrays;

namespace Kbf.Research.Tests.Arrays;

public class ArrayTests
{
    [Fact]
    public void A_half_wavelength_line_steers_by_the_convention()
    {
        var expected = Enumerable.Range(0, 5).Select(m => Complex.FromPolarCoordinates(1, Math.PI * m * 0.5));
        Close.To(expected, NarrowbandArray.Line(5).Steering(Direction.FromBroadside(30)));
        Close.To(expected, ArrayGeometry.Line(5, 0.1715).AtFrequency(1000).Steering(Direction.FromAzimuth(60)));
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(-1, 0, 0)]
    [InlineData(0, 1, 0)]
    [InlineData(0, 0, 1)]
    [InlineData(0.6, -0.8, 0)]
    public void Positive_is_towards_the_last_channel_however_the_line_lies(double x, double y, double z)
    {
        var line = new ArrayGeometry(Enumerable.Range(0, 4).Select(m => 0.5 * m * new Point3(x, y, z)));
        var direction = Direction.FromBroadside(25);
        Close.To(NarrowbandArray.Line(4).Steering(direction), NarrowbandArray.InWavelengths(line).Steering(direction));
        Assert.Equal(25, line.DirectionOf(line.Centre + 3 * line.UnitVector(direction)).Degrees, 9);
    }

    [Fact]
    public void A_circle_steers_by_azimuth_and_elevation()
    {
        var expected = Enumerable.Range(0, 6).Select(m => Complex.FromPolarCoordinates(
            1, 2 * Math.PI * 2000 / 343 * 0.05 * double.CosPi(20 / 180.0) * double.CosPi((100 - 60 * m) / 180.0)));
        Close.To(expected, ArrayGeometry.Circle(6, 0.05).AtFrequency(2000).Steering(Direction.FromAzimuth(100, 20)));
    }

    [Fact]
    public void Uniform_weights_give_the_Dirichlet_pattern()
    {
        var array = NarrowbandArray.Line(8);
        var weights = array.Steering(Direction.FromBroadside(0)) / 8;
        foreach (var u in new[] { 0.1, 0.3, -0.77 })
            Close.To(Math.Abs(double.SinPi(4 * u) / (8 * double.SinPi(u / 2))), Gain(u), 1e-12);

        double Gain(double u) => array.Response(weights, Direction.FromSine(u)).Magnitude;
    }

    [Fact]
    public void A_source_behind_a_line_is_refused_with_its_equivalent() =>
        Assert.Matches("front from back.* 60°", BadInput.Message(() => Direction.FromBroadside(120)));

    [Fact]
    public void Broadside_is_refused_for_a_circle() =>
        Assert.Throws<InvalidInputException>(() => ArrayGeometry.Circle(4, 1).UnitVector(Direction.FromBroadside(0)));

    [Fact]
    public void Angles_wrap()
    {
        Assert.Equal(350, Direction.FromAzimuth(-10).Degrees);
        Assert.Equal(0, Direction.FromAzimuth(-1e-20).Degrees);
        Assert.Equal(20, Direction.FromAzimuth(350).AngleTo(Direction.FromAzimuth(10)).Degrees, 10);
        Assert.Equal(85, Direction.FromBroadside(85).Turned(Angle.FromDegrees(10)).Degrees, 10);
    }

    [Fact]
    public void No_angle_is_printed_as_minus_0_or_as_an_azimuth_of_360()
    {
        Assert.Equal("0°", Angle.FromDegrees(-1e-9).ToString());
        Assert.All([-360, -1e-9, 359.999], turn => Assert.Equal("azimuth 0°, elevation 0°", Direction.FromAzimuth(turn).ToString()));
    }

    [Fact]
    public void No_directions_and_no_speed_are_refused()
    {
        Assert.Throws<InvalidInputException>(() => NarrowbandArray.Line(4).SteeringMatrix([]));
        Assert.Throws<InvalidInputException>(() => ArrayGeometry.Line(4, 0.1).AliasingFrequencyHz(0));
    }

    [Fact]
    public void A_geometry_knows_its_shape()
    {
        var line = ArrayGeometry.Line(5, 0.08);
        Assert.Equal(2143.75, line.AliasingFrequencyHz(), 6);
        Assert.Equal(0.08, line.UniformSpacing.Value, 12);
        Assert.Null(line.Select([1, 2, 4]).UniformSpacing);
        Assert.True(ArrayGeometry.Circle(5, 1) is { IsLine: false, IsPlanar: true });
        Assert.False(new ArrayGeometry([new(0, 0), new(1, 0), new(0, 1), new(0, 0, 1)]).IsPlanar);
    }
}
