using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>
/// Beyond the paper: several <see cref="VelocityFilter"/>s from sluggish to agile, weighted by how well each has lately predicted the data.
/// </summary>
[Listed("velocity-bank", "Velocity filters from sluggish to agile, weighted by their recent fit", Told.SourceCount | Told.NoisePower)]
public sealed record VelocityBank : GatedTracker, IAlgorithm<VelocityStep>
{
    private const int MostFilters = 32;

    /// <inheritdoc/>
    public string Name { get; init; } = "Velocity bank";

    /// <summary>Each filter's <see cref="VelocityFilter.ProcessVariance"/>.</summary>
    [Setting("process-variances", "one process variance for each filter, separated by commas")]
    public IReadOnlyList<double> ProcessVariances
    {
        get;
        init
        {
            Require.Between(value.Count, 1, MostFilters, "The number of filters");
            field = [.. value.Select(VelocityModel.CheckVariance)];
        }
    } = [1e-9, 1e-7, 5e-6, 1e-4];

    /// <summary>The share of each filter's score that is kept at each step.</summary>
    [Setting("score-forgetting", "the forgetting factor of the filters' scores")]
    public double ScoreForgetting { get; init => field = Require.Between(value, 0, 0.9999); } = 0.8;

    /// <summary>Whether to average the filters' subspaces by their weights; otherwise the best one is reported alone.</summary>
    [Setting("blend", "average the filters by weight instead of taking the best")]
    public bool Blends { get; init; } = true;

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => SubspaceSetup.Complete(data);

    /// <inheritdoc/>
    public IFilter<VelocityStep> Start(Setup setup) =>
        new VelocityBankFilter(Name, setup, [.. ProcessVariances], Gate, ScoreForgetting, Blends);
}
