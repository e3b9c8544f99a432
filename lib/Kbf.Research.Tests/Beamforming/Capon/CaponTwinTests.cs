using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Beamforming;

/// <summary>Each twin step starts from the library's previous record, so that every step is held to rounding and none drifts.</summary>
public class CaponTwinTests
{
    private const double Tolerance = 1e-7;

    private static readonly Dataset Data =
        (HuLee.Scene with { SensorCount = 7, SnrDb = 10, TowardDeg = 4, SnapshotCount = 60 }).Draw(seed: 3);
    private static readonly Vector<Complex> Steering = Data.Setup.Array.Steering(Data.Setup.Toward[0]);
    private static readonly Matrix<Complex> Model =
        AngularDensity.Gaussian(Angle.FromDegrees(3)).Covariance(Data.Setup.Array, Data.Setup.Toward[0]);
    private static readonly LiteralHuLee Twin = new(Model, Steering);

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 1e-4)]
    [InlineData(true, 0)]
    [InlineData(true, 1e-4)]
    public void Extended_forms_equal_their_twin(bool secondOrder, double processNoise)
    {
        Mrnckf settings = secondOrder ? new MrnckfSoe() : new MrnckfFoe();
        if (processNoise > 0)
            settings = settings with { ProcessVariance = processNoise, Forgetting = 0.8, ConstraintSoftness = 1e-3, NormMargin = 0.02 };
        var (weights, covariance, power) = (Twin.Matched, Twin.Projector(Twin.Matched), 0.0);
        foreach (var (index, step) in settings.Trace(Data).All().Index())
        {
            SameFields(Twin.Extended(settings, Data.Snapshots.At(index + 1), weights, covariance, power), step);
            (weights, covariance, power) = (step.Weights, step.PosteriorCovariance, step.OutputPower);
        }
    }

    [Theory]
    [InlineData(SigmaRoot.Eigen)]
    [InlineData(SigmaRoot.Hermitian)]
    [InlineData(SigmaRoot.Cholesky)]
    [InlineData(SigmaRoot.Aligned)]
    public void The_unscented_form_equals_its_twin(SigmaRoot kind)
    {
        var settings = new MrnckfUkf { Root = kind };
        var (weights, covariance, power) = (Twin.Matched, Twin.Projector(Twin.Matched), 0.0);
        foreach (var (index, step) in settings.Trace(Data).All().Index())
        {
            // A root is not unique, so take the library's and check that it is a root of the named kind.
            var root = step.SigmaPoints.SubMatrix(0, 7, 1, 7).MapIndexed((i, _, value) => (value - weights[i]) / Math.Sqrt(7));
            var gram = root.ConjugateTransposeThisAndMultiply(root);
            Close.To(covariance, root.ConjugateTransposeAndMultiply(root));
            if (kind == SigmaRoot.Aligned)
                Assert.InRange((weights.Conjugate() * root).Imaginary().L2Norm(), 0, 1e-9);
            if (kind is SigmaRoot.Eigen or SigmaRoot.Aligned)
                Close.To(Matrix<Complex>.Build.DenseOfDiagonalVector(gram.Diagonal()), gram);
            else
                Close.To(kind == SigmaRoot.Hermitian ? root.ConjugateTranspose() : root.LowerTriangle(), root);

            SameFields(Twin.Unscented(settings, Data.Snapshots.At(index + 1), weights, covariance, power, root), step);
            (weights, covariance, power) = (step.Weights, step.PosteriorCovariance, step.OutputPower);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-4)]
    public void CKF_equals_its_twin(double processNoise)
    {
        var settings = new Ckf { ProcessVariance = processNoise };
        var (weights, covariance, power) = (Steering / 7, Twin.Projector(Steering), 0.0);
        foreach (var (index, step) in settings.Trace(Data).All().Index())
        {
            SameFields(Twin.Constrained(settings, Data.Snapshots.At(index + 1), weights, covariance, power), step);
            (weights, covariance, power) = (step.Weights, step.PosteriorCovariance, step.OutputPower);
        }
    }

    [Fact]
    public void RLSVL_equals_its_twin()
    {
        var settings = new Rlsvl();
        var steps = settings.Trace(Data).All().ToArray();

        // The blocking matrix is not unique either: recover it from what it did to the first snapshots.
        var blocking = (Columns(step => step.BlockedSnapshot) * Columns(step => step.Snapshot).Inverse()).ConjugateTranspose();
        Close.To(Twin.Projector(Steering), blocking.ConjugateTransposeAndMultiply(blocking));

        var (adaptive, covariance) = (Vector<Complex>.Build.Dense(6), Matrix<Complex>.Build.DenseIdentity(6));
        foreach (var (index, step) in steps.Index())
        {
            SameFields(Twin.VariableLoading(settings, blocking, Data.Snapshots.At(index + 1), adaptive, covariance), step);
            (adaptive, covariance) = (step.AdaptiveWeights, step.PosteriorCovariance);
        }
        Assert.Contains(steps, step => step.Loading > 0);
        Assert.Contains(steps, step => step.Loading == 0);

        Matrix<Complex> Columns(Func<RlsvlStep, Vector<Complex>> field) =>
            Matrix<Complex>.Build.DenseOfColumnVectors(steps.Take(7).Select(field));
    }

    [Fact]
    public void Closed_forms_equal_their_twins()
    {
        var covariance = Data.Snapshots.Covariance();
        Close.To(Twin.Matched, new MatchedFilter().Run(Data).FinalWeights);
        Close.To(Twin.Loaded(covariance, 0), new Mrsmi().Run(Data).FinalWeights, Tolerance);
        Close.To(Twin.Loaded(covariance, 100), new Mrlsmi().Run(Data).FinalWeights, Tolerance);
        Close.To(Twin.Loaded(covariance, 100, 6), new Rob().Run(Data).FinalWeights, Tolerance);

        var weights = new Nccb().Run(Data).FinalWeights;
        Close.To(Twin.NormTarget(0.0074), weights.ConjugateDotProduct(weights), 1e-9);
        Close.To(Twin.Loaded(covariance, new Nccb().EquivalentLoading(covariance, Data.Setup)), weights, Tolerance);
        Close.To(Twin.Loaded(covariance, 0), new Nccb { NormMargin = 1e3 }.Run(Data).FinalWeights, Tolerance);
        Close.To(Twin.Matched, new Nccb { NormMargin = 0 }.Run(Data).FinalWeights);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 1)]
    [InlineData(false, 0.95)]
    public void Reconstruction_equals_its_twin(bool closed, double forgetting)
    {
        Reconstruction settings = closed ? new CovarianceReconstruction() : new RecursiveReconstruction { Forgetting = forgetting };
        var array = Data.Setup.Array;
        var grid = Array.ConvertAll([.. array.Scan(1)], direction => (direction.Degrees, A: array.Steering(direction)));
        Direction[] centres = [.. Enumerable.Range(-6, 21).Select(degrees => Direction.FromBroadside(degrees))];
        var models = Array.ConvertAll(centres, centre => AngularDensity.Gaussian(Angle.FromDegrees(3)).Covariance(array, centre));
        var (sum, count, spectrum, weights) = (Twin.Identity, 0.0, Vector<double>.Build.Dense(grid.Length), Twin.Matched);
        foreach (var (index, step) in settings.Trace(Data).All().Index())
        {
            var x = Data.Snapshots.At(index + 1);
            (sum, count) = (forgetting * sum + Hermitian.Outer(x, x), forgetting * count + 1);
            var inverse = (sum / count).Inverse();
            var rebuilt = Twin.Identity;
            foreach (var (g, (degrees, a)) in grid.Index())
            {
                if (closed || g % 16 == 7 * (index + 1) % 16)
                    spectrum[g] = 1 / Hermitian.QuadraticForm(inverse, a);
                if (Math.Abs(degrees - 4) > 15)
                    rebuilt += Hermitian.Outer(a, a) * (spectrum[g] * 7 / grid.Length);
            }
            var scores = Vector<double>.Build.Dense(21, c => (rebuilt.Solve(models[c]).Trace() / (inverse * models[c]).Trace()).Real);
            var best = scores.MaximumIndex();
            var found = new LiteralHuLee(models[best], array.Steering(centres[best]));
            weights = closed ? found.Loaded(rebuilt, 0) : found.Normalised(rebuilt.Solve(models[best] * weights));

            SameFields(
                new ReconstructionStep(x, inverse / count, Vector<double>.Build.Dense(181, g => g - 90), spectrum, rebuilt, centres, scores,
                    [centres[best]], weights, weights.ConjugateDotProduct(x)),
                step);
        }
    }

    private static void SameFields<TStep>(TStep expected, TStep actual)
    {
        foreach (var field in typeof(TStep).GetProperties())
        {
            Vector<Complex> want = Flat(field.GetValue(expected)), got = Flat(field.GetValue(actual));
            Assert.Equal(want.Count, got.Count);

            // The absolute term is for a residual that is zero but for rounding.
            Assert.True((want - got).L2Norm() <= Tolerance * want.L2Norm() + 1e-11, $"{field.Name} is off by {(want - got).L2Norm()}.");
        }
    }

    private static Vector<Complex> Flat(object? value) => Vector<Complex>.Build.Dense(FieldValue.Of(value)?.Values ?? []);
}
