using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>The recursion behind <see cref="BayesianBank"/>.</summary>
internal sealed class BayesianBankFilter : FilterBase<BayesianBankStep>
{
    private const string ScaleCure = "Scale the data so that its power is nearer to 1.";

    private readonly Complex memory;
    private readonly CandidateSet candidates;
    private readonly SectorGrid grid;
    private readonly CandidateBeams beams;
    private readonly Complex[] interference, factor, root, outputs, innovations;
    private readonly double[] predictionErrors, gains, logLikelihoods;

    [FilterState]
    private readonly SpectrumFit spectrum;

    [FilterState]
    private readonly CandidatePosterior posterior;

    [FilterState]
    private readonly Complex[] estimates;

    [FilterState]
    private readonly double[] estimateErrors;

    private double signalPower;
    private bool isAimed;

    public BayesianBankFilter(BayesianBank settings, CandidateSet candidates)
        : base(settings.Name, candidates.Array.Count)
    {
        int n = SensorCount, count = candidates.Count;
        (memory, this.candidates, grid) = (settings.Memory, candidates, new(candidates, settings.Guard, settings.GridDensity));
        (beams, spectrum, posterior) = (new(candidates), new(n, grid.Count), new(candidates.Prior));
        (interference, factor, root) = (new Complex[n * n], new Complex[n * n], new Complex[n * n]);
        (outputs, innovations, estimates) = (new Complex[count], new Complex[count], new Complex[count]);
        (predictionErrors, gains, logLikelihoods, estimateErrors) =
            (new double[count], new double[count], new double[count], new double[count]);
    }

    public override ReadOnlySpan<Complex> Weights => StepNumber == 0 ? default : beams.Mixture(root, Posterior);

    public override Complex? Output => StepNumber == 0 ? null : posterior.Mean(estimates);

    public override ReadOnlySpan<double> Posterior => posterior.Probabilities;

    protected override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        if (spectrum.Add(snapshots, grid) || !isAimed)
            Aim();
        beams.Apply(outputs, root, snapshots);
        var persistence = memory.SquaredMagnitude();
        for (var i = 0; i < outputs.Length; i++)
        {
            var beamNoise = beams.Powers[i];
            predictionErrors[i] = StepNumber == 1 ? signalPower : persistence * estimateErrors[i] + (1 - persistence) * signalPower;
            var variance = predictionErrors[i] + beamNoise;
            innovations[i] = outputs[i] - memory * estimates[i];

            // Against the hypothesis of no signal, which is the same for every candidate.
            logLikelihoods[i] = outputs[i].SquaredMagnitude() / beamNoise - innovations[i].SquaredMagnitude() / variance
                - Math.Log(variance / beamNoise);
            gains[i] = predictionErrors[i] / variance;
            estimates[i] = memory * estimates[i] + gains[i] * innovations[i];
            estimateErrors[i] = gains[i] * beamNoise;
        }
        if (!posterior.TryUpdate(logLikelihoods))
            throw Failed("the likelihoods overflow", ScaleCure);
    }

    protected override BayesianBankStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        Advance(snapshots);
        return new(
            snapshots.ToVector(), candidates.Directions, signalPower, spectrum.NoisePower, Dense.ToMatrix(interference, SensorCount),
            beams.Weights(root), Dense.ToVector(outputs), beams.Powers.ToVector(), Dense.ToVector(predictionErrors),
            Dense.ToVector(innovations), Dense.ToVector(logLikelihoods), Posterior.ToVector(), Dense.ToVector(gains),
            Dense.ToVector(estimates), Weights.ToVector(), posterior.Mean(estimates));
    }

    private void Aim()
    {
        signalPower = spectrum.SignalPower(grid);
        spectrum.Covariance(interference, grid, withSector: false);
        interference.CopyTo(factor, 0);

        // Until something is heard the beams are delay-and-sum.
        if (spectrum.NoisePower == 0)
            Blas.SetIdentity(root, SensorCount);
        else if (!InverseRoot.TryFind(root, factor, SensorCount))
            throw Failed("the fitted covariance cannot be inverted", ScaleCure);
        beams.Aim(root);
        isAimed = true;
    }
}
