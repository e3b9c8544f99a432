using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Beamforming;

/// <summary>The closed-form linearly constrained minimum power beamformer, Cherkassky and Gannot's (3).</summary>
[Listed("lcmp", "Closed-form linearly constrained minimum power beamformer", Told.Toward | Told.Nulls)]
public sealed record Lcmp : IAlgorithm<ClosedFormStep>, IConstrainedBeamformer
{
    // Eigenvalues this far below the largest are rounding.
    private const double Rounding = 1e-14;

    /// <inheritdoc/>
    public string Name { get; init; } = "LCMP";

    /// <summary>Added to the covariance's diagonal, in the data's units of power. The paper has none.</summary>
    [Setting("loading", "added to the covariance's diagonal, in the data's units of power")]
    public double Loading { get; init => field = Require.NonNegative(value); }

    /// <summary>Constraints from measured transfer functions; by default plane waves from the setup's directions.</summary>
    public LinearConstraints? Constraints { get; init; }

    bool IAlgorithm.IsClosedForm => true;

    /// <inheritdoc/>
    public IFilter<ClosedFormStep> Start(Setup setup)
    {
        var constraints = LinearConstraints.For(setup, Constraints);
        return new ClosedFormFilter(Name, setup.Array.Count, covariance => Solve(covariance, constraints));
    }

    /// <inheritdoc/>
    public BinwiseResult RunBins(Spectrogram input, IReadOnlyList<LinearConstraints> constraints)
    {
        BinwiseResult.Check(input, constraints);
        return new(input, [.. input.Bins.Select((bin, k) => Solve(bin.Covariance(), constraints[k]))]);
    }

    /// <summary>w = Φ⁻¹H (HᴴΦ⁻¹H)⁻¹ g for a covariance Φ, which is loaded first.</summary>
    public Vector<Complex> Solve(Matrix<Complex> covariance, LinearConstraints constraints)
    {
        var (values, vectors) = Hermitian.Eigen(covariance);
        Require.That(constraints.Vectors.RowCount == values.Count,
            $"The constraint vectors have {constraints.Vectors.RowCount} elements, but the covariance has {values.Count} rows.");
        values += Loading;
        var rank = values.Count(value => value > Rounding * values[^1]);
        Require.That(rank == values.Count,
            $"{Name}: the covariance of {values.Count} sensors has rank {rank}. Use more snapshots, or add loading (--set loading=POWER).");

        // With v = Φ^½ w this is the shortest v that meets the constraints, which QR finds without squaring their condition.
        var whitening = vectors.MapIndexed((_, k, value) => value * Math.Sqrt(values[^1] / values[k]));
        var qr = whitening.ConjugateTransposeThisAndMultiply(constraints.Vectors).QR();
        var responses = Vector<Complex>.Build.Dense(constraints.Count, k => constraints.Responses[k]);
        var weights = whitening * (qr.Q * qr.R.ConjugateTranspose().Solve(responses));
        Require.That(Blas.IndexOfNonFinite(weights.AsArray()) < 0, $"{Name}: the constraints are not independent.");
        return weights;
    }
}
