using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>PAST, with or without a gate, and OPAST, which shares its recursion for P.</summary>
internal sealed class PastFilter : SubspaceFilter<PastStep>
{
    // P starts at I, and data with noise keeps it far below that. Silence makes it grow as 1 / βᵗ.
    private const double LargestVariance = 1e6;

    private readonly double forgetting;
    private readonly ImpulseGate? gate;
    private readonly bool orthonormal;
    private readonly Projection projection;
    private readonly Complex[] weighted, correction, work;

    [FilterState]
    private readonly Complex[] subspace, covariance;

    [FilterState]
    private readonly RobustScale? scale;

    // The gain is this times P⁻y.
    private double gainFactor;

    public PastFilter(string name, Setup setup, double forgetting, ImpulseGate? gate = null, bool orthonormal = false)
        : base(name, setup)
    {
        (this.forgetting, this.gate, this.orthonormal) = (forgetting, gate, orthonormal);
        projection = new(SensorCount, Rank);
        (weighted, correction, work) = (new Complex[Rank], new Complex[SensorCount], new Complex[Rank * Rank]);
        (subspace, covariance) = (new Complex[SensorCount * Rank], new Complex[Rank * Rank]);
        scale = gate is null ? null : new(gate.MedianLength);
        Projection.SetStart(subspace, SensorCount);
        Blas.SetIdentity(covariance, Rank);
    }

    public override ReadOnlySpan<Complex> Subspace => subspace;

    public static double CheckForgetting(double value) => Require.Between(value, 0.01, 1, "The forgetting factor");

    public override PastStep Read(StepTape.Reader tape)
    {
        Matrix<Complex> priorSubspace = tape.Matrix(SensorCount, Rank), prior = tape.Matrix(Rank, Rank);
        Vector<Complex> snapshot = tape.Vector(SensorCount), y = tape.Vector(Rank), e = tape.Vector(SensorCount), gain = tape.Vector(Rank);
        Matrix<Complex> posterior = tape.Matrix(Rank, Rank), basis = tape.Matrix(SensorCount, Rank);
        var (energy, variance, threshold, factor) = tape.FourReals();
        return new(snapshot, priorSubspace, y, e, energy, gate is null ? null : variance, gate is null ? null : threshold, factor > 0,
            prior, gain, posterior, basis, DirectionsOf(basis));
    }

    protected override bool TryTrack()
    {
        projection.Split(Snapshot, subspace);
        if (!double.IsFinite(projection.Energy))
            return false;
        Blas.Scale(covariance, 1 / forgetting, covariance);
        gainFactor = 0;
        if (Accepts(projection.Energy, scale, gate))
        {
            Blas.Multiply(weighted, covariance, projection.Coordinates);
            gainFactor = 1 / (1 + Blas.Dot(projection.Coordinates, weighted).Real);
            if (!(gainFactor > 0))
                return false;

            // P must stay exactly Hermitian, or its rounding grows as 1 / βᵗ.
            Blas.AddOuterProducts(covariance, -gainFactor, weighted, Rank);
            Blas.AddOuterProduct(subspace, gainFactor, orthonormal ? OrthonormalCorrection() : projection.Residual, weighted);
        }
        return TryStopWindUp();
    }

    protected override void AdvanceOnto(StepTape tape, ReadOnlySpan<Complex> snapshots)
    {
        tape.Put(subspace);
        Blas.Scale(tape.Reserve(covariance.Length), 1 / forgetting, covariance);
        Advance(snapshots);
        tape.Put(Snapshot);
        projection.PutOn(tape);
        Blas.Scale(tape.Reserve(Rank), gainFactor, weighted);
        tape.Put(covariance);
        tape.Put(subspace);
        tape.Put(projection.Energy, scale?.Variance ?? 0, scale?.Threshold ?? 0, gainFactor);
    }

    // What takes the place of e so that W + egᴴ comes out orthonormal. The root's form has no 0 / 0 for a zero gain.
    private Complex[] OrthonormalCorrection()
    {
        var root = Math.Sqrt(1 + projection.Energy * gainFactor * gainFactor * Blas.SquaredNorm(weighted));
        Blas.Multiply(correction, subspace, weighted);
        Blas.Scale(correction, -projection.Energy * gainFactor / (root * (1 + root)), correction);
        Blas.AddScaled(correction, 1 / root, projection.Residual);
        return correction;
    }

    // P ← (P⁻¹ + I)⁻¹ takes a direction that has had no data back to its start, and hardly touches the others.
    private bool TryStopWindUp()
    {
        if (Blas.SquaredNorm(covariance) < LargestVariance * LargestVariance)
            return true;
        covariance.CopyTo(work.AsSpan());
        Blas.AddToDiagonal(work, Rank, 1);
        var solved = GeneralMatrix.TrySolve(work, covariance, Rank);
        Blas.MirrorLower(covariance, Rank);
        return solved;
    }
}
