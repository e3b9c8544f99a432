using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>The measurement's moments from 2M + 1 equally weighted sigma points, (46) to (52).</summary>
internal sealed class UnscentedMrnckfFilter(MrnckfUkf settings, Setup setup) : MrnckfFilter(settings, setup, settings.Model(setup))
{
    private readonly CovarianceRoot root = new(setup.Array.Count, settings.Root);
    private readonly Complex[] offsets = new Complex[setup.Array.Count * setup.Array.Count];
    private readonly Complex[] product = new Complex[setup.Array.Count];

    // Each image less the centre's, which keeps its digits when P is tiny.
    private readonly Complex[] changes = new Complex[MeasurementCount * (2 * setup.Array.Count + 1)];
    private readonly Complex[] centreImage = new Complex[MeasurementCount], meanChange = new Complex[MeasurementCount];

    private int PointCount => 2 * SensorCount + 1;

    protected override void PredictMeasurement(Span<Complex> innovation)
    {
        if (!root.TryFind(offsets, Covariance, Weights))
            throw Diverged();
        Blas.Scale(offsets, Math.Sqrt(SensorCount), offsets); // (46)
        centreImage[0] = Blas.Dot(Snapshot, Weights);
        centreImage[1] = Blas.QuadraticForm(SignalCovariance, Weights);
        centreImage[2] = Blas.SquaredNorm(Weights);

        // f is quadratic, so the points w + d and w − d share an odd and an even part. Only the odd part reaches (50),
        // and only the even part (49).
        Array.Clear(meanChange);
        Update.CrossCovariance.Clear();
        for (var j = 0; j < SensorCount; j++)
        {
            var offset = offsets.AsSpan(j * SensorCount, SensorCount);
            Blas.Multiply(product, SignalCovariance, offset);
            AddPair(j, 0, odd: Blas.Dot(Snapshot, offset), even: 0);
            AddPair(j, 1, odd: 2 * Blas.Dot(Weights, product).Real, even: Blas.Dot(offset, product).Real);
            AddPair(j, 2, odd: 2 * Blas.Dot(Weights, offset).Real, even: Blas.SquaredNorm(offset));
        }

        var spread = Update.InnovationCovariance; // (51)
        spread.Clear();
        Blas.AddOuterProducts(spread, 1.0 / PointCount, changes, MeasurementCount);
        Blas.AddOuterProducts(spread, -1, meanChange, MeasurementCount);
        innovation[0] = -centreImage[0]; // (52)
        innovation[1] = 1 - centreImage[1] - meanChange[1];
        innovation[2] = NormTarget - centreImage[2] - meanChange[2];
    }

    protected override void PutOwnValues(StepTape tape)
    {
        tape.Put(offsets);
        tape.Put(centreImage);
        tape.Put(changes);
    }

    protected override MrnckfStep ToRecord(PenaltyValues shared, StepTape.Reader own)
    {
        var (steps, centre) = (own.Matrix(SensorCount, SensorCount), own.Vector(MeasurementCount));
        var around = Matrix<Complex>.Build.Dense(SensorCount, 1).Append(steps).Append(-steps);
        return base.ToRecord(shared, own) with
        {
            SigmaPoints = around.MapIndexed((i, _, offset) => shared.PriorWeights[i] + offset, Zeros.Include),
            SigmaImages = own.Matrix(MeasurementCount, PointCount).MapIndexed((i, _, change) => centre[i] + change, Zeros.Include),
        };
    }

    private void AddPair(int pair, int measurement, Complex odd, double even)
    {
        changes[(1 + pair) * MeasurementCount + measurement] = even + odd; // (47)
        changes[(1 + SensorCount + pair) * MeasurementCount + measurement] = even - odd;
        var weight = 2.0 / PointCount;
        meanChange[measurement] += weight * even; // (49)
        Blas.AddScaled(Update.CrossCovariance.Slice(measurement * SensorCount, SensorCount), weight * Complex.Conjugate(odd),
            offsets.AsSpan(pair * SensorCount, SensorCount)); // (50)
    }
}
