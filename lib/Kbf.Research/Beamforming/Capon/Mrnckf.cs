using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Hu and Lee's multirank norm-constrained Kalman filter, which treats the two constraints of (12) as measurements with little noise.
/// Its three forms are <see cref="MrnckfFoe"/>, <see cref="MrnckfSoe"/> and <see cref="MrnckfUkf"/>.
/// </summary>
public abstract record Mrnckf : MultirankBeamformer, IAlgorithm<MrnckfStep>
{
    private protected Mrnckf(string name)
        : base(name)
    {
    }

    /// <summary>γ of (23): how far ‖w‖² is to exceed the matched filter's.</summary>
    [Setting("norm-margin", "γ, the squared norm beyond the matched filter's")]
    public double NormMargin { get; init => field = NormConstraint.Margin(value); } = NormConstraint.PapersMargin;

    /// <summary>κ of (60): a constraint's variance as a share of the output power.</summary>
    [Setting("constraint-softness", "κ, the variance of a constraint over the output power")]
    public double ConstraintSoftness { get; init => field = Require.Between(value, 1e-10, 1); } = 1e-5;

    /// <summary>α of (61).</summary>
    [Setting("forgetting", "α, the forgetting factor of the estimated output power")]
    public double Forgetting { get; init => field = PenaltySettings.CheckedForgetting(value); } = 0.9;

    /// <summary>σ₀² of (29); above 0 the weights can follow a changing scene.</summary>
    [Setting("process-variance", "σ₀², the variance of the weights' random walk in one step")]
    public double ProcessVariance { get; init => field = Require.Between(value, 0, 1); }

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => CaponSetup.WithNoisePower(data);

    /// <inheritdoc/>
    public abstract IFilter<MrnckfStep> Start(Setup setup);
}

/// <summary>The first-order extended form, (38) to (43) without π and Λ.</summary>
[Listed("mrnckf-foe", "Multirank norm-constrained Kalman filter, first-order extended (Hu and Lee)", Told.Toward | Told.NoisePower)]
public sealed record MrnckfFoe() : Mrnckf("MRNCKF-FOE")
{
    /// <inheritdoc/>
    public override IFilter<MrnckfStep> Start(Setup setup) => new ExtendedMrnckfFilter(this, setup, secondOrder: false);
}

/// <summary>The second-order extended form, (38) to (45).</summary>
[Listed("mrnckf-soe", "Multirank norm-constrained Kalman filter, second-order extended (Hu and Lee)", Told.Toward | Told.NoisePower)]
public sealed record MrnckfSoe() : Mrnckf("MRNCKF-SOE")
{
    /// <inheritdoc/>
    public override IFilter<MrnckfStep> Start(Setup setup) => new ExtendedMrnckfFilter(this, setup, secondOrder: true);
}

/// <summary>The unscented form, (46) to (56).</summary>
[Listed("mrnckf-ukf", "Multirank norm-constrained Kalman filter, unscented (Hu and Lee)", Told.Toward | Told.NoisePower)]
public sealed record MrnckfUkf() : Mrnckf("MRNCKF-U")
{
    /// <summary>The square root in (46), which the paper leaves open; its Sec. VI speaks of eigenvectors.</summary>
    [Setting("root", "square root of P that places the sigma points")]
    public SigmaRoot Root { get; init; } = SigmaRoot.Eigen;

    /// <inheritdoc/>
    public override IFilter<MrnckfStep> Start(Setup setup) => new UnscentedMrnckfFilter(this, setup);
}
