namespace Kbf.Research.Tracking;

/// <summary>z(t) = F(t) z(t − 1) + w(t) and x(t) = H(t) z(t) + δ(t): Liao, Zhang and Chan's (4) and (5). Steps count from 1.</summary>
/// <param name="Transition">F(t), square.</param>
/// <param name="Observation">H(t), with a row per measured value and a column per element of the state.</param>
public sealed record StateSpaceModel(Func<int, Matrix<Complex>> Transition, Func<int, Matrix<Complex>> Observation)
{
    /// <summary>A model that does not change with time.</summary>
    public StateSpaceModel(Matrix<Complex> transition, Matrix<Complex> observation)
        : this(Constant(transition), Constant(observation))
    {
    }

    /// <summary>A real model that does not change with time.</summary>
    public StateSpaceModel(Matrix<double> transition, Matrix<double> observation)
        : this(transition.ToComplex(), observation.ToComplex())
    {
    }

    /// <summary>ẑ(0); by default zero.</summary>
    public Vector<Complex>? InitialState { get; init; }

    /// <summary>P(0); by default <see cref="KfvnmSettings.InitialVariance"/> times I.</summary>
    public Matrix<Complex>? InitialCovariance { get; init; }

    /// <summary>Q(0), the covariance of w; by default <see cref="KfvnmSettings.InitialProcessNoise"/> times I.</summary>
    public Matrix<Complex>? ProcessNoise { get; init; }

    /// <summary>R(0), the covariance of δ; by default <see cref="KfvnmSettings.InitialMeasurementNoise"/> times I.</summary>
    public Matrix<Complex>? MeasurementNoise { get; init; }

    private static Func<int, Matrix<Complex>> Constant(Matrix<Complex> matrix)
    {
        var copy = Matrix<Complex>.Build.DenseOfMatrix(matrix);
        return _ => copy;
    }
}
