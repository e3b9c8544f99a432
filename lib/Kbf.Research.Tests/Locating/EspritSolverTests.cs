using Kbf.Research.Arrays;
using Kbf.Research.Locating;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Locating;

public class EspritSolverTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Any_basis_of_plane_waves_gives_their_directions(bool total)
    {
        double[] angles = [-50, -31, -8, 12, 33, 52];
        NarrowbandArray[] arrays =
        [
            NarrowbandArray.Line(7), NarrowbandArray.Line(9, 0.3), NarrowbandArray.Line(8, 0.6),
            ArrayGeometry.Line(8, 0.08).RelativeToCentre().AtFrequency(1900),
            Along(1.5, 0, 3, 0.5, 2.5, 1, 2), Along(3, 2.5, 2, 1.5, 1, 0.5, 0), Along(0, 0.5, 1, 1.5, 2.7, 3.2, 3.7, 4.2),
        ];
        foreach (var array in arrays)
        {
            for (var rank = 1; rank <= angles.Length; rank++)
                Close.To(angles[..rank], Solve(new(array, rank, total), Basis(array, 0, angles[..rank])), 1e-7);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void A_noisy_basis_gives_the_textbook_estimates(int rank)
    {
        var array = NarrowbandArray.Line(10);
        var w = Basis(array, 0.1, [.. new double[] { -40, 10, 25, 60 }.Take(rank)]);
        Close.To(Degrees(w.SubMatrix(0, 9, 0, rank).PseudoInverse() * w.SubMatrix(1, 9, 0, rank)), Solve(new(array, rank), w));

        var q = w.QR().Q;
        var v = q.SubMatrix(0, 9, 0, rank).Append(q.SubMatrix(1, 9, 0, rank)).Svd().VT.ConjugateTranspose();
        var total = -v.SubMatrix(0, rank, rank, rank) * v.SubMatrix(rank, rank, rank, rank).Inverse();
        Close.To(Degrees(total), Solve(new(array, rank, totalLeastSquares: true), w));

        static IEnumerable<double> Degrees(Matrix<Complex> rotation) =>
            rotation.Evd().EigenValues.Select(z => double.RadiansToDegrees(Math.Asin(z.Phase / Math.PI))).Order();
    }

    [Fact]
    public void Just_beyond_endfire_is_endfire_and_far_beyond_is_no_direction()
    {
        var solver = new EspritSolver(NarrowbandArray.Line(6, 0.25), 1);
        Assert.Equal([-90], Solve(solver, Basis(NarrowbandArray.Line(6, 0.255), 0, -90)));
        Assert.Empty(Solve(solver, Basis(NarrowbandArray.Line(6, 0.4), 0, 80)));
        Assert.Contains("beyond endfire", solver.Failure);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_basis_without_that_many_waves_gives_no_directions(bool total)
    {
        var array = NarrowbandArray.Line(6);
        var solver = new EspritSolver(array, 2, total);
        Matrix<Complex>[] bases =
            [Basis(array, 0, 10, 10), Matrix<Complex>.Build.DenseIdentity(6, 2), Basis(array, 0, 10, 30) * double.NaN];
        Assert.All(bases, basis => Assert.Empty(Solve(solver, basis)));
        Assert.Equal(EspritOutcome.Degenerate, solver.Outcome);
    }

    [Fact]
    public void A_wide_spacing_says_where_it_aliases()
    {
        Assert.Contains("±30°", new EspritSolver(NarrowbandArray.Line(6, 1), 1).Ambiguity);
        Assert.Null(new EspritSolver(NarrowbandArray.Line(6), 1).Ambiguity);
    }

    [Fact]
    public void An_unsuitable_array_or_rank_is_refused_with_the_cause()
    {
        Assert.Contains("not on a line", Refusal(NarrowbandArray.InWavelengths(ArrayGeometry.Circle(6, 0.5)), 1));
        Assert.Contains("shift-invariant", Refusal(Along(0, 0.5, 1.3, 2.9), 1));
        Assert.Contains("at most 2 sources", Refusal(Along(0, 0.5, 1.3, 1.8), 3));
        Assert.Contains("below the number of sensors, 4", Refusal(NarrowbandArray.Line(4), 4));
        Assert.Contains("0 Hz", Refusal(ArrayGeometry.Line(4, 0.1).AtFrequency(0), 1));

        static string Refusal(NarrowbandArray array, int rank) => BadInput.Message(() => new EspritSolver(array, rank));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Solving_allocates_nothing(bool total)
    {
        var array = NarrowbandArray.Line(10);
        var (solver, basis) = (new EspritSolver(array, 3, total), Basis(array, 0.1, -20, 10, 40).ToColumnMajorArray());
        solver.Solve(basis);
        var before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(basis);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static NarrowbandArray Along(params double[] xs) => NarrowbandArray.InWavelengths(new(xs.Select(x => new Point3(x, 0))));

    private static double[] Solve(EspritSolver solver, Matrix<Complex> basis) =>
        [.. solver.Solve(basis.ToColumnMajorArray()).ToArray().Select(direction => direction.Degrees)];

    private static Matrix<Complex> Basis(NarrowbandArray array, double noisePower, params double[] degrees)
    {
        var random = new SeededRandom(degrees.Length);
        var waves = array.SteeringMatrix(degrees.Select(Direction.FromBroadside)).Map(value => value + random.ComplexGaussian(noisePower));
        return waves * random.Matrix(degrees.Length, degrees.Length);
    }
}
