using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;
using Floats = System.Numerics.Vector<float>;

namespace Kbf.Research.Locating;

/// <summary>The direction that one time-frequency cell points to.</summary>
/// <param name="Point">The direction, in the plan's <see cref="DirectionSpace"/>.</param>
/// <param name="Cell">The grid point that it was refined from.</param>
/// <param name="Weight">How far it can be trusted: about 1 to 3 for a clean onset.</param>
/// <param name="Power">The cell's power, as far as a plane wave explains it.</param>
/// <param name="MayBeAlias">Whether the cell is above the aliasing frequency.</param>
internal readonly record struct Vote(Point3 Point, int Cell, double Weight, double Power, bool MayBeAlias);

/// <summary>
/// Gives each telling time-frequency cell the direction that fits its phases best. Speech is sparse, so a cell mostly holds one
/// talker; and only onsets vote, since the direct sound arrives before the room's echoes. Nothing here depends on the level.
/// </summary>
internal sealed class CellVoter
{
    private const double LeastRise = 2, MostLogRise = 3, AboveNoise = 4, AboveMedian = 10, MisfitScale = 0.15;

    // Time constants in seconds: of the echo that an onset must exceed, of the smoothed power, and of the noise floor's climb.
    private const double EchoSeconds = 0.07, SmoothingSeconds = 0.15, FloorSeconds = 3;

    private readonly WidebandPlan plan;
    private readonly bool steady;
    private readonly int count, stride;
    private readonly float[][] tables;
    private readonly float[] fits;
    private readonly double[] fitSums, powers, sorted, echoes, smoothed, floors;
    private readonly Complex[] phases;
    private readonly Point3[] slopes;
    private readonly List<Vote> votes = [];
    private long cellCount;

    /// <param name="plan">The bins and the grid.</param>
    /// <param name="steady">Whether peaks of the spectrum vote instead of onsets, for sources such as tones that have none.</param>
    public CellVoter(WidebandPlan plan, bool steady)
    {
        (this.plan, this.steady, count) = (plan, steady, plan.Geometry.Count);
        stride = (plan.Grid.Length + Floats.Count - 1) / Floats.Count * Floats.Count;
        tables = Array.ConvertAll(plan.FrequenciesHz, Table);
        (fits, fitSums, phases) = (new float[stride], new double[plan.Grid.Length], new Complex[count]);
        (powers, sorted, echoes, smoothed, floors) = (PerBin(), PerBin(), PerBin(), PerBin(), PerBin());

        // Least squares from the sensors' phases to a small change of direction.
        var positions = Matrix<double>.Build.DenseOfRowArrays(plan.Geometry.Positions.Select(p => new[] { p.X, p.Y, p.Z }));
        var gram = positions.TransposeThisAndMultiply(positions);
        var solved = positions * (gram + 1e-3 * gram.Trace() * Matrix<double>.Build.DenseIdentity(3)).Inverse();
        slopes = [.. solved.EnumerateRows().Select(row => plan.Space.Project(new(row[0], row[1], row[2])))];

        double[] PerBin() => new double[plan.Bins.Length];
    }

    /// <summary>Whether the cells so far agree on some direction more than unrelated channels would, by eight deviations.</summary>
    public bool HasCoherentSound => cellCount > 0 && count * fitSums.Max() - cellCount > 8 * Math.Sqrt(cellCount);

    /// <summary>The votes of the reader's present frame, valid until the next call.</summary>
    public List<Vote> Votes(StftReader frame)
    {
        votes.Clear();
        Array.Clear(powers);
        for (var m = 0; m < count; m++)
        {
            var spectrum = frame.Spectrum(m);
            for (var b = 0; b < powers.Length; b++)
                powers[b] += spectrum[plan.Bins[b]].SquaredMagnitude() / count;
        }
        if (steady)
            VoteOnPeaks(frame);
        else
            VoteOnOnsets(frame);
        return votes;
    }

    private void VoteOnOnsets(StftReader frame)
    {
        var hop = (double)plan.Stft.Hop / plan.Source.RateHz;
        var (echo, smoothing, climb) = (Math.Exp(-hop / EchoSeconds), Math.Exp(-hop / SmoothingSeconds), Math.Exp(hop / FloorSeconds));
        var isSettled = frame.FramesRead * hop > 2 * SmoothingSeconds;
        for (var b = 0; b < powers.Length; b++)
        {
            // High frequencies weigh more: they resolve better, and their echoes pull less towards broadside.
            if (powers[b] > LeastRise * echoes[b] && powers[b] > AboveNoise * floors[b])
                Cast(frame, b, Math.Min(Math.Log(powers[b] / echoes[b]), MostLogRise) * 2 * plan.FrequenciesHz[b] / plan.Band.HighHz);
            echoes[b] = Math.Max(powers[b], echo * echoes[b]);
            smoothed[b] = smoothing * smoothed[b] + (1 - smoothing) * powers[b];
            if (isSettled)
                floors[b] = floors[b] > 0 ? Math.Min(smoothed[b], climb * floors[b]) : smoothed[b];
        }
    }

    private void VoteOnPeaks(StftReader frame)
    {
        powers.CopyTo(sorted, 0);
        Array.Sort(sorted);
        var threshold = Math.Max(AboveMedian * sorted[sorted.Length / 2], sorted[^1] / 10);
        for (var b = 0; b < powers.Length; b++)
        {
            if (powers[b] > threshold || (powers[b] > 0 && sorted.Length < 8))
                Cast(frame, b, 1);
        }
    }

    private void Cast(StftReader frame, int bin, double weight)
    {
        for (var m = 0; m < count; m++)
        {
            var value = frame.Spectrum(m)[plan.Bins[bin]];
            phases[m] = value == 0 ? 0 : value / value.Magnitude;
        }
        var table = tables[bin];
        Fit(table);
        var best = 0;
        for (var g = 0; g < fitSums.Length; g++)
        {
            fitSums[g] += fits[g];
            best = fits[g] > fits[best] ? g : best;
        }
        cellCount++;
        if (fits[best] == 0)
            return;

        Complex sum = 0;
        for (var m = 0; m < count; m++)
            sum += phases[m] *= new Complex(table[2 * m * stride + best], table[(2 * m + 1) * stride + best]);
        Point3 turn = default;
        for (var m = 0; m < count; m++)
            turn += (phases[m] * Complex.Conjugate(sum)).Imaginary * slopes[m];
        turn = count * plan.Speed / (2 * Math.PI * plan.FrequenciesHz[bin] * sum.Magnitude) * turn;
        var trust = Math.Exp((fits[best] - 1) * count / (count - 1) / MisfitScale);
        votes.Add(new(plan.Grid[best] + Math.Min(1, plan.GridStep / Math.Max(turn.Length, 1e-12)) * turn, best, weight * trust,
            powers[bin] * trust, plan.FrequenciesHz[bin] > plan.AliasingHz));
    }

    /// <summary>|aᴴz|² / N² at every grid point, for the unit phasors z.</summary>
    private void Fit(float[] table)
    {
        for (var g = 0; g < stride; g += Floats.Count)
        {
            var (real, imaginary) = (Floats.Zero, Floats.Zero);
            for (var m = 0; m < count; m++)
            {
                var (cos, sin) = (new Floats(table, 2 * m * stride + g), new Floats(table, (2 * m + 1) * stride + g));
                var (x, y) = ((float)phases[m].Real, (float)phases[m].Imaginary);
                real += cos * x - sin * y;
                imaginary += cos * y + sin * x;
            }
            (real * real + imaginary * imaginary).CopyTo(fits, g);
        }
    }

    /// <summary>ā / N for each sensor in turn: the real parts over the grid, then the imaginary parts.</summary>
    private float[] Table(double frequencyHz)
    {
        var (array, table, steering) =
            (plan.Geometry.AtFrequency(frequencyHz, plan.Speed), new float[2 * count * stride], new Complex[count]);
        for (var g = 0; g < plan.Grid.Length; g++)
        {
            array.Steering(plan.Space.DirectionOf(plan.Grid[g]), steering);
            for (var m = 0; m < count; m++)
                (table[2 * m * stride + g], table[(2 * m + 1) * stride + g]) =
                    ((float)steering[m].Real / count, (float)-steering[m].Imaginary / count);
        }
        return table;
    }
}
