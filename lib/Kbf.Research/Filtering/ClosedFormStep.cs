namespace Kbf.Research.Filtering;

/// <summary>A closed-form beamformer after some snapshots.</summary>
/// <param name="Snapshot">x, the latest snapshot.</param>
/// <param name="SampleCovariance">The mean of xxᴴ so far, in the data's units.</param>
/// <param name="Weights">w for that covariance; null while it determines none.</param>
/// <param name="Output">y = wᴴx.</param>
public sealed record ClosedFormStep(
    [property: Equation(@"\mathbf x_k")] Vector<Complex> Snapshot,
    [property: Equation(@"\hat{\mathbf\Phi} = \tfrac1k \sum_{i \le k} \mathbf x_i \mathbf x_i^H")] Matrix<Complex> SampleCovariance,
    [property: Equation(@"\mathbf w(\hat{\mathbf\Phi})")] Vector<Complex>? Weights,
    [property: Equation(@"y = \mathbf w^H \mathbf x_k")] Complex? Output);
