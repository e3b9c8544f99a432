using Kbf.Research.Numerics;
using MathNet.Numerics.RootFinding;

namespace Kbf.Research.Beamforming;

/// <summary>The principal eigenvector of (Φx + λI)⁻¹(Φs − εI), worked in Φx's eigenbasis so that each further λ is cheap.</summary>
internal sealed class CaponProblem
{
    // Eigenvalues this far below the largest are rounding.
    private const double Rounding = 1e-14;

    private readonly SignalModel model;
    private readonly EigenSolver eigen;
    private readonly Complex[] basis, rotatedModel, whitened;
    private readonly double[] relativePowers;
    private readonly double scale;
    private readonly int size;

    public CaponProblem(Matrix<Complex> covariance, SignalModel model)
    {
        (this.model, size) = (model, model.Size);
        Require.That(covariance.RowCount == size && covariance.ColumnCount == size,
            $"The covariance is {covariance.RowCount} × {covariance.ColumnCount}, but the array has {size} sensors.");
        eigen = new(size);
        Require.That(eigen.TryDecompose(covariance.AsColumnMajorArray() ?? covariance.ToColumnMajorArray()),
            "The covariance has values that are not finite. Scale the data down.");
        scale = eigen.Values[^1] > 0 ? eigen.Values[^1] : 1;
        Require.That(eigen.Values[0] >= -1e-6 * scale,
            $"The covariance has the negative eigenvalue {eigen.Values[0]:G3}: give the mean of xxᴴ.");
        relativePowers = Array.ConvertAll(eigen.Values.ToArray(), value => value > Rounding * scale ? value / scale : 0);
        (basis, rotatedModel, whitened) = (eigen.Vectors.ToArray(), new Complex[size * size], new Complex[size * size]);
        var column = new Complex[size];
        for (var j = 0; j < size; j++)
        {
            Blas.Multiply(column, model.Covariance, eigen.Vector(j));
            Blas.MultiplyAdjoint(rotatedModel.AsSpan(j * size, size), basis, column);
        }
    }

    /// <summary>0, or for a singular covariance a loading at the level of rounding.</summary>
    public double LeastLoading => relativePowers[0] > 0 ? 0 : 100 * Rounding * scale;

    /// <summary>The normalised weights. An infinite loading gives the matched filter.</summary>
    public Complex[] Solve(double loading, double negativeLoading = 0)
    {
        var relativeLoading = loading / scale;
        if (double.IsPositiveInfinity(relativeLoading))
            return model.Matched.ToArray();
        Require.That(loading > 0 || relativePowers[0] > 0,
            $"The covariance has rank {relativePowers.Count(power => power > 0)}, but inverting it takes rank {size}. "
            + $"Use more snapshots, drop a silent or repeated channel, or use a method with loading, such as mrlsmi.");

        // Whitening relative to the weakest direction keeps every factor at most 1.
        relativeLoading = Math.Max(relativeLoading, LeastLoading / scale);
        var whitening = Array.ConvertAll(relativePowers,
            power => Math.Sqrt((relativePowers[0] + relativeLoading) / (power + relativeLoading)));
        for (var j = 0; j < size; j++)
        {
            for (var i = j; i < size; i++)
                whitened[j * size + i] = whitening[i] * whitening[j] * (rotatedModel[j * size + i] - (i == j ? negativeLoading : 0));
        }
        Require.That(eigen.TryDecompose(whitened), "The loaded covariance has values that are not finite. Scale the data down.");

        var weights = new Complex[size];
        for (var j = 0; j < size; j++)
            Blas.AddScaled(weights, whitening[j] * eigen.Vector(size - 1)[j], basis.AsSpan(j * size, size));
        model.Normalise(weights);
        return weights;
    }

    /// <summary>The least loading at which ‖w‖² is within a limit; infinite where only the matched filter is.</summary>
    public double LoadingFor(double normLimit)
    {
        double low = Math.Log(100 * Rounding), high = Math.Log(1e6);
        if (Excess(LeastLoading) <= 0)
            return LeastLoading;
        if (ExcessAtLog(low) <= 0)
            return scale * Math.Exp(low);
        if (ExcessAtLog(high) >= 0)
            return double.PositiveInfinity;

        // In a symmetric scene the norm can jump across the limit. The search then ends at the jump, and the last term steps past it.
        Brent.TryFindRoot(ExcessAtLog, low, high, accuracy: 1e-11, maxIterations: 200, out var root);
        return scale * Math.Exp(root + 1e-10);

        double Excess(double loading) => Math.Log(Blas.SquaredNorm(Solve(loading)) / normLimit);

        double ExcessAtLog(double logLoading) => Excess(scale * Math.Exp(logLoading));
    }
}
