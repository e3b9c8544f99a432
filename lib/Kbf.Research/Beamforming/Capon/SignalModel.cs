using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>A presumed signal covariance Φs with what follows from it alone. It never changes, so trials share it.</summary>
internal sealed class SignalModel
{
    private readonly Complex[] covariance, steering, matched;

    /// <param name="covariance">Φs.</param>
    /// <param name="steering">The steering vector of the source's centre, which fixes the weights' common phase.</param>
    public SignalModel(Matrix<Complex> covariance, Vector<Complex> steering)
    {
        (this.covariance, this.steering) = (covariance.ToColumnMajorArray(), steering.ToArray());
        var eigen = new EigenSolver(Size);
        Require.That(eigen.TryDecompose(this.covariance), "The signal's covariance has values that are not finite.");
        (SmallestEigenvalue, LargestEigenvalue) = (eigen.Values[0], eigen.Values[^1]);
        matched = eigen.Vector(Size - 1).ToArray();
        Normalise(matched);
    }

    public int Size => steering.Length;

    public ReadOnlySpan<Complex> Covariance => covariance;

    public double SmallestEigenvalue { get; }

    public double LargestEigenvalue { get; }

    /// <summary>The matched filter, (18).</summary>
    public ReadOnlySpan<Complex> Matched => matched;

    /// <summary>T, (23).</summary>
    public double NormLimit(double margin) => 1 / LargestEigenvalue + margin;

    /// <summary>Scales the weights to wᴴΦs w = 1, and turns them so that wᴴa is real and positive.</summary>
    public void Normalise(Span<Complex> weights)
    {
        var response = Blas.Dot(weights, steering);
        var factor = (response == 0 ? 1 : response / response.Magnitude) / Math.Sqrt(Blas.QuadraticForm(covariance, weights));
        foreach (ref var weight in weights)
            weight *= factor;
    }
}
