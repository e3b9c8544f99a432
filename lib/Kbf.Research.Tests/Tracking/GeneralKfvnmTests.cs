using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Tracking;

public class GeneralKfvnmTests
{
    private static readonly Matrix<double> F = Matrix<double>.Build.DenseOfRowArrays([1, 1], [0, 1]);
    private static readonly Matrix<double> H = Matrix<double>.Build.DenseOfRowArrays([1, 0]);

    [Fact]
    public void A_window_of_one_with_fixed_noise_is_the_Kalman_filter()
    {
        var kalman = new GeneralKfvnm(new(F, H)) { LongestWindow = 1, ProcessNoiseForgetting = 1, MeasurementNoiseForgetting = 1 };
        var identity = Matrix<double>.Build.DenseIdentity(2);
        var (z, p) = (Vector<double>.Build.Dense(2), 0.01 * identity);
        foreach (var step in kalman.Trace(Ramp(300)).All())
        {
            (z, p) = (F * z, F * p * F.Transpose() + 1e-4 * identity);
            var gain = p * H.Transpose() / (p[0, 0] + 1);
            (z, p) = (z + gain * (step.Snapshot.Real() - H * z), (identity - gain * H) * p);
            Close.To(z.ToComplex(), step.State);
            Close.To(p.ToComplex(), step.PosteriorCovariance);
        }
    }

    [Fact]
    public void A_step_allocates_nothing_and_replay_agrees()
    {
        var algorithm = new GeneralKfvnm(new(F, H)) { Gate = new() };
        Assert.Equal(algorithm.Trace(Ramp(600)).At(580).State, algorithm.Trace(Ramp(600), new() { Steps = [1] }).At(580).State);

        var filter = algorithm.Start(new(NarrowbandArray.Line(1)));
        filter.Step([1]);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var t = 0; t < 200; t++)
            filter.Step([t % 3]);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_model_that_does_not_fit_is_refused_with_the_cause()
    {
        Assert.Contains("H must be 1 × 2", Refusal(new(F, F)));
        Assert.Contains("F must be 1 × 1", Refusal(new(H, H)));
        Assert.Contains("not finite", Refusal(new(F * double.NaN, H)));
        Assert.Contains("initial state must be 2 × 1", Refusal(new(F, H) { InitialState = Vector<Complex>.Build.Dense(3) }));
        Assert.Contains("Hermitian", Refusal(new(F, H) { ProcessNoise = F.ToComplex() }));
        Assert.Contains("positive definite", Refusal(new(F, H) { MeasurementNoise = Matrix<Complex>.Build.Dense(1, 1) }));

        static string Refusal(StateSpaceModel model) => BadInput.Message(() => new GeneralKfvnm(model).Trace(Ramp(5)));
    }

    [Fact]
    public void An_unobserved_growing_state_fails_loudly()
    {
        var model = new StateSpaceModel(Matrix<double>.Build.DenseOfDiagonalArray([1, 10]), H);
        Assert.Contains("diverged", Assert.Throws<FilterFailedException>(() => new GeneralKfvnm(model).Trace(Ramp(500))).Message);
    }

    private static Matrix<double> Ramp(int steps)
    {
        var random = new SeededRandom(1);
        return Matrix<double>.Build.Dense(steps, 1, (t, _) => 0.05 * t + random.Gaussian());
    }
}
