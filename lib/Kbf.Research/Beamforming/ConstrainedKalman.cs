using Kbf.Research.Filtering;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Beamforming;

/// <summary>What Cherkassky and Gannot's two recursive beamformers share: the model (4), (7) and (8).</summary>
public abstract record ConstrainedKalman : IAlgorithm<KfbStep>, IConstrainedBeamformer
{
    private protected ConstrainedKalman(string name) => Name = name;

    /// <inheritdoc/>
    public string Name { get; init; }

    /// <summary>γ in (4), by which the weights shrink at each step.</summary>
    [Setting("gamma", "γ, the forgetting factor")]
    public double Gamma { get; init => field = Require.Between(value, 0, 1); } = 0.9;

    /// <summary>σr² in (8), in the data's units of power.</summary>
    [Setting("output-variance", "σr², in the data's units of power")]
    public double OutputVariance { get; init => field = Require.Positive(value); } = 1;

    /// <summary>σc² in (8), for every constraint.</summary>
    [Setting("constraint-variance", "σc², how loosely the constraints hold")]
    public double ConstraintVariance { get; init => field = Require.Positive(value); } = 1e-9;

    /// <summary>Constraints from measured transfer functions; by default plane waves from the setup's directions.</summary>
    public LinearConstraints? Constraints { get; init; }

    internal abstract Propagation Propagation { get; }

    internal abstract double StartingVariance { get; }

    /// <inheritdoc/>
    public IFilter<KfbStep> Start(Setup setup) => new KfbFilter(this, LinearConstraints.For(setup, Constraints));

    /// <inheritdoc/>
    public BinwiseResult RunBins(Spectrogram input, IReadOnlyList<LinearConstraints> constraints)
    {
        BinwiseResult.Check(input, constraints);
        int bins = constraints.Count, frames = input.FrameCount;
        Complex[] output = new Complex[bins * frames], priorOutput = new Complex[bins * frames];
        var weights = new Vector<Complex>[bins];
        foreach (var (first, count) in Bands.Of(bins))
        {
            var bank = new KfbBank(this, [.. constraints.Skip(first).Take(count)]);
            Snapshots[] band = [.. input.Bins.Skip(first).Take(count)];
            for (var frame = 0; frame < frames; frame++)
            {
                for (var bin = 0; bin < count; bin++)
                    bank.Snapshots.Set(bin, band[bin].Rows(frame, 1));
                bank.Filters.Apply(bank.Snapshots);
                bank.Filters.Outputs.GetElement(0, priorOutput.AsSpan(frame * bins + first, count));
                bank.Step(frame + 1);
                bank.Filters.Outputs.GetElement(0, output.AsSpan(frame * bins + first, count));
            }
            for (var bin = 0; bin < count; bin++)
                bank.Filters.Weights.Get(bin, (weights[first + bin] = Vector<Complex>.Build.Dense(bank.Filters.SensorCount)).AsArray());
        }
        return new(input, weights, Matrix<Complex>.Build.Dense(bins, frames, output),
            Matrix<Complex>.Build.Dense(bins, frames, priorOutput));
    }
}
