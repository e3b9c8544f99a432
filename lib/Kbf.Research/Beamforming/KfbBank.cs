using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>The KFB or the APA in every frequency bin. Fill <see cref="Snapshots"/>, step, and read the bank's outputs.</summary>
internal sealed class KfbBank
{
    private readonly string name;
    private readonly Propagation propagation;
    private readonly BankMeasurement[] measurements;

    /// <summary>One filter for each bin's constraints. Bins may differ in how many they have.</summary>
    public KfbBank(ConstrainedKalman settings, IReadOnlyList<LinearConstraints> constraints, KalmanBank? filters = null)
    {
        (name, propagation) = (settings.Name, settings.Propagation);
        Filters = filters ?? KalmanBank.Create(constraints.Count, constraints[0].Vectors.RowCount, settings.StartingVariance);
        measurements =
        [
            new(Filters, settings.OutputVariance),
            .. Enumerable.Range(0, constraints.Max(bin => bin.Count))
                .Select(_ => new BankMeasurement(Filters, settings.ConstraintVariance)),
        ];
        for (var bin = 0; bin < constraints.Count; bin++)
        {
            for (var k = 0; k < constraints[bin].Count; k++)
                Constrain(bin, k, constraints[bin].Vectors.Column(k).AsArray(), constraints[bin].Responses[k]);
        }
    }

    /// <summary>All the state that carries over from frame to frame.</summary>
    public KalmanBank Filters { get; set; }

    public LaneBuffer Snapshots => measurements[0].Vectors;

    /// <summary>Moves one bin's constraint, counted from 0. A zero vector switches it off.</summary>
    public void Constrain(int bin, int constraint, ReadOnlySpan<Complex> vector, double response)
    {
        measurements[constraint + 1].Vectors.Set(bin, vector);
        measurements[constraint + 1].Targets.All[bin] = response;
    }

    /// <summary>Algorithm 1. The step's number is only for an error.</summary>
    public void Step(int step) => Check(Filters.Step(propagation, measurements, Snapshots), step);

    /// <summary>The first half of <see cref="Step"/>, for a caller that looks at the prior.</summary>
    public void Predict() => Filters.Step(propagation, [], null);

    /// <summary>The second half of <see cref="Step"/>.</summary>
    public void Update(int step) => Check(Filters.Step(null, measurements, Snapshots), step);

    private void Check(bool valid, int step)
    {
        if (!valid)
        {
            throw new FilterFailedException(name, step, "P is no longer finite and positive semi-definite",
                "Raise the output variance to the order of the data's power, or raise the constraint variance.");
        }
    }
}
