using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>The constraints Hᴴw = g on a beamformer's weights.</summary>
public sealed class LinearConstraints
{
    // Below this a constraint differs from the earlier ones by little more than rounding.
    private const double Indistinct = 1e-12;

    /// <summary>Constraints from any transfer functions, one per column, and the response wanted from each.</summary>
    public LinearConstraints(Matrix<Complex> vectors, IEnumerable<double> responses)
    {
        Vectors = Matrix<Complex>.Build.DenseOfMatrix(vectors);
        Responses = [.. responses.Select(response => Require.Finite(response, "A constraint's response"))];
        Require.That(Count == vectors.ColumnCount, $"There are {vectors.ColumnCount} constraint vectors but {Count} responses.");
        Require.That(Count <= vectors.RowCount,
            $"{vectors.RowCount} sensors can meet at most {vectors.RowCount} constraints, but there are {Count}.");
        Require.That(Blas.IndexOfNonFinite(Vectors.AsColumnMajorArray()) < 0, "A constraint vector is not finite.");
    }

    /// <summary>H, with one column per constraint.</summary>
    public Matrix<Complex> Vectors { get; }

    /// <summary>g: 1 for a desired source and 0 for a null.</summary>
    public IReadOnlyList<double> Responses { get; }

    /// <summary>The number of constraints.</summary>
    public int Count => Responses.Count;

    /// <summary>Unit response to plane waves from some directions, and none to those from others.</summary>
    public static LinearConstraints Toward(NarrowbandArray array, IEnumerable<Direction> toward, IEnumerable<Direction> nulls)
    {
        Direction[] wanted = [.. toward], unwanted = [.. nulls];
        Require.That(wanted.Length > 0, "A beamformer needs a direction to listen to: give one with --toward, or in the setup's Toward.");
        return new(array.SteeringMatrix([.. wanted, .. unwanted]), [.. wanted.Select(_ => 1.0), .. unwanted.Select(_ => 0.0)]);
    }

    /// <summary>
    /// These constraints less each one that nearly repeats those before it, as happens at 0 Hz and where the array aliases.
    /// Meeting both would need huge weights, so the earlier one wins.
    /// </summary>
    /// <param name="leastSeparation">The least share of a vector's power that must lie outside the span of the earlier ones.</param>
    public LinearConstraints WithoutCoinciding(double leastSeparation = 1e-3)
    {
        var kept = Separate(Require.Between(leastSeparation, 0, 1, "The least separation"));
        Require.That(kept.Count > 0, "Every constraint vector is zero.");
        return kept.Count == Count
            ? this
            : new(Matrix<Complex>.Build.DenseOfColumnVectors(kept.Select(Vectors.Column)), kept.Select(k => Responses[k]));
    }

    /// <summary>The given constraints, or else the setup's directions, checked for use with its array.</summary>
    internal static LinearConstraints For(Setup setup, LinearConstraints? given)
    {
        var constraints = given ?? Toward(setup.Array, setup.Toward, setup.Nulls);
        Require.That(constraints.Vectors.RowCount == setup.Array.Count,
            $"The constraint vectors have {constraints.Vectors.RowCount} elements, but the array has {setup.Array.Count} sensors.");
        if (Enumerable.Range(0, constraints.Count).Except(constraints.Separate(Indistinct)).FirstOrDefault(-1) is >= 0 and var repeated)
        {
            var which = given is null
                ? $"The direction {setup.Toward.Concat(setup.Nulls).ElementAt(repeated)}"
                : $"Constraint {repeated + 1}";
            throw new InvalidInputException(
                $"{which} is identical to, or an alias of, the constraints before it. "
                + $"The constraints must be independent: drop or move it.");
        }
        return constraints;
    }

    // Gram-Schmidt.
    private List<int> Separate(double leastSeparation)
    {
        List<int> kept = [];
        List<Complex[]> basis = [];
        for (var k = 0; k < Count; k++)
        {
            var rest = Vectors.Column(k).AsArray();
            var power = Blas.SquaredNorm(rest);
            foreach (var earlier in basis)
                Blas.AddScaled(rest, -Blas.Dot(earlier, rest) / Blas.SquaredNorm(earlier), earlier);
            if (Blas.SquaredNorm(rest) <= Math.Max(leastSeparation, Indistinct) * power)
                continue;
            kept.Add(k);
            basis.Add(rest);
        }
        return kept;
    }
}
