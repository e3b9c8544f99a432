using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Runs a narrowband beamformer, the library's or your own, in every bin. <see cref="Kfb"/>, <see cref="Apa"/> and
/// <see cref="SpeechKalman"/> run in SIMD lanes and can follow moving sources; a closed-form method reads the recording once more.
/// </summary>
/// <param name="Algorithm">The beamformer. Its powers are in the units that <see cref="InputRms"/> sets.</param>
public sealed record PerBinEnhancer(IAlgorithm Algorithm) : Enhancer(Algorithm.Name)
{
    /// <summary>The level to which the recording is brought for the beamformer, Cherkassky and Gannot's by default.</summary>
    [Setting("input-rms", "the level to which the input is brought, and from which the output is brought back")]
    public double InputRms { get; init => field = Require.Between(value, 1e-9, 1e9); } = 0.45;

    /// <summary>
    /// A hard constraint is dropped in a bin where less than this share of its vector's power is new, as near 0 Hz and where the
    /// array aliases. For a talker and a null that bounds the squared norm that the constraints demand at 1/(M × this).
    /// </summary>
    [Setting("separation", "a hard constraint is dropped in bins where less than this share of it is new")]
    public double LeastSeparation { get; init => field = Require.Between(value, 1e-9, 0.9); } = 0.01;

    internal override bool CanFollow => Algorithm is ConstrainedKalman or SpeechKalman { IsStatic: false };

    private protected override (double Seconds, int Overlap) Framing => Algorithm is ConstrainedKalman or Lcmp ? (0.064, 2) : base.Framing;

    private protected override IEnumerable<Complex[]> Spectra(EnhancerRun run)
    {
        Require.That(Algorithm is not (ConstrainedKalman { Constraints: not null } or Lcmp { Constraints: not null }),
            $"{Name}: one set of Constraints cannot serve every bin. Leave it out, or run the bins of a Spectrogram one by one.");
        if (Algorithm is SpeechKalman speech)
            return Bands.Filter(run, (first, count) => SpeechKalmanBand(run, speech, new(run, first, count)));
        var gain = (run.Setup.KnownRms ?? run.Rms()) is > 0 and var rms ? InputRms / rms : 1;
        if (Algorithm is ConstrainedKalman kalman)
            return Bands.Filter(run, (first, count) => KfbBand(run, kalman, new(run, first, count)), gain);

        var waves = new PlaneWaves(run, 0, run.Stft.BinCount);
        var filters = Enumerable.Range(0, waves.BinCount).Select(bin => Start(run, waves, bin)).ToArray();
        var outputs = Bands.Filter(run, (first, count) => AnyBand(filters[first..(first + count)], run.ChannelCount), gain);
        if (!Algorithm.IsClosedForm)
            return outputs;

        // The first pass only gathers the covariances.
        _ = outputs.Count();
        var weights = Array.ConvertAll(filters, filter => filter.Weights.ToArray());
        Require.That(weights[0].Length == run.ChannelCount, $"{Name} is not a beamformer: it has no weights.");
        return Bands.Filter(run, (first, count) =>
        {
            var band = weights[first..(first + count)];
            return Bands.Weighting(run.ChannelCount, _ => band);
        });
    }

    private static BandFilter SpeechKalmanBand(EnhancerRun run, SpeechKalman settings, PlaneWaves waves)
    {
        var bank = new SpeechKalmanBank(settings, waves.BinCount, run.ChannelCount, run.Setup.Toward.Count, run.Setup.Nulls.Count);
        return (frame, outputs) =>
        {
            if (waves.TurnTo(frame.Number))
            {
                for (var bin = 0; bin < waves.BinCount; bin++)
                    bank.Steer(bin, waves.At(bin));
            }
            frame.CopyTo(bank.Snapshots);
            bank.Predict(settings, frame.Number + 1);
            bank.Update(settings, frame.Number + 1);
            bank.Outputs.GetElement(0, outputs);
        };
    }

    private BandFilter KfbBand(EnhancerRun run, ConstrainedKalman settings, PlaneWaves waves)
    {
        var bank = new KfbBank(settings, [.. Enumerable.Range(0, waves.BinCount).Select(bin => Constraints(run, waves, bin))]);
        var off = new Complex[run.ChannelCount];
        return (frame, outputs) =>
        {
            for (var bin = waves.TurnTo(frame.Number) ? 0 : waves.BinCount; bin < waves.BinCount; bin++)
            {
                var kept = Constraints(run, waves, bin).WithoutCoinciding(LeastSeparation);
                for (var k = 0; k < run.Setup.DirectionCount; k++)
                    bank.Constrain(bin, k, k < kept.Count ? kept.Vectors.Column(k).AsArray() : off, k < kept.Count ? kept.Responses[k] : 0);
            }
            frame.CopyTo(bank.Snapshots);
            bank.Step(int.CreateSaturating(frame.Number + 1));
            bank.Filters.Outputs.GetElement(0, outputs);
        };
    }

    private BandFilter AnyBand(IFilter[] filters, int channelCount)
    {
        var snapshot = new Complex[channelCount];
        return (frame, outputs) =>
        {
            for (var bin = 0; bin < filters.Length; bin++)
            {
                frame.CopyTo(bin, snapshot);
                filters[bin].Step(snapshot);
                outputs[bin] = Algorithm.IsClosedForm ? 0 : filters[bin].Output ?? Weighted(filters[bin].Weights, snapshot);
            }
        };
    }

    private Complex Weighted(ReadOnlySpan<Complex> weights, Complex[] snapshot)
    {
        Require.That(weights.Length == snapshot.Length, $"{Name} is not a beamformer: it has neither an output nor weights.");
        return Blas.Dot(weights, snapshot);
    }

    private IFilter Start(EnhancerRun run, PlaneWaves waves, int bin)
    {
        var all = Constraints(run, waves, bin).Vectors.EnumerateColumns().ToList();
        var kept = Constraints(run, waves, bin).WithoutCoinciding(LeastSeparation).Vectors.EnumerateColumns()
            .Select(h => all.IndexOf(h)).ToArray();
        return Algorithm.Start(new Setup(run.Setup.At(bin * run.BinWidthHz))
        {
            Toward = [.. run.Setup.Toward.Where((_, k) => kept.Contains(k))],
            Nulls = [.. run.Setup.Nulls.Where((_, k) => kept.Contains(run.Setup.Toward.Count + k))],
        });
    }

    private static LinearConstraints Constraints(EnhancerRun run, PlaneWaves waves, int bin) =>
        new(waves.At(bin).ToMatrix(run.ChannelCount), [.. run.Setup.Toward.Select(_ => 1.0), .. run.Setup.Nulls.Select(_ => 0.0)]);
}
