using Kbf.Research.Numerics;

namespace Kbf.Benchmarks;

/// <summary>Multiply-adds that stay in registers: the most that the machine can do, as a yardstick.</summary>
internal static class PeakArithmetic
{
    private const int Rounds = 1_000_000, Chains = 10;

    /// <summary>Seconds for the multiply-add of one lane, in the widest vectors.</summary>
    public static double SecondsPerLane() => Clock.Seconds(Work) / ((double)Rounds * Chains * LaneBuffer.WidestVector);

    /// <summary>How much more all cores do than one.</summary>
    public static double GainOfAllCores()
    {
        var cores = Environment.ProcessorCount;
        var seconds = Clock.InTurns(5, () => Clock.Seconds(Work), () => Clock.Seconds(() => Parallel.For(0, cores, _ => Work())));
        return cores * seconds[0] / seconds[1];
    }

    private static object Work() => LaneBuffer.WidestVector switch
    {
        8 => Work<Lanes512>(),
        4 => Work<Lanes256>(),
        2 => Work<Lanes128>(),
        _ => Work<OneLane>(),
    };

    private static bool Work<T>()
        where T : unmanaged, ILanes<T>
    {
        var x = T.All(1e-9);
        T a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x;
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c) = (T.MultiplyAdd(x, x, a), T.MultiplyAdd(x, x, b), T.MultiplyAdd(x, x, c));
            (d, e, f) = (T.MultiplyAdd(x, x, d), T.MultiplyAdd(x, x, e), T.MultiplyAdd(x, x, f));
            (g, h, i, j) = (T.MultiplyAdd(x, x, g), T.MultiplyAdd(x, x, h), T.MultiplyAdd(x, x, i), T.MultiplyAdd(x, x, j));
        }
        return (a + b + c + d + e + f + g + h + i + j).AllPositive;
    }
}
