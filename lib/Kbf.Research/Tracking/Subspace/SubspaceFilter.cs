using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Locating;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tracking;

/// <summary>What the subspace trackers share: data scaled to unit noise power, and directions by ESPRIT when they are read.</summary>
internal abstract class SubspaceFilter<TStep>(string name, Setup setup) : TapedFilter<TStep>(name, setup.Array.Count), ISubspaceFilter
    where TStep : class
{
    private readonly double scale = 1 / Math.Sqrt(setup.NoisePower ?? 1);
    private readonly Complex[] snapshot = new Complex[setup.Array.Count];
    private readonly (EspritSolver? Solver, string? Obstacle) esprit = SubspaceSetup.Esprit(setup);

    public int Rank { get; } = SubspaceSetup.Rank(setup);

    public abstract ReadOnlySpan<Complex> Subspace { get; }

    public sealed override ReadOnlySpan<Direction> Directions =>
        (esprit.Solver ?? throw new InvalidInputException(esprit.Obstacle!)).Solve(Subspace);

    /// <summary>x of the step under way, scaled to unit noise power.</summary>
    protected ReadOnlySpan<Complex> Snapshot => snapshot;

    /// <summary>Whether <see cref="Snapshot"/> is all zero: a gap in the data, from which no tracker or gate may learn.</summary>
    protected bool IsGap => snapshot[0] == Complex.Zero && Blas.SquaredNorm(snapshot) == 0;

    /// <summary>The directions for a step record; null where there are none.</summary>
    protected Direction[]? DirectionsOf(Matrix<Complex> subspace) =>
        esprit.Solver is { } solver && solver.Solve(subspace.AsColumnMajorArray()) is { IsEmpty: false } found ? found.ToArray() : null;

    /// <summary>The verdict on <see cref="Snapshot"/>, whose error has this energy.</summary>
    protected bool Accepts(double errorEnergy, RobustScale? robustScale, ImpulseGate? gate) =>
        !IsGap && (robustScale is null || robustScale.Accepts(errorEnergy, gate!));

    protected sealed override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        Blas.Scale(snapshot, scale, snapshots);
        if (!TryTrack())
        {
            throw Failed("its subspace or covariance is lost to rounding",
                "Check the noise power against the data's scale; if the data has strong impulses, use a robust tracker.");
        }
    }

    /// <summary>Takes in <see cref="Snapshot"/>; false if the filter has diverged.</summary>
    protected abstract bool TryTrack();
}
