using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using MathNet.Numerics.Statistics;

namespace Kbf.Research.Locating;

/// <summary>Tells sources from the sidelobes and stray roots that a finder returns when two sources merge.</summary>
internal static class SourceSupport
{
    // From K snapshots, the noise's power in one direction varies by 1/√K of itself. Where K is unknown, that is about 1/√n of the
    // spread of its n eigenvalues, read from the lower half, which sources that were not asked for leave alone.
    private const double LeastDeviations = 4, LeastSpreads = 6;

    // A source lies almost wholly in the signal subspace; a line's highest sidelobe has a twentieth of itself there.
    private const double LeastSubspaceShare = 0.6;
    private const double LeastShareOfSplit = 0.5, SplitDeg = 0.01;

    // Steering vectors this alike are one direction: a peak found twice, a mirror image or a grating lobe.
    private const double SameDirection = 1e-9;

    /// <summary>The candidates that stand out of the noise with the others projected away, and are no sidelobe.</summary>
    public static IEnumerable<Direction> Keep(
        DecomposedCovariance data, IEnumerable<Direction> candidates, int sourceCount, int? snapshotCount)
    {
        Direction[] distinct = [.. Distinct(data.Array, candidates).Take(sourceCount)];
        var signal = data.SignalSubspace(Math.Min(sourceCount, data.Rank));
        var outside = ProjectorOff(data, distinct);
        var noise = Hermitian.Eigen(outside * data.Matrix * outside).Values.Skip(distinct.Length).ToArray();
        var floor = noise.Median();
        var spread = floor - noise[..((noise.Length + 1) / 2)].Average();
        var ripple = snapshotCount is { } count
            ? LeastDeviations * floor / Math.Sqrt(count)
            : LeastSpreads * spread / Math.Sqrt(noise.Length);
        return distinct.Where(direction =>
        {
            Direction[] others = [.. distinct.Where(other => other != direction)];
            var projector = ProjectorOff(data, others);
            var share = Blas.SquaredNorm(signal.ConjugateTransposeThisAndMultiply(data.Array.Steering(direction)).AsArray()) / data.Count;
            var excess = Excess(direction);

            // Coherent sources share one eigenvector, so a low share is no proof. A sidelobe explains less than a split of its peak would.
            return excess > Math.Max(ripple, DecomposedCovariance.Rounding * data.Count)
                && (share >= LeastSubspaceShare || others.SelectMany(Beside).All(split => excess >= LeastShareOfSplit * Excess(split)));

            double Excess(Direction toward) =>
                Hermitian.QuadraticForm(data.Matrix, (projector * data.Array.Steering(toward)).Normalize(2)) - floor;
        });
    }

    /// <summary>The first of each group of directions that the array cannot tell apart.</summary>
    public static IEnumerable<Direction> Distinct(NarrowbandArray array, IEnumerable<Direction> directions)
    {
        var seen = new List<Vector<Complex>>();
        foreach (var direction in directions)
        {
            var steering = array.Steering(direction);
            if (seen.Any(other => AreAlike(other, steering)))
                continue;
            seen.Add(steering);
            yield return direction;
        }
    }

    /// <summary>The diagonal of A⁺(R − σ²I)A⁺ᴴ, with σ² the mean power outside the span of A.</summary>
    public static double[] Powers(DecomposedCovariance data, Direction[] directions)
    {
        if (directions.Length == 0)
            return [];
        var steering = data.Array.SteeringMatrix(directions);
        var gram = steering.ConjugateTransposeThisAndMultiply(steering);
        var inverseGram = Hermitian.Apply(gram, value => value > DecomposedCovariance.Rounding ? 1 / value : 0);
        var explained = inverseGram * steering.ConjugateTransposeThisAndMultiply(data.Matrix * steering);
        var noise = (data.Matrix.Trace() - explained.Trace()).Real / (data.Count - directions.Length);
        return [.. (explained * inverseGram - inverseGram * noise).Diagonal().Select(power => data.Unit * Math.Max(power.Real, 0))];
    }

    private static bool AreAlike(Vector<Complex> a, Vector<Complex> b) =>
        a.ConjugateDotProduct(b).Magnitude >= (1 - SameDirection) * a.Count;

    private static Matrix<Complex> ProjectorOff(DecomposedCovariance data, Direction[] directions)
    {
        var identity = Matrix<Complex>.Build.DenseIdentity(data.Count);
        if (directions.Length == 0)
            return identity;
        var basis = data.Array.SteeringMatrix(directions).QR().Q;
        return identity - basis.ConjugateTransposeAndMultiply(basis);
    }

    private static IEnumerable<Direction> Beside(Direction direction)
    {
        yield return direction.Turned(Angle.FromDegrees(SplitDeg));
        var elevation = direction.Elevation.Degrees;
        if (!direction.IsBroadside)
            yield return Direction.FromAzimuth(direction.Degrees, elevation - Math.CopySign(SplitDeg, elevation));
    }
}
