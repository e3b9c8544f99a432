using Kbf.Research.Filtering;

namespace Kbf.Research.Tests.Filtering;

public class KalmanBlockTests
{
    [Fact]
    public void The_filter_follows_the_textbook_equations()
    {
        var model = LinearModels.Tones;
        var measurements = model.Draw(50, seed: 1).Select(pair => pair.Measurement).ToArray();
        var (x, p) = (model.Start, model.StartCovariance);
        foreach (var (z, step) in measurements.Zip(model.Filter(measurements)))
        {
            (x, p) = (model.F * x, model.F * p * model.F.ConjugateTranspose() + model.Q);
            Close.To(p, step.PriorCovariance);
            var s = model.H * p * model.H.ConjugateTranspose() + model.R;
            var gain = p * model.H.ConjugateTranspose() * s.Inverse();
            Close.To(z - model.H * x, step.Innovation);
            (x, p) = (x + gain * (z - model.H * x), p - gain * model.H * p);
            Close.To(s, step.InnovationCovariance);
            Close.To(gain, step.Gain);
            Close.To(x, step.State);
            Close.To(p, step.PosteriorCovariance);
        }
    }

    [Fact]
    public void A_first_covariance_that_is_symmetric_only_to_rounding_leaves_nothing_behind()
    {
        var identity = Matrix<double>.Build.DenseIdentity(2);
        var start = Matrix<double>.Build.DenseOfRowArrays([1e6, 3e5 + 1e-3], [3e5, 1e6]);
        var filter = new KalmanFilter<double>(Vector<double>.Build.Dense(2), start);
        for (var update = 0; update < 1000; update++)
            filter.Update(Vector<double>.Build.Dense(2), identity, identity);
        Close.To([1e-3, 0, 0, 1e-3], filter.Covariance.ToColumnMajorArray(), 1e-6);
    }

    [Fact]
    public void A_random_walk_settles_at_the_golden_ratio()
    {
        var one = CreateMatrix.DenseIdentity<double>(1);
        var filter = new KalmanFilter<double>(CreateVector.Dense<double>(1), one);
        for (var k = 0; k < 40; k++)
        {
            filter.Predict(one);
            filter.Update(CreateVector.Dense(1, 3.0), one, one);
        }
        Close.To((Math.Sqrt(5) - 1) / 2, filter.Covariance[0, 0]);
        Close.To(3, filter.State[0]);
    }

    [Theory]
    [InlineData(false, 1.0)]
    [InlineData(true, 1.0)]
    [InlineData(true, 0.3)]
    public void On_a_linear_model_all_three_filters_agree_even_with_a_singular_P(bool singular, double alpha)
    {
        Check(LinearModels.Real);
        Check(LinearModels.Tones);

        void Check<T>(LinearModel<T> model)
            where T : struct, IEquatable<T>, IFormattable
        {
            var row = model.H.Row(0).ToRowMatrix();
            var (p, q) = singular ? (row.ConjugateTranspose() * row, model.Q - model.Q) : (model.StartCovariance, model.Q);
            var start = model.Start + Vector<T>.One;
            var plain = new KalmanFilter<T>(start, p);
            var extended = new ExtendedKalmanFilter<T>(start, p);
            var unscented = new UnscentedKalmanFilter<T>(start, p, alpha);
            foreach (var (_, z) in model.Draw(15, seed: 2))
            {
                plain.Predict(model.F, q);
                extended.Predict(x => model.F * x, _ => model.F, q);
                unscented.Predict(x => model.F * x, q);
                var expected = plain.Update(z, model.H, model.R);
                foreach (var step in new[] { extended.Update(z, x => model.H * x, _ => model.H, model.R),
                    unscented.Update(z, x => model.H * x, model.R) })
                {
                    var comparison = StoredTrace.Of("plain", [Common(expected)]).Compare(StoredTrace.Of("other", [Common(step)]), 1e-8);
                    Assert.True(comparison.Agree, comparison.Reading);
                }
            }
        }

        static KalmanStep<T> Common<T>(KalmanStep<T> step)
            where T : struct, IEquatable<T>, IFormattable => step with { Jacobian = null, SigmaPoints = null, SigmaImages = null };
    }

    [Fact]
    public void Sigma_points_give_the_exact_moments_of_a_square()
    {
        // For x ~ N(m, v), x² has the mean m² + v and the variance 4m²v + 2v².
        var real = new UnscentedKalmanFilter<double>(CreateVector.Dense(1, 3.0), CreateMatrix.Dense(1, 1, 0.5));
        real.Predict(x => x.PointwisePower(2), CreateMatrix.Dense<double>(1, 1));
        Close.To([9.5, 18.5], [real.State[0], real.Covariance[0, 0]]);

        // A circular x has E x² = m², which points along the real axis alone would miss.
        var circular = new UnscentedKalmanFilter<Complex>(CreateVector.Dense(1, new Complex(1, 2)), CreateMatrix.Dense(1, 1, (Complex)0.5));
        circular.Predict(x => x.PointwiseMultiply(x), CreateMatrix.Dense<Complex>(1, 1));
        Close.To(new Complex(-3, 4), circular.State[0]);
    }

    [Fact]
    public void The_extended_filter_linearises_at_the_estimate()
    {
        var filter = new ExtendedKalmanFilter<double>(CreateVector.Dense(1, 2.0), CreateMatrix.Dense(1, 1, 1.0));
        var step =
            filter.Update(CreateVector.Dense(1, 5.0), x => x.PointwisePower(2), x => 2 * x.ToRowMatrix(), CreateMatrix.Dense(1, 1, 4.0));
        Close.To([1, 20, 2.2, 0.2], [step.Innovation[0], step.InnovationCovariance[0, 0], step.State[0], step.PosteriorCovariance[0, 0]]);
    }

    [Fact]
    public void Diagonal_and_sparse_matrices_count_as_dense_ones()
    {
        var model = LinearModels.Tones;
        var (n, z) = (model.Start.Count, model.Draw(1, seed: 1)[0].Measurement);
        Close.To(Posterior(CreateMatrix.DenseIdentity<Complex>), Posterior(CreateMatrix.DiagonalIdentity<Complex>));
        Close.To(Posterior(CreateMatrix.DenseIdentity<Complex>), Posterior(CreateMatrix.SparseIdentity<Complex>));

        Matrix<Complex> Posterior(Func<int, Matrix<Complex>> identity)
        {
            var filter = new UnscentedKalmanFilter<Complex>(model.Start, identity(n));
            filter.Update(z, x => model.H * x, identity(z.Count));
            filter.Predict(identity(n) * new Complex(0.6, 0.8), identity(n));
            return filter.Update(z, model.H, identity(z.Count)).PosteriorCovariance;
        }
    }

    [Fact]
    public void An_indefinite_P_is_a_failure_and_one_that_is_only_singular_is_none()
    {
        var (identity, zero) = (CreateMatrix.DenseIdentity<double>(2), CreateVector.Dense<double>(2));
        var plain = new KalmanFilter<double>(zero, identity);
        Assert.Contains("prediction leaves P indefinite", Failure(() => plain.Predict(3 * (1 - identity))));
        Assert.Equal(identity, plain.Covariance);

        // With κ = −1 and β = 0 the centre weighs −1, and the squares of a standard normal pair get the eigenvalues 1 and −1.
        var unscented = new UnscentedKalmanFilter<double>(zero, identity, beta: 0, kappa: -1);
        Assert.Contains("indefinite", Failure(() => unscented.Predict(x => x.PointwisePower(2), 0 * identity)));

        var exact = new KalmanFilter<double>(zero, 1e6 * (identity + 0.3));
        exact.Update(zero + 1, identity, 0 * identity);
        exact.Predict(0 * identity);
        Assert.InRange(exact.Covariance.L1Norm(), 0, 1e-8);

        static string Failure(Action call) => Assert.Throws<FilterFailedException>(call).Message;
    }

    [Fact]
    public void Wrong_sizes_and_values_are_named()
    {
        var model = LinearModels.Real;
        var filter = new KalmanFilter<double>(model.Start, model.StartCovariance);
        var z = CreateVector.Dense(1, 1.0);
        BadInput.Says("The process noise is 1 × 1, but the state has 2", () => filter.Predict(model.R));
        BadInput.Says("must be 1 × 2", () => filter.Update(z, model.F, model.R));
        BadInput.Says("no negative variance", () => filter.Update(z, model.H, -model.R));
        BadInput.Says("Hermitian", () => filter.Predict(model.F));
        BadInput.Says("not finite", () => filter.Update(z * double.NaN, model.H, model.R));
        BadInput.Says("negative eigenvalue", () =>
            _ = new KalmanFilter<double>(model.Start, CreateMatrix.DenseOfArray(new double[,] { { 1, 2 }, { 2, 1 } })));
        Assert.Contains("not positive definite",
            Assert.Throws<FilterFailedException>(() => filter.Update(z, 0 * model.H, 0 * model.R)).Message);
        Assert.Equal(model.Start, filter.State);
    }
}
