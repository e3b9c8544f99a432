using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>What both forms of <see cref="Reconstruction"/> do with the inverse covariance: rebuild C, and find the source.</summary>
internal abstract class ReconstructionFilter : FilterBase<ReconstructionStep>
{
    /// <summary>The grid is dealt into this many interleaved parts, each with its own share of C.</summary>
    protected const int PartCount = 16;

    [FilterState]
    private readonly Complex[] snapshot, inverseCovariance, parts;

    [FilterState]
    private readonly double[] spectrum;

    private readonly ReconstructionGrid grid;
    private readonly Complex[] interference, factor, inverseInterference;
    private readonly double[] scores;
    private readonly double noiseAmplitude;
    private int best;

    protected ReconstructionFilter(Reconstruction settings, Setup setup)
        : base(settings.Name, setup.Array.Count)
    {
        var area = SensorCount * SensorCount;
        grid = new(settings, setup);
        noiseAmplitude = Math.Sqrt(CaponSetup.NoisePower(setup, settings.Name));
        (snapshot, inverseCovariance, parts) = (new Complex[SensorCount], new Complex[area], new Complex[PartCount * area]);
        (interference, factor, inverseInterference) = (new Complex[area], new Complex[area], new Complex[area]);
        (spectrum, scores) = (new double[grid.Degrees.Length], new double[grid.Models.Length]);
        Blas.SetIdentity(inverseCovariance, SensorCount);
    }

    public sealed override Complex? Output => StepNumber == 0 ? null : noiseAmplitude * Blas.Dot(Weights, snapshot);

    protected Span<Complex> InverseCovariance => inverseCovariance;

    protected ReadOnlySpan<Complex> Interference => interference;

    protected ReadOnlySpan<Complex> InverseInterference => inverseInterference;

    protected sealed override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        Blas.Scale(snapshot, 1 / noiseAmplitude, snapshots);
        Learn(snapshot);
    }

    protected sealed override ReconstructionStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        Advance(snapshots);

        // The closed form works everything out when its weights are read, so they come first.
        var weights = Weights.ToVector();
        return new(
            Dense.ToVector(snapshot), Dense.ToMatrix(inverseCovariance, SensorCount),
            Dense.ToVector(grid.Degrees), Dense.ToVector(spectrum),
            Interference.ToMatrix(SensorCount), grid.Candidates, Dense.ToVector(scores), [grid.Candidates[best]], weights, Output!.Value);
    }

    /// <summary>Takes in a snapshot in units of the noise.</summary>
    protected abstract void Learn(ReadOnlySpan<Complex> snapshot);

    /// <summary>Renews one part of the spectrum and its share of C, of which only the lower triangle is kept.</summary>
    protected void Rebuild(int part, double snapshotCount)
    {
        var n = SensorCount;
        var share = parts.AsSpan(part * n * n, n * n);
        share.Clear();
        for (var g = part; g < spectrum.Length; g += PartCount)
        {
            var steering = grid.Steering(g);
            spectrum[g] = 1 / (snapshotCount * Blas.QuadraticForm(inverseCovariance, steering));
            if (!(spectrum[g] > 0))
                throw LostPrecision();

            // With the factor M / G, white noise is rebuilt at its own power.
            var power = spectrum[g] * n / spectrum.Length;
            for (var j = 0; grid.IsOutside[g] && j < n; j++)
                Blas.AddScaled(share.Slice(j * n + j, n - j), power * Complex.Conjugate(steering[j]), steering[j..]);
        }
    }

    /// <summary>Sums and inverts C, and returns the model of the best candidate.</summary>
    protected SignalModel FindSource(double snapshotCount)
    {
        Blas.SetIdentity(interference, SensorCount);
        for (var part = 0; part < PartCount; part++)
            Blas.AddScaled(interference, 1, parts.AsSpan(part * interference.Length));
        Blas.MirrorLower(interference, SensorCount);
        interference.CopyTo(factor, 0);
        if (!Cholesky.TryFactor(factor, SensorCount))
            throw LostPrecision();
        Cholesky.Invert(inverseInterference, factor, SensorCount);

        // Without the numerator, a weak source would lose to the candidate that the interference leaks into most.
        best = 0;
        for (var c = 0; c < scores.Length; c++)
        {
            var model = grid.Models[c].Covariance;
            scores[c] = Blas.Dot(inverseInterference, model).Real / (snapshotCount * Blas.Dot(inverseCovariance, model).Real);
            best = scores[c] > scores[best] ? c : best;
        }
        return grid.Models[best];
    }

    protected FilterFailedException LostPrecision() =>
        Failed("the data is so far above the noise power that rounding spoils its covariance",
            "Give the true noise power, or a larger one.");
}

internal sealed class ClosedReconstructionFilter(CovarianceReconstruction settings, Setup setup) : ReconstructionFilter(settings, setup)
{
    [FilterState]
    private readonly Complex[] sum = new Complex[setup.Array.Count * setup.Array.Count];

    private Complex[]? weights;

    public override ReadOnlySpan<Complex> Weights => StepNumber == 0 ? default : weights ??= Solve();

    protected override void Learn(ReadOnlySpan<Complex> snapshot)
    {
        Blas.AddOuterProduct(sum, 1, snapshot, snapshot);
        weights = null;
    }

    private Complex[] Solve()
    {
        Complex[] loaded = [.. sum];
        Blas.AddToDiagonal(loaded, SensorCount, 1);
        if (!Cholesky.TryFactor(loaded, SensorCount))
            throw LostPrecision();
        Cholesky.Invert(InverseCovariance, loaded, SensorCount);
        for (var part = 0; part < PartCount; part++)
            Rebuild(part, StepNumber);
        var model = FindSource(StepNumber);
        var problem = new CaponProblem(Interference.ToMatrix(SensorCount), model);
        return problem.Solve(problem.LeastLoading);
    }
}

internal sealed class RecursiveReconstructionFilter(RecursiveReconstruction settings, Setup setup) : ReconstructionFilter(settings, setup)
{
    // Coprime to the number of parts, so that the first few steps already cover the grid evenly.
    private const int Stride = 7;

    [FilterState]
    private readonly Complex[] weights = settings.Model(setup).Matched.ToArray();

    private readonly Complex[] product = new Complex[setup.Array.Count];
    private readonly KalmanUpdate update = new(setup.Array.Count, 1);

    [FilterState]
    private double snapshotCount;

    public override ReadOnlySpan<Complex> Weights => weights;

    protected override void Learn(ReadOnlySpan<Complex> snapshot)
    {
        snapshotCount = LeastSquaresRecursion.Forget(InverseCovariance, SensorCount, settings.Forgetting) * snapshotCount + 1;
        if (!LeastSquaresRecursion.TryLearn(update, state: [], InverseCovariance, snapshot, error: 0))
            throw LostPrecision();
        Rebuild(StepNumber % PartCount * Stride % PartCount, snapshotCount);

        var model = FindSource(snapshotCount);
        Blas.Multiply(product, model.Covariance, weights);

        // Weights with a null on the new candidate give the power iteration nothing to start from.
        Blas.Multiply(weights, InverseInterference, Blas.SquaredNorm(product) > 1e-12 ? product : model.Matched);
        model.Normalise(weights);
        if (!double.IsFinite(Blas.SquaredNorm(weights)))
            throw LostPrecision();
    }
}
