using FftFlat;

namespace Kbf.Research.Signals;

/// <summary>Convolution by FFT and overlap-add, with buffers that serve many responses of one length.</summary>
internal sealed class Convolver
{
    private readonly RealFourierTransform fft;
    private readonly double[] responseBuffer;
    private readonly double[] signalBuffer;

    /// <summary>Chooses a transform that suits these lengths; other signal lengths work too.</summary>
    public Convolver(int signalLength, int responseLength)
    {
        var wanted = Math.Max(16, responseLength + Math.Min(signalLength, 3L * responseLength + 1024));
        fft = new((int)System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)wanted));
        responseBuffer = new double[fft.Length + 2];
        signalBuffer = new double[fft.Length + 2];
    }

    /// <summary>Adds signal * response to the target from an offset, which may be negative; what falls outside is dropped.</summary>
    public void Add(Span<double> target, int offset, ReadOnlySpan<double> signal, ReadOnlySpan<double> response)
    {
        var gains = Transform(response, responseBuffer);
        var blockLength = fft.Length - response.Length + 1;
        for (var start = 0; start < signal.Length; start += blockLength)
        {
            var block = signal.Slice(start, Math.Min(blockLength, signal.Length - start));
            var spectrum = Transform(block, signalBuffer);
            for (var bin = 0; bin < spectrum.Length; bin++)
                spectrum[bin] *= gains[bin];
            var at = offset + start;
            var (first, end) = (Math.Max(0, -at), Math.Min(block.Length + response.Length - 1, target.Length - at));
            if (first < end)
                RealSpans.AddScaled(target[(at + first)..], 1, fft.Inverse(spectrum)[first..end]);
        }
    }

    private Span<Complex> Transform(ReadOnlySpan<double> samples, double[] buffer)
    {
        samples.CopyTo(buffer);
        buffer.AsSpan(samples.Length).Clear();
        return fft.Forward(buffer);
    }
}
