using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// A yardstick for any simulated scene: the weights of the highest SINR, from the true covariances at each snapshot,
/// faults and motion included. They pass the desired source at its own power.
/// </summary>
public sealed record OptimumBeamformer : IAlgorithm
{
    /// <inheritdoc/>
    public string Name { get; init; } = "Optimum";

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => data.Setup with { Revealed = data.Truth ?? data.Setup.Revealed };

    /// <inheritdoc/>
    public IFilter Start(Setup setup) => setup.Revealed is { SignalCovarianceAt: not null, InterferenceCovarianceAt: not null } truth
        ? new Filter(Name, setup, truth)
        : throw new InvalidInputException($"{Name} needs the true covariances, so it runs only on a simulated scene with a source.");

    private sealed class Filter(string name, Setup setup, Truth truth) : IFilter
    {
        private readonly Complex[] snapshot = new Complex[setup.Array.Count];
        private (Matrix<Complex>? Signal, Matrix<Complex>? Interference) solvedFor;
        private Complex[] weights = [];
        private int step, solvedAt;

        public ReadOnlySpan<Complex> Weights => solvedAt == step ? weights : Solve();

        public Complex? Output => step == 0 ? null : Blas.Dot(Weights, snapshot);

        public void Step(ReadOnlySpan<Complex> snapshots)
        {
            Require.That(snapshots.Length == snapshot.Length,
                $"{name} takes {snapshot.Length} values in a step, but got {snapshots.Length}.");
            snapshots.CopyTo(snapshot);
            step++;
        }

        private Complex[] Solve()
        {
            Matrix<Complex> signal = truth.SignalCovarianceAt!(step), interference = truth.InterferenceCovarianceAt!(step);
            if (!ReferenceEquals(signal, solvedFor.Signal) || !ReferenceEquals(interference, solvedFor.Interference))
            {
                var power = truth.Powers is [var first, ..] ? first : signal.Trace().Real / signal.RowCount;
                Require.That(power > 0 && signal.Trace().Real > 0,
                    $"{name}: the desired source is silent, so no weights are best. Give it some power.");
                var centre = truth.DirectionsAt?.Invoke(step) is [var direction, ..] ? setup.Array.Steering(direction) : signal.Column(0);
                var problem = new CaponProblem(interference, new SignalModel(signal.Map(value => value / power), centre));
                weights = problem.Solve(problem.LeastLoading);
            }
            (solvedFor, solvedAt) = ((signal, interference), step);
            return weights;
        }
    }
}
