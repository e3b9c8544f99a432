using Kbf.Research.Arrays;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>The directions in which a <see cref="Reconstruction"/> looks for interference, and those for the source.</summary>
internal sealed class ReconstructionGrid
{
    // A degree, and less for an array so long that its main lobe would get fewer than about 25 points.
    private const double DegreeWavelengths = 4.5, LeastStepDeg = 0.02;
    private const int MostCandidatesPerSide = 20;

    private readonly Complex[] steering;
    private readonly int sensorCount;

    public ReconstructionGrid(Reconstruction settings, Setup setup)
    {
        var (array, geometry) = (setup.Array, setup.Array.Geometry);
        var look = geometry.AsSeen(CaponSetup.Look(setup, settings.Name));

        var step = Math.Clamp(DegreeWavelengths / (geometry.Aperture * array.WavesPerMetre), LeastStepDeg, 1);
        Direction[] scan = [.. array.Scan(step).Select(d => d.IsBroadside ? d : Direction.FromAzimuth(d.Degrees, look.Elevation.Degrees))];
        Degrees = Array.ConvertAll(scan, direction => direction.Degrees);
        IsOutside = Array.ConvertAll(scan, direction => direction.AngleTo(look).Degrees > settings.SectorDeg + 1e-9);
        (steering, sensorCount) = (new Complex[scan.Length * array.Count], array.Count);
        for (var g = 0; g < scan.Length; g++)
            array.Steering(scan[g], steering.AsSpan(g * sensorCount, sensorCount));

        var perSide = Math.Min((int)Math.Ceiling(settings.SearchDeg / step - 1e-9), MostCandidatesPerSide);
        Candidates = [.. Enumerable.Range(-perSide, 2 * perSide + 1)
            .Select(i => look.Turned(Angle.FromDegrees(i * settings.SearchDeg / Math.Max(perSide, 1))))];
        Models = [.. Candidates.Select(centre => settings.Model(array, centre))];
    }

    public double[] Degrees { get; }

    public bool[] IsOutside { get; }

    public IReadOnlyList<Direction> Candidates { get; }

    public SignalModel[] Models { get; }

    public ReadOnlySpan<Complex> Steering(int index) => steering.AsSpan(index * sensorCount, sensorCount);
}
