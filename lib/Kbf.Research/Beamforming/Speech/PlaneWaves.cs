using Kbf.Research.Arrays;

namespace Kbf.Research.Beamforming;

/// <summary>A setup's steering vectors over a band of bins, relative to the first microphone and kept up with any motion.</summary>
internal sealed class PlaneWaves
{
    private readonly EnhancerRun run;
    private readonly int firstBin;
    private readonly Direction[] directions;
    private readonly Complex[] vectors;

    public PlaneWaves(EnhancerRun run, int firstBin, int binCount)
    {
        (this.run, this.firstBin, BinCount) = (run, firstBin, binCount);
        directions = [.. run.Setup.Toward, .. run.Setup.Nulls];
        vectors = new Complex[binCount * directions.Length * run.ChannelCount];
        for (var k = 0; k < directions.Length; k++)
            Fill(k);
    }

    public int BinCount { get; }

    /// <summary>Each bin's vectors in turn.</summary>
    public ReadOnlySpan<Complex> All => vectors;

    /// <summary>The vectors of one of the band's bins, one after another: the talkers', then the nulls'.</summary>
    public ReadOnlySpan<Complex> At(int bin) =>
        vectors.AsSpan(bin * directions.Length * run.ChannelCount, directions.Length * run.ChannelCount);

    /// <summary>Turns to where the sources are at a frame. True at the first frame, and whenever a vector has changed.</summary>
    public bool TurnTo(long frame)
    {
        var changed = frame == 0;
        for (var k = 0; k < run.Setup.Courses?.Count; k++)
        {
            var direction = run.Setup.Courses[k](run.Seconds(frame));
            if (direction == directions[k])
                continue;
            (directions[k], changed) = (direction, true);
            Fill(k);
        }
        return changed;
    }

    private void Fill(int k)
    {
        var (geometry, n) = (run.Setup.Geometry, run.ChannelCount);
        var wave = 2 * Math.PI * run.BinWidthHz / run.Setup.SpeedMetresPerSecond * geometry.UnitVector(directions[k]);
        for (var m = 0; m < n; m++)
        {
            var phase = (geometry.Positions[m] - geometry.Positions[0]).Dot(wave);
            Complex value = Complex.FromPolarCoordinates(1, firstBin * phase), step = Complex.FromPolarCoordinates(1, phase);
            for (var bin = 0; bin < BinCount; bin++, value *= step)
                vectors[(bin * directions.Length + k) * n + m] = value;
        }
    }
}
