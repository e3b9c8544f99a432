using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>A block's sample covariance Ĉ beside the model C = Σ p aaᴴ + σ²I, in units of the noise power. Nothing carries over.</summary>
internal sealed class CovarianceModel(NarrowbandArray array, int sources)
{
    // Keeps the fit of two merged sources from trading power between them.
    private const double FitLoading = 0.01;

    private readonly NarrowbandArray referenced = array.RelativeToFirst();
    private readonly Complex[] steering = new Complex[array.Count * sources], slopes = new Complex[array.Count * sources];
    private readonly Complex[] basis = new Complex[array.Count * sources], gram = new Complex[sources * sources];

    public int Sensors => referenced.Count;

    public Complex[] Sample { get; } = new Complex[array.Count * array.Count];

    public Complex[] Modelled { get; } = new Complex[array.Count * array.Count];

    public ReadOnlySpan<Complex> Steering(int source) => steering.AsSpan(source * Sensors, Sensors);

    public ReadOnlySpan<Complex> Slope(int source) => slopes.AsSpan(source * Sensors, Sensors);

    /// <summary>Ĉ ← factor · Σ xxᴴ. Its first column alone, which is all that the paper's filter reads, costs O(N) a snapshot.</summary>
    public void Accumulate(ReadOnlySpan<Complex> snapshots, double factor, bool whole)
    {
        Array.Clear(Sample);
        if (whole)
            Blas.AddOuterProducts(Sample, factor, snapshots, Sensors);
        else
            Blas.AddFirstColumn(Sample.AsSpan(0, Sensors), factor, snapshots);
    }

    public void Steer(ReadOnlySpan<Direction> directions)
    {
        for (var k = 0; k < sources; k++)
        {
            referenced.Steering(directions[k], steering.AsSpan(k * Sensors, Sensors));
            referenced.Slope(directions[k], Steering(k), slopes.AsSpan(k * Sensors, Sensors));
        }
    }

    /// <summary>(2).</summary>
    public void Build(ReadOnlySpan<double> powers, double noise)
    {
        Blas.SetIdentity(Modelled, Sensors, noise);
        for (var k = 0; k < sources; k++)
            Blas.AddOuterProducts(Modelled, powers[k], Steering(k), Sensors);
    }

    /// <summary>tr((I − Π)Ĉ) of (6), with Π the projector on the steering vectors; null where two of them coincide.</summary>
    public double? PowerOutside()
    {
        steering.CopyTo(basis.AsSpan());
        if (!GeneralMatrix.TryOrthonormalise(basis, Sensors))
            return null;
        var power = 0.0;
        for (var m = 0; m < Sensors; m++)
            power += Sample[m * (Sensors + 1)].Real;
        for (var k = 0; k < sources; k++)
            power -= Blas.QuadraticForm(Sample, basis.AsSpan(k * Sensors, Sensors));
        return power;
    }

    /// <summary>The power that the model gives a delay-and-sum beam towards a source.</summary>
    public double BeamPower(int source) => Blas.QuadraticForm(Modelled, Steering(source)) / (Sensors * Sensors);

    /// <summary>The changes of the powers that make ‖Ĉ − C‖ of (7) least, with the angles held.</summary>
    public void FitPowers(Span<Complex> changes)
    {
        for (var j = 0; j < sources; j++)
        {
            changes[j] = Blas.QuadraticForm(Sample, Steering(j)) / (Sensors * Sensors) - BeamPower(j);
            for (var i = j; i < sources; i++)
                gram[j * sources + i] = Blas.Dot(Steering(i), Steering(j)).SquaredMagnitude() / (Sensors * Sensors);
        }
        Blas.AddToDiagonal(gram, sources, FitLoading);
        Cholesky.TryFactor(gram, sources);
        Cholesky.Solve(gram, changes);
    }
}
