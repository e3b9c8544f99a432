using System.Runtime.InteropServices;
using FftFlat;

namespace Kbf.Research.Signals;

/// <summary>Convolution by FFT and overlap-add, with buffers that serve many responses of one length.</summary>
internal sealed class Convolver
{
    private readonly RealFourierTransform fft;
    private readonly List<double[]> responseBuffers = [];
    private readonly double[] signalBuffer;
    private readonly Complex[] product;

    /// <summary>Chooses a transform that suits these lengths; other signal lengths work too.</summary>
    public Convolver(int signalLength, int responseLength)
    {
        var wanted = Math.Max(16, responseLength + Math.Min(signalLength, 3L * responseLength + 1024));
        fft = new((int)System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)wanted));
        (signalBuffer, product) = (new double[fft.Length + 2], new Complex[fft.Length / 2 + 1]);
    }

    /// <summary>
    /// Adds signal * response to each response's target from an offset, which may be negative; what falls outside is dropped.
    /// </summary>
    public void Add(double[][] targets, int offset, ReadOnlySpan<double> signal, IEnumerable<double[]> responses)
    {
        var taps = 0;
        foreach (var (m, response) in responses.Index())
        {
            if (m == responseBuffers.Count)
                responseBuffers.Add(new double[signalBuffer.Length]);
            Transform(response, responseBuffers[m]);
            taps = Math.Max(taps, response.Length);
        }

        var blockLength = fft.Length - taps + 1;
        for (var start = 0; start < signal.Length; start += blockLength)
        {
            var block = signal.Slice(start, Math.Min(blockLength, signal.Length - start));
            var spectrum = Transform(block, signalBuffer);
            for (var m = 0; m < targets.Length; m++)
            {
                var gains = MemoryMarshal.Cast<double, Complex>(responseBuffers[m].AsSpan());
                for (var bin = 0; bin < spectrum.Length; bin++)
                    product[bin] = spectrum[bin] * gains[bin];
                var at = offset + start;
                var (first, end) = (Math.Max(0, -at), Math.Min(block.Length + taps - 1, targets[m].Length - at));
                if (first < end)
                    RealSpans.AddScaled(targets[m].AsSpan(at + first), 1, fft.Inverse(product)[first..end]);
            }
        }
    }

    private Span<Complex> Transform(ReadOnlySpan<double> samples, double[] buffer)
    {
        samples.CopyTo(buffer);
        buffer.AsSpan(samples.Length).Clear();
        return fft.Forward(buffer);
    }
}
