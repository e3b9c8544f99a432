using Kbf.Research.Numerics;

namespace Kbf.Research.Filtering;

/// <summary>A closed-form beamformer on the step contract: a step adds to the sample covariance, and reading the weights solves.</summary>
/// <param name="name">The algorithm's name.</param>
/// <param name="sensorCount">The number of sensors.</param>
/// <param name="solve">The weights for a sample covariance; throws <see cref="InvalidInputException"/> where there are none.</param>
internal sealed class ClosedFormFilter(string name, int sensorCount, Func<Matrix<Complex>, Vector<Complex>> solve)
    : FilterBase<ClosedFormStep>(name, sensorCount)
{
    [FilterState]
    private readonly Complex[] lowerSum = new Complex[sensorCount * sensorCount];

    [FilterState]
    private readonly Complex[] snapshot = new Complex[sensorCount];

    private Complex[]? weights;

    public override ReadOnlySpan<Complex> Weights => StepNumber == 0 ? default : weights ??= solve(SampleCovariance()).ToArray();

    public override Complex? Output => StepNumber == 0 ? null : Blas.Dot(Weights, snapshot);

    protected override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        var n = SensorCount;
        for (var j = 0; j < n; j++)
            Blas.AddScaled(lowerSum.AsSpan(j * n + j, n - j), Complex.Conjugate(snapshots[j]), snapshots[j..]);
        snapshots.CopyTo(snapshot);
        weights = null;
    }

    protected override ClosedFormStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
    {
        Advance(snapshots);
        try
        {
            return new(snapshots.ToVector(), SampleCovariance(), Weights.ToVector(), Output);
        }
        catch (InvalidInputException)
        {
            // The first snapshots often determine no weights; a run reports it if the last do not either.
            return new(snapshots.ToVector(), SampleCovariance(), null, null);
        }
    }

    private Matrix<Complex> SampleCovariance()
    {
        var mean = new Complex[lowerSum.Length];
        Blas.Scale(mean, 1.0 / StepNumber, lowerSum);
        Blas.MirrorLower(mean, SensorCount);
        return Matrix<Complex>.Build.Dense(SensorCount, SensorCount, mean);
    }
}
