using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>
/// An extended Kalman filter for the sources' powers and directions, whose innovation is the error between each block's sample
/// covariance and a model of it. It is reconstructed from a damaged text. Powers in the settings are in units of the noise power.
/// On an array that is no line it tracks each azimuth and holds the elevation of the first guess.
/// </summary>
[Listed("covariance-ekf", "Powers and directions from the covariance error, with a white measurement noise added", Reads)]
public sealed record CovarianceEkf : IAlgorithm<CovarianceEkfStep>
{
    private const Told Reads = Told.Toward | Told.SourceCount | Told.NoisePower;

    /// <summary>The paper's future work: a filter for each source, side by side, each given the others' last outputs to subtract.</summary>
    [Listed("covariance-coupled", "One covariance-error filter for each source, each subtracting the others' outputs", Reads)]
    public static CovarianceEkf Coupled { get; } = new() { Name = "Coupled filters", IsCoupled = true };

    /// <summary>Beyond the paper: the whole matrix, a rate for each angle, and a fresh start for a power or a course that jumps.</summary>
    [Listed("covariance-velocity", "Beyond the paper: the whole covariance error, with a rate for each angle", Reads)]
    public static CovarianceEkf Velocity { get; } = new()
    {
        Name = "Covariance velocity",
        Weighting = CovarianceWeighting.Full,
        TracksRate = true,
        AngleDrift = Angle.FromDegrees(0),
        FollowsLevel = true,
        TurnThreshold = 3,
        MostIterations = 20,
    };

    /// <inheritdoc/>
    public string Name { get; init; } = "Covariance EKF";

    /// <summary>K, the snapshots in each sample covariance. Blocks do not overlap.</summary>
    [Setting("block", "K, snapshots in each covariance")]
    public int BlockLength { get; init => field = Require.AtLeast(value, 1); } = 500;

    /// <summary>What is measured, and how it is weighted.</summary>
    [Setting("weighting", "the measurement and its noise")]
    public CovarianceWeighting Weighting { get; init; } = CovarianceWeighting.White;

    /// <summary>Where the noise power comes from at each block.</summary>
    [Setting("noise", "the noise power at each block")]
    public CovarianceNoise Noise { get; init; } = CovarianceNoise.Fixed;

    /// <summary>The first guess of every source's power.</summary>
    [Setting("initial-power", "first guess of each power, over the noise power")]
    public double InitialPower { get; init => field = Require.Positive(value); } = 1;

    /// <summary>The standard deviation of that guess, and of the first noise power where it is tracked.</summary>
    [Setting("power-deviation", "deviation of that guess, over the noise power")]
    public double PowerDeviation { get; init => field = Require.Positive(value); } = 1;

    /// <summary>The standard deviation of a power's change from block to block.</summary>
    [Setting("power-drift", "deviation of a power's change per block, over the noise power")]
    public double PowerDrift { get; init => field = Require.NonNegative(value); } = 0.01;

    /// <summary>The standard deviation of the first guess of each angle.</summary>
    [Setting("angle-deviation", "deviation of each first angle, degrees")]
    public Angle AngleDeviation { get; init => field = Angle.FromDegrees(Require.Positive(value.Degrees)); } = Angle.FromDegrees(5);

    /// <summary>The standard deviation of an angle's change from block to block, beyond its rate.</summary>
    [Setting("angle-drift", "deviation of an angle's change per block, degrees")]
    public Angle AngleDrift { get; init => field = Angle.FromDegrees(Require.NonNegative(value.Degrees)); } = Angle.FromDegrees(0.5);

    /// <summary>Whether each angle's change per block is a state too. It starts at 0.</summary>
    [Setting("rate", "track each angle's rate too")]
    public bool TracksRate { get; init; }

    /// <summary>The standard deviation of each first rate, per block.</summary>
    [Setting("rate-deviation", "deviation of each first rate, degrees per block")]
    public Angle RateDeviation { get; init => field = Angle.FromDegrees(Require.Positive(value.Degrees)); } = Angle.FromDegrees(0.5);

    /// <summary>The standard deviation of a rate's change from block to block.</summary>
    [Setting("rate-drift", "deviation of a rate's change per block, degrees per block")]
    public Angle RateDrift { get; init => field = Angle.FromDegrees(Require.NonNegative(value.Degrees)); } = Angle.FromDegrees(0.006);

    /// <summary>Whether each source has a filter of its own, which takes the others' predictions as true.</summary>
    [Setting("coupled", "one filter for each source in place of a joint one")]
    public bool IsCoupled { get; init; }

    /// <summary>
    /// Whether a power that is far from the block's least-squares fit starts afresh from that fit.
    /// The powers' deviation and drift are then relative to each power that is above the noise.
    /// </summary>
    [Setting("follow-level", "restart a power that jumps, and make its deviations relative")]
    public bool FollowsLevel { get; init; }

    /// <summary>How many deviations an angle's corrections may lean one way before its variance is opened; null for never.</summary>
    [Setting("turn-threshold", "deviations of one-sided corrections that count as a turn; auto is never")]
    public double? TurnThreshold { get; init => field = value is { } threshold ? Require.Positive(threshold) : null; }

    /// <summary>How often a block may be linearised. It is done again only while an angle moves by over three of its deviations.</summary>
    [Setting("iterations", "most linearisations of one block")]
    public int MostIterations { get; init => field = Require.Between(value, 1, 100); } = 1;

    /// <summary>The setup with first guesses and a noise power: what was not told is estimated from the first block, with a note.</summary>
    public Setup Prepare(Dataset data) => CovarianceEkfStart.Complete(this, data);

    /// <inheritdoc/>
    public IFilter<CovarianceEkfStep> Start(Setup setup) => new CovarianceEkfFilter(
        this, setup.Array, CovarianceEkfStart.Guesses(Name, setup), setup.NoisePower ?? 1);
}
