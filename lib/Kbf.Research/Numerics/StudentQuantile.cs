using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Kbf.Research.Numerics;

/// <summary>The 97.5% point of Student's t, remembered because MathNet finds it by iteration.</summary>
internal static class StudentQuantile
{
    private static readonly ConcurrentDictionary<int, double> Known = new();

    public static double Upper(int freedom) => Known.GetOrAdd(freedom, static n => StudentT.InvCDF(0, 1, n, 0.975));
}
