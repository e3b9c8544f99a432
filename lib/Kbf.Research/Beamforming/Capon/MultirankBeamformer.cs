using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>A beamformer that presumes a scattered source around the direction it is told, as Hu and Lee (2014) do.</summary>
public abstract record MultirankBeamformer
{
    private const int MostCachedValues = 1 << 20;

    // Every trial of an experiment has the same array, so each model is integrated once and goes when the array does.
    private static readonly ConditionalWeakTable<NarrowbandArray, ConcurrentDictionary<(object Density, Direction Centre), SignalModel>>
        Models = [];

    private protected MultirankBeamformer(string name) => Name = name;

    /// <summary>The name in legends, tables and errors.</summary>
    public string Name { get; init; }

    /// <summary>The presumed angular density's standard deviation in degrees; 0 is a point source. The default is our choice.</summary>
    [Setting("spread", "standard deviation of the presumed angular density, degrees; 0 for a point source")]
    public double SpreadDeg { get; init => field = Require.Between(value, 0, 90); } = 3;

    /// <summary>The shape of the presumed angular density. The default is our choice.</summary>
    [Setting("shape", "shape of the presumed angular density")]
    public SpreadShape Shape { get; init; } = SpreadShape.Gaussian;

    /// <summary>A density of your own, in place of <see cref="Shape"/> and <see cref="SpreadDeg"/>.</summary>
    public AngularDensity? Density { get; init; }

    /// <summary>The presumed Φs of (8), with a trace equal to the number of sensors, (13).</summary>
    public Matrix<Complex> SignalCovariance(Setup setup) => Model(setup).Covariance.ToMatrix(setup.Array.Count);

    internal SignalModel Model(Setup setup) => Model(setup.Array, CaponSetup.Look(setup, Name));

    internal SignalModel Model(NarrowbandArray array, Direction centre)
    {
        var cache = Models.GetOrCreateValue(array);
        var key = ((object?)Density ?? (Shape, SpreadDeg), centre);
        if (cache.TryGetValue(key, out var model))
            return model;
        if ((long)cache.Count * array.Count * array.Count > MostCachedValues)
            cache.Clear();
        return cache[key] = new((Density ?? Shape.WithDeviation(SpreadDeg)).Covariance(array, centre), array.Steering(centre));
    }
}
