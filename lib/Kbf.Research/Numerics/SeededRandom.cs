using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kbf.Research.Numerics;

/// <summary>A seeded generator (xoshiro256++) whose numbers depend on the seed and the stream alone, not on the .NET version.</summary>
public sealed class SeededRandom
{
    // Marsaglia and Tsang's ziggurat: layers of equal area under exp(−x²/2), the lowest with the tail beyond TailStart.
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 4.92867323399e-3;
    private static readonly double[] Edges = LayerEdges();
    private static readonly double[] Densities = Array.ConvertAll(Edges, Density);

    private Xoshiro generator;

    /// <summary>One of a seed's independent streams; a Monte Carlo trial uses its own number.</summary>
    public SeededRandom(long seed, long stream = 0)
    {
        var state = (ulong)seed;
        state = SplitMix(ref state) + (ulong)stream;
        state = SplitMix(ref state);
        generator = new(SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    /// <summary>A number from 0 to under 1.</summary>
    public double Uniform() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>A number from <paramref name="low"/> to under <paramref name="high"/>.</summary>
    public double Uniform(double low, double high) => low + (high - low) * Uniform();

    /// <summary>A whole number from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public int Between(int first, int last)
    {
        Require.That(first <= last, $"There is no number from {first} to {last}.");
        return (int)(first + (long)Math.BigMul(NextBits(), (ulong)((long)last - first + 1), out _));
    }

    /// <summary>A real Gaussian with mean 0 and variance 1.</summary>
    public double Gaussian()
    {
        var value = 0.0;
        FillGaussian(new(ref value));
        return value;
    }

    /// <summary>A circular complex Gaussian with mean 0 and the given power.</summary>
    public Complex ComplexGaussian(double power = 1)
    {
        var deviation = Math.Sqrt(power / 2);
        return new(deviation * Gaussian(), deviation * Gaussian());
    }

    /// <summary>A new independent stream, so that one part of a scene draws the same numbers whatever the others draw.</summary>
    public SeededRandom Split() => new((long)NextBits());

    /// <summary>The numbers that calls of <see cref="Gaussian"/> would give, faster because the state stays in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void FillGaussian(Span<double> values)
    {
        ref var edges = ref Edges[0];
        for (var i = 0; i < values.Length; i++)
        {
            var local = generator;
            nuint layer;
            double x;
            do
            {
                var bits = local.Next();
                layer = (nuint)(bits & (Layers - 1));
                values[i] = x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Unsafe.Add(ref edges, layer);
            }
            while (Math.Abs(x) < Unsafe.Add(ref edges, layer + 1) && ++i < values.Length);
            generator = local;
            if (i < values.Length && !KeepsBeyondRectangle((int)layer, ref values[i]))
                i--;
        }
    }

    private ulong NextBits() => generator.Next();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool KeepsBeyondRectangle(int layer, ref double x)
    {
        if (layer > 0)
            return Uniform(Densities[layer], Densities[layer + 1]) < Density(x);
        double excess;
        do
            excess = -Math.Log(1 - Uniform()) / TailStart;
        while (-2 * Math.Log(1 - Uniform()) <= excess * excess);
        x = Math.CopySign(TailStart + excess, x);
        return true;
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    private static double[] LayerEdges()
    {
        var edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Density(TailStart), TailStart);
        for (var i = 2; i < Layers; i++)
            edges[i] = Math.Sqrt(-2 * Math.Log(LayerArea / edges[i - 1] + Density(edges[i - 1])));
        return edges;
    }

    private static ulong SplitMix(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private struct Xoshiro(ulong s0, ulong s1, ulong s2, ulong s3)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Next()
        {
            var result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
            var shifted = s1 << 17;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = BitOperations.RotateLeft(s3, 45);
            return result;
        }
    }
}
