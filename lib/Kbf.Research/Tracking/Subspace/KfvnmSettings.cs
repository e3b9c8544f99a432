namespace Kbf.Research.Tracking;

/// <summary>
/// The settings that the forms of KFVNM share. Defaults are those of Liao, Zhang and Chan, Sec. V; the paper gives no starting values,
/// so those are ours, for data of unit noise power.
/// </summary>
public abstract record KfvnmSettings
{
    private const int LongestHistory = 100_000;

    private protected KfvnmSettings()
    {
    }

    /// <summary>L_L in (15), the fewest measurements in an update.</summary>
    [Setting("shortest-window", "L_L, the fewest measurements in an update")]
    public int ShortestWindow { get; init => field = Require.Between(value, 1, LongestHistory); } = 1;

    /// <summary>L_U in (15), the most measurements in an update.</summary>
    [Setting("longest-window", "L_U, the most measurements in an update")]
    public int LongestWindow { get; init => field = Require.Between(value, 1, LongestHistory); } = 50;

    /// <summary>λz in (13), the forgetting factor of the smoothed state.</summary>
    [Setting("state-forgetting", "λz, the forgetting factor of the smoothed state")]
    public double StateForgetting { get; init => field = Require.Between(value, 0, 1); } = 0.99;

    /// <summary>Ts in (15), the recent steps over which Ḡ is averaged.</summary>
    [Setting("variation-window", "Ts, the recent steps in the mean variation")]
    public int VariationWindow { get; init => field = Require.Between(value, 1, LongestHistory); } = 100;

    /// <summary>The first steps, over which the reference Ḡ₀ is averaged; in the paper also Ts.</summary>
    [Setting("reference-steps", "the first steps, which set the reference variation")]
    public int ReferenceSteps { get; init => field = Require.AtLeast(value, 1); } = 100;

    /// <summary>λw in (26); 1 keeps Q fixed.</summary>
    [Setting("q-forgetting", "λw, the forgetting factor of Q; 1 keeps Q fixed")]
    public double ProcessNoiseForgetting { get; init => field = Require.Between(value, 0, 1); } = 0.99;

    /// <summary>Nw in (26), the recent updates from which Q is estimated.</summary>
    [Setting("q-window", "Nw, the recent updates in the estimate of Q")]
    public int ProcessNoiseWindow { get; init => field = Require.Between(value, 1, LongestHistory); } = 5;

    /// <summary>λδ in (27); 1 keeps R fixed.</summary>
    [Setting("r-forgetting", "λδ, the forgetting factor of R; 1 keeps R fixed")]
    public double MeasurementNoiseForgetting { get; init => field = Require.Between(value, 0, 1); } = 0.99;

    /// <summary>Nδ in (27), the recent residuals from which R is estimated.</summary>
    [Setting("r-window", "Nδ, the recent residuals in the estimate of R")]
    public int MeasurementNoiseWindow { get; init => field = Require.Between(value, 1, LongestHistory); } = 5;

    /// <summary>P(0) is this times I. Our choice.</summary>
    [Setting("initial-variance", "P at the start is this times I")]
    public double InitialVariance { get; init => field = Require.NonNegative(value); } = 0.01;

    /// <summary>Q(0) is this times I. Our choice.</summary>
    [Setting("q0", "Q at the start is this times I")]
    public double InitialProcessNoise { get; init => field = Require.NonNegative(value); } = 1e-4;

    /// <summary>R(0) is this times I. Our choice.</summary>
    [Setting("r0", "R at the start, relative to the noise power")]
    public double InitialMeasurementNoise { get; init => field = Require.Positive(value); } = 1;

    /// <summary>The least value on Q's diagonal. The paper has none, so its Q collapses in long quiet spells; 1e-4 prevents that.</summary>
    [Setting("q-floor", "the least value on Q's diagonal; 1e-4 prevents its collapse")]
    public double ProcessNoiseFloor { get; init => field = Require.NonNegative(value); }
}
