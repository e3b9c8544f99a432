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

    private ulong s0, s1, s2, s3;

    /// <summary>One of a seed's independent streams; a Monte Carlo trial uses its own number.</summary>
    public SeededRandom(long seed, long stream = 0)
    {
        var state = (ulong)seed;
        state = SplitMix(ref state) + (ulong)stream;
        state = SplitMix(ref state);
        (s0, s1, s2, s3) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gaussian()
    {
        var bits = NextBits();
        var layer = (int)(bits & (Layers - 1));
        var x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : BeyondRectangle(layer, x);
    }

    /// <summary>A circular complex Gaussian with mean 0 and the given power.</summary>
    public Complex ComplexGaussian(double power = 1)
    {
        var deviation = Math.Sqrt(power / 2);
        return new(deviation * Gaussian(), deviation * Gaussian());
    }

    /// <summary>A new independent stream, so that one part of a scene draws the same numbers whatever the others draw.</summary>
    public SeededRandom Split() => new((long)NextBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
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

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double BeyondRectangle(int layer, double x)
    {
        if (layer > 0)
            return Uniform(Density(Edges[layer]), Density(Edges[layer + 1])) < Density(x) ? x : Gaussian();
        while (true)
        {
            var excess = -Math.Log(1 - Uniform()) / TailStart;
            if (-2 * Math.Log(1 - Uniform()) > excess * excess)
                return Math.CopySign(TailStart + excess, x);
        }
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
}
