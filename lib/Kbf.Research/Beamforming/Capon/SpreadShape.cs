using Kbf.Research.Arrays;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>The standard shapes of a scattered source's angular density.</summary>
public enum SpreadShape
{
    /// <summary>See <see cref="AngularDensity.Gaussian"/>.</summary>
    Gaussian,

    /// <summary>See <see cref="AngularDensity.Uniform"/>.</summary>
    Uniform,

    /// <summary>See <see cref="AngularDensity.Laplacian"/>.</summary>
    Laplacian,
}

internal static class SpreadShapes
{
    public static AngularDensity WithDeviation(this SpreadShape shape, double degrees) => shape switch
    {
        SpreadShape.Gaussian => AngularDensity.Gaussian(Angle.FromDegrees(degrees)),
        SpreadShape.Uniform => AngularDensity.Uniform(Angle.FromDegrees(degrees)),
        SpreadShape.Laplacian => AngularDensity.Laplacian(Angle.FromDegrees(degrees)),
        _ => throw new InvalidInputException($"There is no shape {shape}: choose Gaussian, Uniform or Laplacian."),
    };
}
