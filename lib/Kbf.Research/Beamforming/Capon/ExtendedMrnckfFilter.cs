using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>The measurement's moments from its Taylor series, (34) to (45).</summary>
internal sealed class ExtendedMrnckfFilter(Mrnckf settings, Setup setup, bool secondOrder)
    : MrnckfFilter(settings, setup, settings.Model(setup))
{
    private readonly Complex[] jacobianAdjoint = new Complex[MeasurementCount * setup.Array.Count];
    private readonly Complex[] modelTimesPrior = new Complex[secondOrder ? setup.Array.Count * setup.Array.Count : 0];
    private readonly double[] bias = new double[MeasurementCount];
    private readonly double[] curvature = new double[MeasurementCount * MeasurementCount];

    protected override void PredictMeasurement(Span<Complex> innovation)
    {
        // (34) as printed, without the factor 2 of the derivative by a real state.
        var modelTimesWeights = jacobianAdjoint.AsSpan(SensorCount, SensorCount);
        Snapshot.CopyTo(jacobianAdjoint);
        Blas.Multiply(modelTimesWeights, SignalCovariance, Weights);
        Weights.CopyTo(jacobianAdjoint.AsSpan(2 * SensorCount));
        Update.Project(Covariance, jacobianAdjoint);
        if (secondOrder)
            AddSecondOrderTerms();

        innovation[0] = -Blas.Dot(Snapshot, Weights); // (39)
        innovation[1] = 1 - Blas.Dot(Weights, modelTimesWeights).Real - bias[1];
        innovation[2] = NormTarget - Blas.SquaredNorm(Weights) - bias[2];
    }

    protected override void PutOwnValues(StepTape tape)
    {
        tape.Put(jacobianAdjoint);
        if (!secondOrder)
            return;
        tape.Put(bias);
        tape.Put(curvature);
    }

    protected override MrnckfStep ToRecord(PenaltyValues shared, StepTape.Reader own) => base.ToRecord(shared, own) with
    {
        Jacobian = own.Matrix(SensorCount, MeasurementCount).ConjugateTranspose(),
        SecondOrderBias = secondOrder ? own.Reals(bias.Length).ToVector() : null,
        SecondOrderCovariance = secondOrder ? own.Reals(curvature.Length).ToMatrix(MeasurementCount) : null,
    };

    private void AddSecondOrderTerms()
    {
        var n = SensorCount;
        var product = modelTimesPrior;
        Blas.Multiply(product, SignalCovariance, Covariance, n, n, n);
        double productTrace = 0, priorTrace = 0, squareTrace = 0;
        for (var j = 0; j < n; j++)
        {
            productTrace += product[j * n + j].Real;
            priorTrace += Covariance[j * n + j].Real;
            for (var i = 0; i < n; i++)
                squareTrace += (product[j * n + i] * product[i * n + j]).Real;
        }

        (bias[1], bias[2]) = (productTrace / 2, priorTrace / 2); // (44)
        curvature[1 * MeasurementCount + 1] = squareTrace / 2; // (45)
        curvature[1 * MeasurementCount + 2] = curvature[2 * MeasurementCount + 1] = Blas.Dot(Covariance, product).Real / 2;
        curvature[2 * MeasurementCount + 2] = Blas.SquaredNorm(Covariance) / 2;
        for (var i = 0; i < curvature.Length; i++)
            Update.InnovationCovariance[i] += curvature[i];
    }
}
