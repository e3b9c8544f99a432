using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using static System.FormattableString;

namespace Kbf.Research.Locating;

/// <summary>
/// ESPRIT on a basis W of the signal subspace, which need not be orthonormal: the rows W₁ and W₂ of two shifted subarrays obey
/// W₁Ψ = W₂, and Ψ's eigenvalues are exp(j 2π d sin θ). It allocates nothing and carries nothing from call to call.
/// </summary>
internal sealed class EspritSolver
{
    // Noise pushes a source near endfire a little past it. Up to this sine the estimate is read as ±90°.
    private const double LargestSine = 1.05;

    // A plane wave's eigenvalue has magnitude 1. One of nearly 0 has no phase to read.
    private const double LeastSquaredMagnitude = 1e-16;

    private readonly SensorShift shift;
    private readonly EigenSolver? eigen;
    private readonly int sensors, rank;
    private readonly Complex[] subarrays, left, rotation, eigenvalues, orthonormal, gram;
    private readonly double[] sines;
    private readonly Direction[] directions;

    /// <summary>A solver for one array and rank; it refuses those for which <see cref="Obstacle"/> gives a reason.</summary>
    public EspritSolver(NarrowbandArray array, int rank, bool totalLeastSquares = false)
    {
        if (Obstacle(array, rank) is { } reason)
            throw new InvalidInputException(reason);
        (shift, sensors, this.rank) = (SensorShift.Of(array)!, array.Count, rank);
        subarrays = new Complex[2 * shift.From.Length * rank];
        (left, rotation, eigenvalues) = (new Complex[rank * rank], new Complex[rank * rank], new Complex[rank]);
        (sines, directions) = (new double[rank], new Direction[rank]);
        (orthonormal, gram) = totalLeastSquares ? (new Complex[sensors * rank], new Complex[4 * rank * rank]) : ([], []);
        eigen = totalLeastSquares ? new(2 * rank) : null;
    }

    /// <summary>How the last <see cref="Solve"/> ended.</summary>
    public EspritOutcome Outcome { get; private set; }

    /// <summary>Why the last <see cref="Solve"/> gave no directions, as a sentence; null if it gave some.</summary>
    public string? Failure => Outcome switch
    {
        EspritOutcome.Degenerate => "The subspace does not hold that many plane waves: ask for fewer sources.",
        EspritOutcome.BeyondEndfire =>
            "An estimate lies beyond endfire, where no plane wave can be: check the spacing, the frequency and the number of sources.",
        _ => null,
    };

    /// <summary>For a shift of more than half a wavelength, which directions can be told apart, as a sentence; otherwise null.</summary>
    public string? Ambiguity => shift.Wavelengths <= 0.5 + 1e-9 ? null : Spacing + Invariant(
        $"a source beyond ±{Angle.FromRadians(Math.Asin(0.5 / shift.Wavelengths)).Degrees:0.#}° from broadside ")
        + "is reported at its alias within that range.";

    /// <summary>For a shift under half a wavelength, what becomes of an estimate beyond endfire, as a sentence; otherwise null.</summary>
    public string? EndfireRule => shift.Wavelengths * LargestSine >= 0.5 ? null : Spacing + Invariant(
        $"an estimate can lie beyond endfire. Up to |sin θ| = {LargestSine} it is read as ±90°; further out, as not resolved.");

    private string Spacing => Invariant($"The sensors are {shift.Wavelengths:G3} wavelengths apart, so ");

    /// <summary>Why ESPRIT cannot find that many sources with this array, with the cure; null where it can.</summary>
    public static string? Obstacle(NarrowbandArray array, int rank)
    {
        if (rank < 1 || rank >= array.Count)
            return $"The number of sources must be at least 1 and below the number of sensors, {array.Count}, but is {rank}.";
        if (!array.Geometry.IsLine)
            return "ESPRIT needs a shift-invariant line array, and these sensors are not on a line. Use MUSIC, which takes any geometry.";
        if (array.WavesPerMetre == 0)
            return "At 0 Hz every direction looks the same: give a frequency above 0.";
        if (SensorShift.Of(array) is not { From.Length: var pairs })
        {
            return "ESPRIT needs a shift-invariant array, such as an evenly spaced line, and this line is uneven. "
                + "Use MUSIC, which takes any geometry.";
        }
        return pairs < rank
            ? $"This array has {pairs} pairs of sensors one shift apart, so ESPRIT finds at most {pairs} sources. Use MUSIC."
            : null;
    }

    /// <summary>The directions in rising order, valid until the next call; empty where <see cref="Failure"/> says why.</summary>
    /// <param name="basis">W, column-major, with a row per sensor and a column per source.</param>
    public ReadOnlySpan<Direction> Solve(ReadOnlySpan<Complex> basis)
    {
        Require.That(basis.Length == sensors * rank,
            $"A basis for {sensors} sensors and {rank} sources cannot have {basis.Length} values.");
        var posed = eigen is null ? PoseLeastSquares(basis) : PoseTotalLeastSquares(basis, eigen);
        var solved = posed && GeneralMatrix.TrySolve(left, rotation, rank) && GeneralMatrix.TryEigenvalues(rotation, eigenvalues);
        Outcome = solved ? ReadDirections() : EspritOutcome.Degenerate;
        return Outcome == EspritOutcome.Resolved ? directions : default;
    }

    // W₁ᴴW₁ Ψ = W₁ᴴW₂.
    private bool PoseLeastSquares(ReadOnlySpan<Complex> basis)
    {
        Gather(basis);
        for (var j = 0; j < rank; j++)
        {
            for (var i = 0; i < rank; i++)
            {
                left[j * rank + i] = i < j ? Complex.Conjugate(left[i * rank + j]) : Blas.Dot(Column(i), Column(j));
                rotation[j * rank + i] = Blas.Dot(Column(i), Column(rank + j));
            }
        }
        return true;
    }

    // The nearest matrix of rank r to [W₁ W₂] is U Σ [V₁ᴴ V₂ᴴ], so V₁ᴴΨ = V₂ᴴ. Only an orthonormal W makes that independent of the basis.
    private bool PoseTotalLeastSquares(ReadOnlySpan<Complex> basis, EigenSolver solver)
    {
        basis.CopyTo(orthonormal);
        if (!GeneralMatrix.TryOrthonormalise(orthonormal, sensors))
            return false;
        Gather(orthonormal);
        var size = 2 * rank;
        for (var j = 0; j < size; j++)
            Blas.MultiplyAdjoint(gram.AsSpan(j * size, size), subarrays, Column(j));
        if (!solver.TryDecompose(gram))
            return false;
        for (var i = 0; i < rank; i++)
        {
            var strong = solver.Vector(rank + i);
            for (var j = 0; j < rank; j++)
                (left[j * rank + i], rotation[j * rank + i]) = (Complex.Conjugate(strong[j]), Complex.Conjugate(strong[rank + j]));
        }
        return true;
    }

    private void Gather(ReadOnlySpan<Complex> basis)
    {
        int[] from = shift.From, to = shift.To;
        for (var j = 0; j < rank; j++)
        {
            var column = basis.Slice(j * sensors, sensors);
            Span<Complex> first = Column(j), second = Column(rank + j);
            for (var i = 0; i < first.Length; i++)
                (first[i], second[i]) = (column[from[i]], column[to[i]]);
        }
    }

    private Span<Complex> Column(int index) => subarrays.AsSpan(index * shift.From.Length, shift.From.Length);

    private EspritOutcome ReadDirections()
    {
        for (var k = 0; k < rank; k++)
        {
            if (eigenvalues[k].SquaredMagnitude() < LeastSquaredMagnitude)
                return EspritOutcome.Degenerate;
            var sine = eigenvalues[k].Phase / (2 * Math.PI * shift.Wavelengths);
            if (Math.Abs(sine) > LargestSine)
                return EspritOutcome.BeyondEndfire;
            var place = k;
            for (; place > 0 && sines[place - 1] > sine; place--)
                sines[place] = sines[place - 1];
            sines[place] = sine;
        }
        for (var k = 0; k < rank; k++)
            directions[k] = Direction.FromSine(Math.Clamp(sines[k], -1, 1));
        return EspritOutcome.Resolved;
    }
}
