using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Experiments;

/// <summary>One algorithm on one scene. Trial t has the data of trial t of <see cref="MonteCarlo"/> with the same seed.</summary>
internal sealed class SweepCase(string label, Scene scene, IAlgorithm algorithm, SweepSpec spec)
{
    public string Label => label;

    /// <summary>Some trials. A failure ends the batch and is kept as its result, so that one bad corner does not cost the grid.</summary>
    public SweepBatch Run(int batch, int firstTrial, int count, CancellationToken cancellation)
    {
        // A copy, so that what the scene remembers for drawing goes away with the batch.
        var own = scene with { };
        var values = new double?[count][];
        for (var t = 0; t < count; t++)
        {
            try
            {
                values[t] = Measure(own.Draw(spec.Seed, firstTrial + t), cancellation);
            }
            catch (Exception error) when (error is InvalidInputException or FilterFailedException)
            {
                (error as FilterFailedException)?.Trial = null;
                return new(batch, [], $"Trial {firstTrial + t}: {error.Message}");
            }
        }
        return new(batch, [.. values.SelectMany(trial => trial)], null);
    }

    /// <summary>Why the first trial cannot be run or measured; null if it can, even if the filter then diverges.</summary>
    public string? Refusal(CancellationToken cancellation)
    {
        try
        {
            Measure(scene.Draw(spec.Seed), cancellation);
            return null;
        }
        catch (Exception error) when (error is InvalidInputException or FilterFailedException)
        {
            return (error as InvalidInputException)?.Message;
        }
    }

    private double?[] Measure(Dataset data, CancellationToken cancellation)
    {
        var metrics = spec.Metrics.Select(metric => metric.PerTrial(data.Snapshots.Count));
        var results = MonteCarlo.RunAll(new Drawn(data), [algorithm], metrics, trials: 1, spec.Seed, new() { Cancellation = cancellation });
        return [.. results.Zip(spec.Metrics, double? (curves, metric) =>
            curves.All[0].Y is [var only] ? Require.Finite(only.Value, metric.Label) : null)];
    }

    private sealed class Drawn(Dataset data) : IScene
    {
        public Dataset Draw(SeededRandom random) => data;
    }
}
