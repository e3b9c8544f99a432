using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;
using Lanes = System.Numerics.Vector<double>;
using Simd = System.Numerics.Vector;

namespace Kbf.Research.Beamforming;

/// <summary>The work of a <see cref="MaskEnhancer"/> on some neighbouring bins, one bin at a time, with the frames in SIMD lanes.</summary>
internal sealed class MaskBand
{
    private readonly MaskEnhancer settings;
    private readonly EnhancerRun run;
    private readonly int firstBin, n, classCount, stride;
    private readonly PlaneWaves waves;
    private readonly OuterProducts products;
    private readonly Bin[] bins;
    private readonly double[] forms, masks, factors;
    private readonly Complex[] matrix, ratio;
    private int frameCount;

    public MaskBand(MaskEnhancer settings, EnhancerRun run, int firstBin, int endBin, int mostFrames)
    {
        (this.settings, this.run, this.firstBin, n) = (settings, run, firstBin, run.ChannelCount);
        classCount = run.Setup.DirectionCount + 1;
        waves = new(run, firstBin, endBin - firstBin);
        products = new(n, mostFrames);
        stride = products.Stride;
        bins = [.. Enumerable.Range(firstBin, waves.BinCount).Select(bin => new Bin(new double[2 * n * stride],
            SpatialClasses.Background(run.Setup.Geometry, bin * run.BinWidthHz / run.Setup.SpeedMetresPerSecond),
            new Complex[classCount * n * n], new Complex[n * n], new Complex[n * n]))];
        (forms, masks, Votes) = (new double[classCount * stride], new double[classCount * stride], new double[classCount * stride]);
        (factors, matrix, ratio) = (new double[stride], new Complex[n * n], new Complex[n * n]);
    }

    /// <summary>For each class a row of frames: the sum of its masks over this band's bins.</summary>
    public double[] Votes { get; }

    /// <summary>Takes this band's part of some frames, each of which is the microphones' spectra in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(int firstFrame, ReadOnlySpan<Complex[]> frames)
    {
        for (int m = 0, binCount = run.Stft.BinCount; m < n; m++)
        {
            for (var b = 0; b < bins.Length; b++)
            {
                var real = bins[b].Frames.AsSpan(2 * m * stride + firstFrame, frames.Length);
                var imaginary = bins[b].Frames.AsSpan((2 * m + 1) * stride + firstFrame, frames.Length);
                for (var t = 0; t < frames.Length; t++)
                {
                    var value = frames[t][m * binCount + firstBin + b];
                    (real[t], imaginary[t]) = (value.Real, value.Imaginary);
                }
            }
        }
    }

    /// <summary>Begins a block from the directions alone, so that no block inherits an earlier one's mistake.</summary>
    public void Start(int frames)
    {
        frameCount = frames;
        for (var b = 0; b < bins.Length; b++)
        {
            for (var row = 0; row < 2 * n; row++)
                Row(bins[b].Frames, row)[frames..].Clear();
            for (var k = 0; k < classCount; k++)
            {
                SpatialClasses.Start(matrix, k, waves.At(b), bins[b].Background, n);
                SpatialClasses.Invert(Inverse(bins[b], k), matrix, n);
            }
        }
    }

    /// <summary>One round: the masks, then each class's shape B ∝ Σ mask · zzᴴ / (zᴴB⁻¹z).</summary>
    public void Refine(double[] shares)
    {
        Array.Clear(Votes);
        for (var b = 0; b < bins.Length; b++)
        {
            Classify(bins[b], shares);
            if (SpatialClasses.Votes((firstBin + b) * run.BinWidthHz))
                RealSpans.AddScaled(Votes, 1, masks);
            for (var k = 0; k < classCount; k++)
            {
                Span<Lanes> factor = InLanes(factors), mask = InLanes(Row(masks, k)), form = InLanes(Row(forms, k));
                for (var t = 0; t < factor.Length; t++)
                    factor[t] = mask[t] / form[t];
                Array.Clear(matrix);
                products.AddTo(matrix, factors);
                SpatialClasses.Invert(Inverse(bins[b], k), matrix, n);
            }
        }
    }

    /// <summary>The final masks, the weights w = Φn⁻¹Φs e₁ / tr(Φn⁻¹Φs), and their outputs by frame and bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Beamform(double[] shares, Complex[][] outputs)
    {
        for (var b = 0; b < bins.Length; b++)
        {
            var bin = bins[b];
            Classify(bin, shares);
            Gather(bin.Talker, 0, run.Setup.Toward.Count);
            Gather(bin.Rest, run.Setup.Toward.Count, classCount);
            bin.Rest.CopyTo(matrix, 0);
            SpatialClasses.LoadAndFactor(matrix, n, settings.Loading);
            bin.Talker.CopyTo(ratio, 0);
            for (var m = 0; m < n; m++)
                Cholesky.Solve(matrix, ratio.AsSpan(m * n, n));
            var trace = SpatialClasses.Trace(ratio, n);
            var weights = ratio.AsSpan(0, n);
            Blas.Scale(weights, trace > MeanPowers.Silence ? 1 / trace : 0, weights);
            var rows = bin.Frames;
            for (var t = 0; t < frameCount; t++)
            {
                var output = Complex.Zero;
                for (var m = 0; m < n; m++)
                    output += Complex.Conjugate(weights[m]) * new Complex(rows[2 * m * stride + t], rows[(2 * m + 1) * stride + t]);
                outputs[t][firstBin + b] = output;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Lanes> InLanes(Span<double> values) => MemoryMarshal.Cast<double, Lanes>(values);

    private void Gather(Complex[] covariance, int firstClass, int endClass)
    {
        Array.Clear(factors);
        for (var k = firstClass; k < endClass; k++)
            RealSpans.AddScaled(factors, 1, Row(masks, k));
        Blas.Scale(covariance, settings.Carry, covariance);
        products.AddTo(covariance, factors);
    }

    // Each class's posterior, ∝ share · (zᴴB⁻¹z)⁻ᴹ. A snapshot of zeros gets no mask at all.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Classify(Bin bin, double[] shares)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        products.Load(bin.Frames);
        for (var k = 0; k < classCount; k++)
            products.QuadraticForms(Row(forms, k), Inverse(bin, k));
        Span<Lanes> form = InLanes(forms), mask = InLanes(masks), share = InLanes(shares);
        var (silence, width) = (new Lanes(MeanPowers.Silence), stride / Lanes.Count);
        for (var t = 0; t < width; t++)
        {
            Lanes least = new(double.MaxValue), sum = default;
            for (var at = t; at < form.Length; at += width)
                least = Simd.MinNative(least, form[at] = Simd.MaxNative(form[at], silence));
            for (var at = t; at < form.Length; at += width)
            {
                Lanes relative = least / form[at], density = share[at];
                for (var power = n; power > 0; power >>= 1, relative *= relative)
                    density *= (power & 1) == 1 ? relative : Lanes.One;
                sum += mask[at] = density;
            }
            var scale = Simd.ConditionalSelect(Simd.GreaterThan(least, silence), Lanes.One / sum, Lanes.Zero);
            for (var at = t; at < form.Length; at += width)
                mask[at] *= scale;
        }
    }

    private Span<double> Row(double[] rows, int row) => rows.AsSpan(row * stride, stride);

    private Span<Complex> Inverse(Bin bin, int k) => bin.Inverses.AsSpan(k * n * n, n * n);

    /// <summary>Frames has a row of real parts and a row of imaginary parts for each microphone.</summary>
    private sealed record Bin(double[] Frames, Complex[] Background, Complex[] Inverses, Complex[] Talker, Complex[] Rest);
}
