using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>A snapshot split by a basis W into its coordinates y = Wᴴx and the rest, e = x − Wy.</summary>
internal sealed class Projection(int sensors, int rank)
{
    private readonly Complex[] coordinates = new Complex[rank], residual = new Complex[sensors];

    /// <summary>y.</summary>
    public ReadOnlySpan<Complex> Coordinates => coordinates;

    /// <summary>e.</summary>
    public ReadOnlySpan<Complex> Residual => residual;

    /// <summary>‖e‖².</summary>
    public double Energy { get; private set; }

    /// <summary>The first columns of the identity, from which every tracker starts.</summary>
    public static void SetStart(Span<Complex> basis, int sensors)
    {
        for (var j = 0; j * sensors < basis.Length; j++)
            basis[j * sensors + j] = 1;
    }

    public void Split(ReadOnlySpan<Complex> snapshot, ReadOnlySpan<Complex> basis)
    {
        Blas.MultiplyAdjoint(coordinates, basis, snapshot);
        Energy = Subtract(snapshot, basis, residual);
    }

    /// <summary>Puts y and then e on a tape.</summary>
    public void PutOn(StepTape tape)
    {
        tape.Put(coordinates);
        tape.Put(residual);
    }

    /// <summary>rest ← x − Wy with the present y and any W; returns its energy.</summary>
    public double Subtract(ReadOnlySpan<Complex> snapshot, ReadOnlySpan<Complex> basis, Span<Complex> rest)
    {
        snapshot.CopyTo(rest);
        Blas.AddProduct(rest, -1, basis, coordinates, sensors, rank, 1);
        return Blas.SquaredNorm(rest);
    }
}
