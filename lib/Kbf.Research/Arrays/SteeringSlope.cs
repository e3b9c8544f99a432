namespace Kbf.Research.Arrays;

/// <summary>How a steering vector changes with the main angle: from broadside for a line, otherwise the azimuth.</summary>
internal static class SteeringSlope
{
    /// <summary>∂a/∂θ per radian, given the steering vector a of that direction.</summary>
    public static void Slope(this NarrowbandArray array, Direction direction, ReadOnlySpan<Complex> steering, Span<Complex> slope)
    {
        var turn = direction.IsBroadside
            ? Math.Cos(direction.Broadside.Radians) * array.Geometry.Axis
            : new Point3(0, 0, 1).Cross(direction.Unit);
        var wave = 2 * Math.PI * array.WavesPerMetre * turn;
        for (var m = 0; m < slope.Length; m++)
            slope[m] = new Complex(0, array.Geometry.Positions[m].Dot(wave)) * steering[m];
    }

    public static Vector<Complex> Slope(this NarrowbandArray array, Direction direction)
    {
        var slope = new Complex[array.Count];
        array.Slope(direction, array.Steering(direction).AsArray(), slope);
        return Vector<Complex>.Build.Dense(slope);
    }
}
