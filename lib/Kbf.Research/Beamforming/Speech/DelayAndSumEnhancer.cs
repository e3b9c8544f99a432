using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>The mean of the microphones, lined up on the talker; for several talkers, the mean of their beams. It has no nulls.</summary>
public sealed record DelayAndSumEnhancer() : Enhancer("Delay and sum")
{
    internal override bool CanFollow => true;

    private protected override IEnumerable<Complex[]> Spectra(EnhancerRun run) => Bands.Filter(run, (first, count) =>
    {
        var (waves, n, talkers) = (new PlaneWaves(run, first, count), run.ChannelCount, run.Setup.Toward.Count);
        var weights = Enumerable.Range(0, count).Select(_ => new Complex[n]).ToArray();
        return Bands.Weighting(n, frame =>
        {
            if (!waves.TurnTo(frame))
                return weights;
            for (var bin = 0; bin < count; bin++)
            {
                Array.Clear(weights[bin]);
                for (var k = 0; k < talkers; k++)
                    Blas.AddScaled(weights[bin], 1.0 / (n * talkers), waves.At(bin)[(k * n)..]);
            }
            return weights;
        });
    });
}
