using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Metrics;

/// <summary>
/// The least standard deviation that an unbiased estimate of each source's direction can have, from all of a scene's snapshots.
/// The angle is from broadside for a line; otherwise it is the azimuth, with the elevation known. The noise power is unknown.
/// </summary>
public static class CramerRao
{
    /// <summary>For Gaussian sources whose covariance is unknown. MUSIC attains it at high SNR.</summary>
    public static IReadOnlyList<Angle> Stochastic(ScenePreset scene)
    {
        var model = new Model(scene.ToScene());
        var weighted = model.Steering * model.Powers;
        return model.Concentrated(weighted.ConjugateTransposeThisAndMultiply(model.Covariance.Solve(weighted)));
    }

    /// <summary>For unknown waveforms that have exactly the sources' powers. It is the lower of the two, and is not attained.</summary>
    public static IReadOnlyList<Angle> Deterministic(ScenePreset scene)
    {
        var model = new Model(scene.ToScene());
        return model.Concentrated(model.Powers);
    }

    /// <summary>For Gaussian sources that are known to be uncorrelated, as the covariance-error tracker assumes.</summary>
    public static IReadOnlyList<Angle> Uncorrelated(ScenePreset scene)
    {
        var model = new Model(scene.ToScene());
        var sources = Enumerable.Range(0, model.Count).ToArray();
        var byAngle = sources.Select(k =>
            2 * model.Powers[k, k] * Hermitian.Part(Hermitian.Outer(model.Slopes.Column(k), model.Steering.Column(k))));
        var byPower = sources.Select(k => Hermitian.Outer(model.Steering.Column(k), model.Steering.Column(k)));
        var inverse = model.Covariance.Inverse();
        Matrix<Complex>[] whitened = [.. byAngle.Concat(byPower).Select(derivative => inverse * derivative), inverse];
        return model.Deviations(Matrix<double>.Build.Dense(whitened.Length, whitened.Length,
            (i, j) => whitened[i].PointwiseMultiply(whitened[j].Transpose()).RowSums().Sum().Real));
    }

    /// <summary>A scene's matrices, in units of its noise power.</summary>
    private sealed class Model
    {
        private readonly int snapshotCount;

        public Model(Scene scene)
        {
            Require.That(scene.Sources.Count > 0 && scene.NoisePower > 0 && scene.Sources.All(source => source.Power > 0),
                "A bound needs noise and at least one source, and every source needs some power.");
            Require.That(
                scene.Sources.All(s => s.Path.IsFixed && s.Scattering is null && s.Memory == 0) && scene is { Faults: [], Impulses: null },
                "The bounds hold for white point sources that stand still, without faults or impulses: take those out of the scene.");
            Direction[] directions = [.. scene.Sources.Select(source => scene.Array.Geometry.AsSeen(source.Path.At(1)))];
            Require.That(directions.All(direction => !direction.IsBroadside || Math.Abs(direction.Degrees) < 90),
                "The bound is infinite at endfire, where the steering vector does not change with the angle.");
            snapshotCount = scene.SnapshotCount;
            Steering = scene.Array.SteeringMatrix(directions);
            Slopes = Matrix<Complex>.Build.DenseOfColumnVectors(directions.Select(direction => scene.Array.Slope(direction)));
            Powers = Matrix<Complex>.Build.DenseOfDiagonalArray([.. scene.Sources.Select(s => (Complex)(s.Power / scene.NoisePower))]);
            Covariance = (Steering * Powers).ConjugateTransposeAndMultiply(Steering)
                + Matrix<Complex>.Build.DenseIdentity(scene.Array.Count);
        }

        public Matrix<Complex> Steering { get; }

        public Matrix<Complex> Slopes { get; }

        public Matrix<Complex> Powers { get; }

        public Matrix<Complex> Covariance { get; }

        public int Count => Steering.ColumnCount;

        /// <summary>The bound whose information per snapshot is 2 Re[(DᴴΠD) ⊙ Wᵀ], with Π the projector off the steering vectors.</summary>
        public Angle[] Concentrated(Matrix<Complex> weight)
        {
            Require.That(Count < Steering.RowCount,
                $"This bound is for at most {Steering.RowCount - 1} sources, but the scene has {Count}.");
            Require.That(Steering.Rank() == Count, "The bound is infinite: the array cannot tell two of the sources apart.");
            var basis = Steering.QR().Q;
            var across = Slopes - basis * basis.ConjugateTransposeThisAndMultiply(Slopes);
            return Deviations(2 * across.ConjugateTransposeThisAndMultiply(across).PointwiseMultiply(weight.Transpose()).Real());
        }

        /// <summary>The deviations of the first parameters, which are the angles, from one snapshot's Fisher information.</summary>
        public Angle[] Deviations(Matrix<double> information)
        {
            var scale = information.Diagonal().PointwiseSqrt();
            var balanced = information.PointwiseDivide(scale.OuterProduct(scale));
            Require.That(balanced.ForAll(double.IsFinite) && balanced.ConditionNumber() < 1e13,
                "The bound is infinite: the array cannot tell these sources' parameters apart.");
            var inverse = balanced.Inverse();
            return [.. Enumerable.Range(0, Count).Select(k => Angle.FromRadians(Math.Sqrt(inverse[k, k] / snapshotCount) / scale[k]))];
        }
    }
}
