using Kbf.Research.Numerics;

namespace Kbf.Research.Tracking;

/// <summary>
/// The part of KFVNM that does not depend on the model: L(t), the solution of (23), and Q. Each row of the state W is the conjugate
/// of a state vector, and the rows share P. With B = Σ q xᴴR⁻¹H and A = Σ q HᴴR⁻¹H over the window, (23) is
/// W + (B − WA)P with P = ((P⁻)⁻¹ + A)⁻¹, which needs no matrix of the window's size. It holds no settings, so that it can be forked.
/// </summary>
internal sealed class KfvnmCore
{
    /// <summary>Without noise (27) takes R to 0, and the weights 1 / R overflow. It stops at this share of its start.</summary>
    public const double LeastMeasurementNoise = 1e-6;

    private readonly int rows, size;
    private readonly Complex[] state, covariance, mismatch, update, work;
    private readonly RecentTerms terms;

    public KfvnmCore(Complex[] state, int rows, Complex[] covariance, Complex[] processNoise, KfvnmSettings settings)
    {
        Require.That(settings.ShortestWindow <= settings.LongestWindow,
            $"The shortest window, {settings.ShortestWindow}, must not be longer than the longest, {settings.LongestWindow}.");
        (this.state, this.rows, size, this.covariance) = (state, rows, state.Length / rows, covariance);
        (mismatch, update, work) = (new Complex[state.Length], new Complex[state.Length], new Complex[covariance.Length]);
        terms = new(settings.LongestWindow, state.Length + covariance.Length);
        Window = new(state, settings.VariationWindow);
        ProcessNoise = new(size, settings.ProcessNoiseWindow, processNoise);
    }

    /// <summary>W, column-major.</summary>
    public Span<Complex> State => state;

    /// <summary>P.</summary>
    public Span<Complex> Covariance => covariance;

    public WindowSelector Window { get; }

    public AdaptiveCovariance ProcessNoise { get; }

    /// <summary>B and then A of the last update.</summary>
    public ReadOnlySpan<Complex> WindowSums => terms.LastSum;

    public static Complex[] Identity(int size, double diagonal)
    {
        var matrix = new Complex[size * size];
        Blas.AddToDiagonal(matrix, size, diagonal);
        return matrix;
    }

    /// <summary>The newest measurement's terms of B and then of A, to fill in; left at zero for a dropped one.</summary>
    public Span<Complex> AddTerms() => terms.Add();

    /// <summary>P ← P + Q, which completes the prediction.</summary>
    public void AddProcessNoise() => Blas.AddScaled(covariance, 1, ProcessNoise.Value);

    /// <summary>Takes W and P from their predictions to (23), and updates Q. False if they have diverged.</summary>
    public bool TryUpdate(bool accepted, KfvnmSettings settings)
    {
        var sums = terms.Sum(Window.Length);
        var information = sums[state.Length..];

        // As (I + P⁻A)⁻¹P⁻, which also holds for a singular P⁻.
        Blas.Multiply(work, covariance, information, size, size, size);
        Blas.AddToDiagonal(work, size, 1);
        if (!GeneralMatrix.TrySolve(work, covariance, size))
            return false;
        Blas.MirrorLower(covariance, size);

        sums[..state.Length].CopyTo(mismatch);
        Blas.AddProduct(mismatch, -1, state, information, rows, size, size);
        Blas.Multiply(update, mismatch, covariance, rows, size, size);
        Blas.AddScaled(state, 1, update);

        if (accepted)
            UpdateProcessNoise(settings);
        else
            ProcessNoise.Skip();
        return double.IsFinite(Blas.SquaredNorm(state));
    }

    // (26)
    private void UpdateProcessNoise(KfvnmSettings settings)
    {
        var sample = ProcessNoise.AddSample();
        for (var j = 0; j < size; j++)
        {
            for (var i = j; i < size; i++)
                sample[j * size + i] = Blas.Dot(update.AsSpan(i * rows, rows), update.AsSpan(j * rows, rows)).Times(1.0 / rows);
        }
        ProcessNoise.Update(settings.ProcessNoiseForgetting, settings.ProcessNoiseFloor);
    }
}
