using System.Text.Json;
using Kbf.Research;
using Kbf.Research.Filtering;
using static System.FormattableString;

namespace Kbf.Notebooks;

/// <summary>Opens traces in the <see cref="Inspector"/>, which adds under 5 MB to a page. A trace that needs more is thinned.</summary>
public static class Inspecting
{
    // Leaves room for the script and the style.
    private const int BudgetBytes = 4_800_000;

    // Fewer bins with this many steps each tell more than all bins with a handful.
    private const int LeastStepsPerBin = 250, MostBins = 64;

    /// <summary>The inspector of one trace, open at its first step.</summary>
    public static Inspector Inspect(this ITrace trace) => trace.Inspect(step: 1);

    /// <summary>The inspector of one trace.</summary>
    /// <param name="trace">The trace.</param>
    /// <param name="step">The step to open at. A thinned trace keeps it and its neighbours.</param>
    public static Inspector Inspect(this ITrace trace, int step)
    {
        Require.Between(step, 1, Math.Max(trace.StepCount, 1), "The step to open at");
        return Assemble(trace.Name, step, null, [InspectedRun.Json(trace, null, step, BudgetBytes)]);
    }

    /// <summary>The inspector of a wideband run with one trace per frequency, open at its first step.</summary>
    public static Inspector Inspect(this IEnumerable<ITrace> traces, IEnumerable<double> frequenciesHz) =>
        traces.Inspect(frequenciesHz, step: 1);

    /// <summary>
    /// The inspector of a wideband run, with a choice of frequency bin. If not all bins fit, evenly spaced ones are kept.
    /// </summary>
    /// <param name="traces">One trace per bin. They are taken one at a time, so a lazy sequence needs little memory.</param>
    /// <param name="frequenciesHz">Each trace's frequency.</param>
    /// <param name="step">The step to open at.</param>
    public static Inspector Inspect(this IEnumerable<ITrace> traces, IEnumerable<double> frequenciesHz, int step)
    {
        double[] frequencies = [.. frequenciesHz.Select(frequency => Require.NonNegative(frequency, "A frequency"))];
        var (runs, name, count) = (new List<string>(), "", 0);
        IReadOnlyList<int> bins = [];
        foreach (var trace in traces)
        {
            Require.That(count < frequencies.Length, $"There are more traces than the {frequencies.Length} frequencies.");
            if (count == 0)
            {
                Require.Between(step, 1, Math.Max(trace.StepCount, 1), "The step to open at");
                var fitting = BudgetBytes / InspectedRun.EstimatedBytes(trace, LeastStepsPerBin);
                (name, bins) =
                    (trace.Name, StepChoice.Evenly([.. Enumerable.Range(0, frequencies.Length)], (int)Math.Clamp(fitting, 2, MostBins)));
            }
            if (bins.Contains(count))
                runs.Add(InspectedRun.Json(trace, Invariant($"{frequencies[count]:0.##} Hz"), step, BudgetBytes / bins.Count));
            count++;
        }
        Require.That(count > 0 && count == frequencies.Length,
            $"There are {count} traces for {frequencies.Length} frequencies: give one of each per bin.");
        return Assemble(name, step, bins.Count < count ? $"Thinned to {bins.Count} of {count} frequency bins, evenly spaced." : null, runs);
    }

    private static Inspector Assemble(string name, int step, string? note, IEnumerable<string> runs) =>
        new(name, Invariant($$"""{"step":{{step}},"note":{{JsonSerializer.Serialize(note)}},"runs":[{{string.Join(',', runs)}}]}"""));
}
