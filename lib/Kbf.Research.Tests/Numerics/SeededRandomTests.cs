using Kbf.Research.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Kbf.Research.Tests.Numerics;

public class SeededRandomTests
{
    [Fact]
    public void The_numbers_are_those_of_an_independent_xoshiro()
    {
        const string Script = """
            M = 2**64 - 1
            def mix(x):
                x = (x + 0x9E3779B97F4A7C15) & M
                z = ((x ^ x >> 30) * 0xBF58476D1CE4E5B9) & M
                z = ((z ^ z >> 27) * 0x94D049BB133111EB) & M
                return x, z ^ z >> 31
            rot = lambda x, k: (x << k | x >> 64 - k) & M
            x, s = mix((mix(7)[1] + 3) & M)[1], []
            for _ in range(4):
                x, z = mix(x)
                s.append(z)
            for _ in range(5):
                print(((rot((s[0] + s[3]) & M, 23) + s[0]) & M) >> 11)
                t = s[1] << 17 & M
                s[2] ^= s[0]; s[3] ^= s[1]; s[1] ^= s[2]; s[0] ^= s[3]; s[2] ^= t; s[3] = rot(s[3], 45)
            """;
        var random = new SeededRandom(7, 3);
        var expected = Shell.Python(Script).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(long.Parse);
        Assert.Equal(expected, Enumerable.Range(0, 5).Select(_ => (long)(random.Uniform() * (1L << 53))).ToArray());
    }

    [Fact]
    public void Gaussians_follow_the_normal_law_into_the_tails()
    {
        const int Count = 4_000_000;
        double[] edges = [double.NegativeInfinity, .. Enumerable.Range(-40, 81).Select(i => i / 10.0), double.PositiveInfinity];
        var (random, counts) = (new SeededRandom(1), new int[edges.Length - 1]);
        for (var i = 0; i < Count; i++)
            counts[(int)Math.Clamp(Math.Floor(10 * random.Gaussian()) + 41, 0, 81)]++;
        double Expected(int i) => Count * (Normal.CDF(0, 1, edges[i + 1]) - Normal.CDF(0, 1, edges[i]));
        var chiSquared = counts.Select((count, i) => Math.Pow(count - Expected(i), 2) / Expected(i)).Sum();
        Assert.InRange(ChiSquared.CDF(counts.Length - 1, chiSquared), 1e-4, 1 - 1e-4);
    }

    [Fact]
    public void Gaussians_drawn_together_are_those_drawn_one_by_one()
    {
        var (together, alone, values) = (new SeededRandom(1), new SeededRandom(1), new double[50_000]);
        together.FillGaussian(values);
        Assert.Equal(values.Select(_ => alone.Gaussian()).ToArray(), values);
        Assert.Equal(alone.Uniform(), together.Uniform());
    }

    [Fact]
    public void Neighbouring_streams_and_seeds_are_uncorrelated()
    {
        double[] First(long seed, int shift) =>
            [.. Enumerable.Range(shift, 10_000).Select(stream => new SeededRandom(seed, stream).Gaussian())];
        Assert.InRange(Correlation.Pearson(First(1, 0), First(1, 1)), -0.04, 0.04);
        Assert.InRange(Correlation.Pearson(First(1, 1), First(2, 0)), -0.04, 0.04);
    }

    [Fact]
    public void Whole_numbers_include_both_ends()
    {
        var random = new SeededRandom(1);
        Assert.Equal([-1, 0, 1], Enumerable.Range(0, 100).Select(_ => random.Between(-1, 1)).Distinct().Order());
    }
}
