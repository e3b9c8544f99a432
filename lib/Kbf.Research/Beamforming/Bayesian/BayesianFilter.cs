using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>The recursion behind <see cref="BayesianBeamformer"/> and <see cref="KalmanEstimator"/>.</summary>
internal sealed class BayesianFilter : TapedFilter<BayesianStep>
{
    private const string ScaleCure = "Give the noise power, or a loading that suits the data's scale.";

    private readonly GaussMarkovBeamformer settings;
    private readonly CandidateSet candidates;
    private readonly KnownStatistics? known;
    private readonly double loading;
    private readonly CandidateBeams beams;
    private readonly LargestEigenvalue eigenvalue;
    private readonly Complex[] difference, outputs, scratch;
    private readonly double[] logLikelihoods;

    // S, with SSᴴ the inverse of k times the loaded sample covariance, which spares (32) its factors of k.
    [FilterState]
    private readonly Complex[] root;

    // Σxxᴴ; empty unless the loading is held, which no rank-one update can do.
    [FilterState]
    private readonly Complex[] outerSum;

    [FilterState]
    private readonly Complex[] previousSnapshot;

    [FilterState]
    private readonly CandidatePosterior posterior;

    [FilterState]
    private Complex estimate;

    [FilterState]
    private double estimateError, largestEigenvalue = double.PositiveInfinity;

    private double drivingPower, noisePower, precision, sharpness, predictionError, gain;
    private Complex prediction, beamOutput;
    private CandidateBeams? recordedBeams;

    public BayesianFilter(GaussMarkovBeamformer settings, CandidateSet candidates, double loading)
        : base(settings.Name, candidates.Array.Count)
    {
        var n = SensorCount;
        (this.settings, this.candidates, this.loading) = (settings, candidates, loading);
        (beams, eigenvalue, posterior) = (new(candidates), new(n), new(candidates.Prior));
        (outputs, logLikelihoods) = (new Complex[candidates.Count], new double[candidates.Count]);
        (difference, previousSnapshot, scratch) = (new Complex[n], new Complex[n], new Complex[Math.Max(2, n) * n]);
        (root, outerSum) = (new Complex[n * n], new Complex[settings.HoldsLoading ? n * n : 0]);
        Blas.SetIdentity(root, n, 1 / Math.Sqrt(loading));
    }

    public BayesianFilter(GaussMarkovBeamformer settings, CandidateSet candidates, KnownStatistics known)
        : this(settings, candidates, loading: 1)
    {
        // Empty, so that a fork between known and estimated statistics is refused.
        (this.known, root) = (known, []);
        beams.Aim(known.InverseRoot);
    }

    public override ReadOnlySpan<Complex> Weights => StepNumber == 0 ? default : beams.Mixture(Root, Posterior);

    public override Complex? Output => StepNumber == 0 ? null : estimate;

    public override ReadOnlySpan<double> Posterior => posterior.Probabilities;

    private Complex[] Root => known?.InverseRoot ?? root;

    private double InverseScale => known is null ? StepNumber : 1;

    public override BayesianStep Read(StepTape.Reader tape)
    {
        var (n, count, aimed) = (SensorCount, candidates.Count, recordedBeams ??= new(candidates));
        var (driving, noise, beta, gamma) = tape.FourReals();
        var (prior, share, after, scale) = tape.FourReals();
        ReadOnlySpan<Complex> signal = tape.Values(3), usedRoot = tape.Values(n * n);
        var probabilities = tape.Reals(count);
        aimed.Aim(usedRoot);
        return new(
            tape.Vector(n), candidates.Directions, InverseRoot.Square(usedRoot, n, scale), aimed.Weights(usedRoot),
            aimed.Powers.ToVector() / scale, driving, noise, beta, gamma, tape.Vector(n), tape.Reals(count).ToVector(),
            probabilities.ToVector(), tape.Vector(count), aimed.Mixture(usedRoot, probabilities).ToVector(),
            signal[0], prior, signal[1] - signal[0], prior + 1 / beta, share, after, signal[2]);
    }

    protected override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        var memory = settings.Memory;
        var persistence = memory.SquaredMagnitude();
        var signalPower = known?.SignalPower ?? EstimateStatistics(snapshots);
        drivingPower = (1 - persistence) * signalPower;
        noisePower = known?.NoisePower ?? 1 / (StepNumber * largestEigenvalue);
        precision = known is not null && settings is KalmanEstimator ? 1 / beams.Powers[0] : SensorCount / noisePower; // (11), or N/σw²

        var drivingSnr = drivingPower * precision;
        sharpness = precision / (1 + persistence) * (drivingSnr / (1 + persistence + drivingSnr)); // (26)
        snapshots.CopyTo(difference);
        Blas.AddScaled(difference, -memory, previousSnapshot); // (23)
        snapshots.CopyTo(previousSnapshot);
        beams.Apply(outputs, Root, difference);
        for (var i = 0; i < outputs.Length; i++)
            logLikelihoods[i] = sharpness * outputs[i].SquaredMagnitude();
        if (!posterior.TryUpdate(logLikelihoods)) // (24)
            throw Failed("the likelihoods overflow", ScaleCure);

        beams.Apply(outputs, Root, snapshots);
        beamOutput = posterior.Mean(outputs); // (18)
        prediction = memory * estimate;
        predictionError = persistence * estimateError + drivingPower; // (12)
        estimateError = predictionError / (1 + precision * predictionError);
        gain = precision * estimateError;
        estimate = prediction + gain * (beamOutput - prediction); // (27)
        if (!Complex.IsFinite(estimate))
            throw Failed("its output is not finite", ScaleCure);
    }

    protected override void AdvanceOnto(StepTape tape, ReadOnlySpan<Complex> snapshots)
    {
        Advance(snapshots);
        tape.Put(drivingPower, noisePower, precision, sharpness);
        tape.Put(predictionError, gain, estimateError, InverseScale);
        tape.Put([prediction, beamOutput, estimate]);
        tape.Put(Root);
        tape.Put(Posterior);
        tape.Put(snapshots);
        tape.Put(difference);
        tape.Put(logLikelihoods);
        tape.Put(outputs);
    }

    // Returns the signal's power by (34), with the posterior from before this snapshot.
    private double EstimateStatistics(ReadOnlySpan<Complex> snapshot)
    {
        if (settings.HoldsLoading)
            InvertWithHeldLoading(snapshot);
        else
            InverseRoot.AddSnapshot(root, snapshot, scratch); // (32), (33)
        beams.Aim(root);

        // SSᴴ only shrinks, so the last eigenvalue is a close bound from above.
        largestEigenvalue = eigenvalue.OfSquare(root, largestEigenvalue);
        var power = 0.0;
        for (var i = 0; i < outputs.Length; i++)
            power += posterior.Probabilities[i] * beams.Powers[i];
        return power / StepNumber;
    }

    private void InvertWithHeldLoading(ReadOnlySpan<Complex> snapshot)
    {
        Blas.AddOuterProduct(outerSum, 1, snapshot, snapshot);
        outerSum.CopyTo(scratch, 0);
        Blas.AddToDiagonal(scratch, SensorCount, StepNumber * loading);
        if (!InverseRoot.TryFind(root, scratch, SensorCount))
            throw Failed("the loading is lost in the rounding of the covariance", ScaleCure);
    }
}
