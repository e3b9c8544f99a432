using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Recursive least squares with variable loading (Tian, Bell and Van Trees, 2001), as Hu and Lee describe it:
/// a sidelobe canceller w = a/M − Bwₐ for a point source, whose adaptive part is pulled back whenever ‖w‖² passes a limit.
/// </summary>
[Listed("rlsvl", "Recursive least squares with variable loading, for a point source (Hu and Lee)", Told.Toward | Told.NoisePower)]
public sealed record Rlsvl : IAlgorithm<RlsvlStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "RLSVL";

    /// <summary>μ.</summary>
    [Setting("forgetting", "μ, the forgetting factor")]
    public double Forgetting { get; init => field = LeastSquaresRecursion.CheckedForgetting(value); } = 0.999;

    /// <summary>The limit on the whole of ‖w‖², which is at least 1/M. Add 1/M to limit the adaptive part alone.</summary>
    [Setting("norm-limit", "limit on the weights' squared norm, at least 1 / sensors")]
    public double NormLimit { get; init => field = Require.Positive(value); } = 0.2;

    /// <inheritdoc/>
    public Setup Prepare(Dataset data) => CaponSetup.WithNoisePower(data);

    /// <inheritdoc/>
    public IFilter<RlsvlStep> Start(Setup setup)
    {
        var count = setup.Array.Count;
        Require.That(count >= 2, $"{Name} needs at least 2 sensors.");
        Require.That(NormLimit >= 1.0 / count,
            $"{Name}: the norm limit {NormLimit} is infeasible, "
            + $"as distortionless weights on {count} sensors have at least {1.0 / count:G3}. Try norm-limit={2.0 / count:G2}.");
        return new Filter(this, setup, count);
    }

    private sealed class Filter : FilterBase<RlsvlStep>
    {
        [FilterState]
        private readonly Complex[] adaptive, covariance, weights, snapshot;

        private readonly Complex[] quiescent, blocking, blocked, retreat;
        private readonly KalmanUpdate update;
        private readonly Rlsvl settings;
        private readonly double noiseAmplitude;
        private Complex error;
        private double loading;

        public Filter(Rlsvl settings, Setup setup, int count)
            : base(settings.Name, count)
        {
            this.settings = settings;
            noiseAmplitude = Math.Sqrt(CaponSetup.NoisePower(setup, settings.Name));
            var steering = setup.Array.Steering(CaponSetup.Look(setup, settings.Name));
            (quiescent, blocking) = ((steering / count).ToArray(), BlockingMatrix(steering));
            (adaptive, blocked, retreat) = (new Complex[count - 1], new Complex[count - 1], new Complex[count - 1]);
            (weights, snapshot, update) = ([.. quiescent], new Complex[count], new(count - 1, 1));
            covariance = new Complex[adaptive.Length * adaptive.Length];
            Blas.SetIdentity(covariance, adaptive.Length);
        }

        public override ReadOnlySpan<Complex> Weights => weights;

        public override Complex? Output => StepNumber == 0 ? null : noiseAmplitude * Blas.Dot(weights, snapshot);

        protected override void Advance(ReadOnlySpan<Complex> snapshots)
        {
            Predict(snapshots);
            Learn();
            Constrain();
        }

        protected override RlsvlStep AdvanceAndRecord(ReadOnlySpan<Complex> snapshots)
        {
            Predict(snapshots);
            var (priorWeights, prior) = (Weights.ToVector(), Dense.ToMatrix(covariance, adaptive.Length));
            Learn();
            var unconstrainedNorm = 1.0 / SensorCount + Blas.SquaredNorm(adaptive);
            Constrain();
            return new(
                Dense.ToVector(snapshot), priorWeights, Dense.ToVector(blocked), prior, error, update.InnovationCovariance[0].Real,
                update.Gain().Column(0), Dense.ToMatrix(covariance, adaptive.Length), unconstrainedNorm, loading, Dense.ToVector(adaptive),
                Weights.ToVector(), Output!.Value);
        }

        // The last M − 1 columns of the reflection that takes a to the first axis: orthonormal, and orthogonal to a.
        private static Complex[] BlockingMatrix(Vector<Complex> steering)
        {
            var count = steering.Count;
            Complex[] normal = steering.ToArray(), reflection = new Complex[count * count];
            normal[0] *= 1 + Math.Sqrt(count);
            Blas.SetIdentity(reflection, count);
            Blas.AddOuterProduct(reflection, -2 / Blas.SquaredNorm(normal), normal, normal);
            return reflection[count..];
        }

        private void Predict(ReadOnlySpan<Complex> snapshots)
        {
            Blas.Scale(snapshot, 1 / noiseAmplitude, snapshots);
            Blas.MultiplyAdjoint(blocked, blocking, snapshot);
            LeastSquaresRecursion.Forget(covariance, adaptive.Length, settings.Forgetting);
        }

        private void Learn()
        {
            error = Blas.Dot(snapshot, weights);
            if (!LeastSquaresRecursion.TryLearn(update, adaptive, covariance, blocked, error))
                throw Failed("its covariance is no longer finite and positive definite", "Check that the noise power suits the data.");
        }

        private void Constrain()
        {
            loading = 0;
            var excess = 1.0 / SensorCount + Blas.SquaredNorm(adaptive) - settings.NormLimit;
            if (excess > 0)
            {
                // The smaller root of ‖wₐ − λPwₐ‖² = limit − 1/M, or the closest point where there is none.
                Blas.Multiply(retreat, covariance, adaptive);
                double length = Blas.SquaredNorm(retreat), overlap = Blas.Dot(retreat, adaptive).Real;
                loading = length > 0 ? (overlap - Math.Sqrt(Math.Max(overlap * overlap - length * excess, 0))) / length : 0;
                Blas.AddScaled(adaptive, -loading, retreat);
            }
            quiescent.CopyTo(weights, 0);
            for (var j = 0; j < adaptive.Length; j++)
                Blas.AddScaled(weights, -adaptive[j], blocking.AsSpan(j * SensorCount, SensorCount));
        }
    }
}
