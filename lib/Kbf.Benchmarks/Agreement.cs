namespace Kbf.Benchmarks;

/// <summary>Nothing is timed until it gives the same result as what it is compared with.</summary>
internal static class Agreement
{
    public static void Require(string what, IReadOnlyList<Complex> ours, IReadOnlyList<Complex> theirs, double tolerance = 1e-6)
    {
        var error = ours.Zip(theirs, (a, b) => (a - b).Magnitude).Aggregate(Math.Max) / ours.Max(a => a.Magnitude);
        if (ours.Count != theirs.Count || !(error <= tolerance))
        {
            throw new InvalidOperationException(
                $"{what} disagrees with ours: {theirs.Count} values against {ours.Count}, relative error {error:G3}.");
        }
    }
}
