using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>
/// <see cref="MaskedKalman"/> in several bins. The bank's filters only ever measure 0, so their weights stay 0 and their P is the
/// inverse of the interference's covariance. The talker's constraint is measured on a copy, since it changes from frame to frame.
/// </summary>
internal sealed class MaskedKalmanBank
{
    // The plane wave in the talker's covariance, in snapshots of mean power: enough to start from, and soon outweighed.
    private const double PlaneWaveWeight = 0.1;

    private readonly int n, talkerCount;
    private readonly BankMeasurement silence, loading;
    private readonly Complex[][] talkers, weights;
    private readonly Complex[] matrix;
    private long steps;

    public MaskedKalmanBank(MaskedKalman settings, int binCount, int sensorCount, int talkerCount)
    {
        (n, this.talkerCount) = (sensorCount, talkerCount);
        Filters = KalmanBank.Create(binCount, n, settings.InitialVariance);
        (silence, loading) = (new(Filters, 1), new(Filters, 1));
        talkers = [.. Enumerable.Range(0, binCount).Select(_ => new Complex[n * n])];
        weights = [.. talkers.Select(_ => new Complex[n])];
        (matrix, Powers) = (new Complex[n * n], new(silence.Vectors));
    }

    public KalmanBank Filters { get; }

    public MeanPowers Powers { get; }

    public ReadOnlySpan<double> Variances => silence.Variances.All;

    public ReadOnlySpan<Complex> Weights(int bin) => weights[bin];

    /// <summary>Φs, in units of the mean power.</summary>
    public Span<Complex> TalkerCovariance(int bin) => talkers[bin];

    /// <summary>Takes each bin's snapshot, steering vectors and mask, and renews the weights.</summary>
    public void Step(MaskedKalman settings, ReadOnlySpan<Complex> snapshots, ReadOnlySpan<Complex> steering, ReadOnlySpan<double> masks)
    {
        var (perBin, fading) = (steering.Length / masks.Length, settings.Fading);
        for (var bin = 0; bin < masks.Length; bin++)
            silence.Vectors.Set(bin, snapshots.Slice(bin * n, n));
        Powers.Add(silence.Vectors);

        // Measuring 0 = wₘ for each sensor in turn puts back the prior that fades, so P stays bounded through silence.
        var axis = matrix.AsSpan(0, n);
        axis.Clear();
        axis[(int)(steps++ % n)] = 1;
        loading.Variances.All.Fill(settings.InitialVariance / (n * (1 - fading)));
        var planeWaves = PlaneWaveWeight * (steps == 1 ? 1 : 1 - fading);
        for (var bin = 0; bin < masks.Length; bin++)
        {
            var power = Powers[bin] > 0 ? Powers[bin] : 1;
            silence.Variances.All[bin] = power / Math.Max(1 - masks[bin], 1e-9);
            loading.Vectors.Set(bin, axis);
            Blas.Scale(talkers[bin], fading, talkers[bin]);
            Blas.AddOuterProducts(talkers[bin], planeWaves, steering.Slice(bin * perBin, talkerCount * n), n);
            Blas.AddOuterProducts(talkers[bin], masks[bin] / power, snapshots.Slice(bin * n, n), n);
        }
        if (!Filters.Step(new(1, 1 / fading, 0), [silence, loading], null))
        {
            throw new FilterFailedException(
                settings.Name, int.CreateSaturating(steps), "P is no longer positive semi-definite", "Lower initial-variance.");
        }

        // P h / (hᴴP h + σc²), with h and σc² as in the step record, is P Φs e₁ / tr(P Φs).
        for (var bin = 0; bin < masks.Length; bin++)
        {
            Filters.GetCovariance(bin, matrix);
            Blas.MultiplyAdjoint(weights[bin], matrix, talkers[bin].AsSpan(0, n));
            Blas.Scale(weights[bin], 1 / Blas.Dot(matrix, talkers[bin]).Real, weights[bin]);
        }
    }
}
