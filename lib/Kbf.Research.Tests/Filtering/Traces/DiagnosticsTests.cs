using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Papers;
using Kbf.Research.Tracking;

namespace Kbf.Research.Tests.Filtering;

public class DiagnosticsTests
{
    private static readonly LinearModel<double> Real = LinearModels.Real;
    private static readonly LinearModel<Complex> Tones = LinearModels.Tones;

    [Fact]
    public void A_right_filter_is_flagged_about_once_in_a_hundred_runs()
    {
        // At the stated level, more than 5 flags in 100 runs have a chance of 0.0005.
        Func<int, Diagnosis>[] models = [seed => Diagnose(Real, Real, 300, seed), seed => Diagnose(Tones, Tones, 300, seed)];
        foreach (var diagnose in models)
        {
            var runs = Enumerable.Range(1, 100).Select(diagnose).ToArray();
            for (var test = 0; test < 4; test++)
                Assert.InRange(runs.Count(run => run.All[test].Outcome == DiagnosticOutcome.Passed), 95, 100);
            var points = runs.SelectMany(run => run.Nis.Course).ToArray();
            Assert.InRange(points.Average(point => point.Value >= point.Low && point.Value <= point.High ? 1 : 0), 0.945, 0.955);
        }
    }

    [Theory]
    [InlineData(1, 0.25, "overconfident")]
    [InlineData(1, 4, "too cautious")]
    [InlineData(0.01, 1, "overconfident")]
    public void A_mistuned_filter_is_flagged_with_the_right_advice(double q, double r, string advice)
    {
        foreach (var diagnosis in new[]
        {
            Diagnose(Real, Real with { Q = q * Real.Q, R = r * Real.R }, 2000, 1),
            Diagnose(Tones, Tones with { Q = q * Tones.Q, R = r * Tones.R }, 2000, 1),
        })
        {
            Assert.All(diagnosis.All.Take(3), test => Assert.Equal(DiagnosticOutcome.Flagged, test.Outcome));
            Assert.True(diagnosis.IsFlagged);
            Assert.Contains(advice, diagnosis.Nis.Reading);
            Assert.Equal(advice == "overconfident", diagnosis.Nees.Value > diagnosis.Nees.High);
        }
    }

    [Fact]
    public void Scaling_both_noises_upsets_the_sizes_but_not_the_whiteness()
    {
        // At the stated level, more than 2 flags in 12 runs have a chance of 0.0002.
        var runs = Enumerable.Range(1, 12).Select(seed => Diagnose(Real, Real with { Q = 3 * Real.Q, R = 3 * Real.R }, 2500, seed))
            .ToArray();
        Assert.All(runs, run => Assert.Equal((DiagnosticOutcome.Flagged, DiagnosticOutcome.Flagged), (run.Nis.Outcome, run.Nees.Outcome)));
        Assert.InRange(runs.Count(run => run.Whiteness.Outcome == DiagnosticOutcome.Passed), 10, 12);
        Assert.Equal(1250, runs[0].Nis.Course.Count);
    }

    [Fact]
    public void The_values_and_bands_are_those_of_the_formulas()
    {
        var drawn = Tones.Draw(100, seed: 3);
        var steps = Tones.Filter(drawn.Select(pair => pair.Measurement));
        var diagnosis = StoredTrace.Of("Tones", steps).Diagnose(drawn.Select(pair => pair.State));
        Close.To(steps.Select(step => Normalised(step.Innovation, step.InnovationCovariance)),
            diagnosis.Nis.Course.Select(point => point.Value));
        Close.To(steps.Zip(drawn, (step, truth) => Normalised(step.State - truth.State, step.PosteriorCovariance)).Average(),
            diagnosis.Nees.Value.Value);

        // Three complex values are half of a χ² with six degrees of freedom, and a hundred steps half of one with 600; from tables.
        Close.To([1.2373 / 2, 14.4494 / 2], [diagnosis.Nis.Course[0].Low, diagnosis.Nis.Course[0].High], 1e-4);
        Close.To([514.529 / 200, 692.982 / 200], [diagnosis.Nis.Low.Value, diagnosis.Nis.High.Value], 1e-4);

        static double Normalised(Vector<Complex> error, Matrix<Complex> covariance) =>
            error.ConjugateDotProduct(covariance.Solve(error)).Real;
    }

    [Fact]
    public void A_singular_S_counts_by_its_rank()
    {
        var step = new { Innovation = CreateVector.Dense([3.0, 3.0]), InnovationCovariance = CreateMatrix.Dense(2, 2, 1.0) };
        var nis = StoredTrace.Of("Twice the same", [step]).Diagnose().Nis;
        Close.To([9, 5.0239], [nis.Value.Value, nis.Course[0].High], 1e-4);
    }

    [Fact]
    public void A_pseudo_measurement_is_not_tested_and_the_reading_says_why()
    {
        var diagnosis = new MrnckfFoe().Trace(HuLee.Scene.Draw(seed: 1)).Diagnose();
        Assert.All(diagnosis.All.Take(3), test => Assert.Equal((DiagnosticOutcome.NotApplicable, null), (test.Outcome, test.Value)));
        Assert.Contains("pseudo-measurement", diagnosis.Nis.Reading);
        Assert.Contains("told that its output is zero", diagnosis.Nis.Reading);
    }

    [Fact]
    public void A_simulated_scene_gives_the_truth_for_directions()
    {
        var data = (CovarianceEkfPaper.Scene with { BlockCount = 20 }).Draw(seed: 1);
        var trace = new CovarianceEkf().Trace(data);
        var expected = trace.All().Select((step, k) =>
            Math.Pow((step.Directions[0].Degrees - data.Truth.DirectionsAt(500 * k + 1)[0].Degrees) / step.DirectionDeviationsDeg[0], 2));
        Close.To(expected, trace.Diagnose().Nees.Course.Select(point => point.Value));
    }

    [Theory]
    [InlineData(1e-3, DiagnosticOutcome.Passed, "at step 2, P has the condition number 1000")]
    [InlineData(1e-14, DiagnosticOutcome.Flagged, "At step 2 P has the condition number 1e14")]
    [InlineData(0, DiagnosticOutcome.Flagged, "singular")]
    [InlineData(-0.1, DiagnosticOutcome.Flagged, "At step 2 P is indefinite")]
    [InlineData(double.NaN, DiagnosticOutcome.Flagged, "At step 2 P is not finite")]
    public void Conditioning_names_the_step(double smallest, DiagnosticOutcome outcome, string reading)
    {
        var steps = new[] { 1, smallest, 1 }.Select(value => new { PosteriorCovariance = CreateMatrix.DenseOfDiagonalArray([1, value]) });
        var test = StoredTrace.Of("P", steps).Diagnose().Conditioning;
        Assert.Equal(outcome, test.Outcome);
        Assert.Contains(reading, test.Reading);
    }

    [Fact]
    public void A_truth_that_does_not_fit_is_refused()
    {
        var drawn = Real.Draw(10, seed: 1);
        var trace = StoredTrace.Of("Real", Real.Filter(drawn.Select(pair => pair.Measurement)));
        BadInput.Says("9 true states",
            () => trace.Diagnose(drawn[1..].Select(pair => pair.State)));
        BadInput.Says("has 1 values",
            () => trace.Diagnose(drawn.Select(pair => pair.Measurement)));
    }

    private static Diagnosis Diagnose<T>(LinearModel<T> world, LinearModel<T> belief, int steps, long seed)
        where T : struct, IEquatable<T>, IFormattable
    {
        var drawn = world.Draw(steps, seed);
        return StoredTrace.Of("Kalman", belief.Filter(drawn.Select(pair => pair.Measurement))).Diagnose(drawn.Select(pair => pair.State));
    }
}
