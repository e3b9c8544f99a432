using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Filtering;

public class KalmanUpdateTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(10, 3)]
    [InlineData(3, 5)]
    public void It_equals_the_textbook_update(int states, int measurements)
    {
        var random = new SeededRandom(states);
        Matrix<Complex> prior = random.Gram(states, states), jacobian = random.Matrix(measurements, states);
        Vector<Complex> start = random.Matrix(states, 1).Column(0), innovation = random.Matrix(measurements, 1).Column(0);
        var s = jacobian * prior * jacobian.ConjugateTranspose()
            + Matrix<Complex>.Build.DenseDiagonal(measurements, measurements, i => i + 1);
        var gain = prior * jacobian.ConjugateTranspose() * s.Inverse();

        Complex[] state = start.ToArray(), covariance = prior.ToColumnMajorArray();
        var update = new KalmanUpdate(states, measurements);
        update.Project(covariance, jacobian.ConjugateTranspose().ToColumnMajorArray());
        for (var i = 0; i < measurements; i++)
            update.AddNoise(i, i + 1);
        Assert.True(update.TryApply(state, covariance, innovation.ToArray()));

        Close.To(s.ToColumnMajorArray(), update.InnovationCovariance.ToArray());
        Close.To(gain, update.Gain());
        Close.To(start + gain * innovation, state);
        Close.To((prior - gain * jacobian * prior).ToColumnMajorArray(), covariance);
        Assert.True(Matrix<Complex>.Build.Dense(states, states, covariance).IsHermitian());
    }

    [Fact]
    public void A_singular_innovation_covariance_changes_nothing()
    {
        Complex[] state = [2], covariance = [3];
        var update = new KalmanUpdate(1, 1);
        update.Project(covariance, [0]);
        Assert.False(update.TryApply(state, covariance, [1]));
        Assert.Equal<Complex>([2, 3], [.. state, .. covariance]);
    }
}
