using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tracking;

/// <summary>
/// Liao, Zhang and Chan's Sec. III-A: KFVNM for any linear model. As in their (7), the older measurements in the window count as
/// measurements of the present state, so a long window lags behind a state that moves. A window of 1 gives the Kalman filter.
/// </summary>
/// <param name="Model">F, H and the starting values.</param>
public sealed record GeneralKfvnm(StateSpaceModel Model) : KfvnmSettings, IAlgorithm<GeneralKfvnmStep>
{
    /// <inheritdoc/>
    public string Name { get; init; } = "General KFVNM";

    /// <summary>The gate of Sec. IV, for the robust form; by default none.</summary>
    public ImpulseGate? Gate { get; init; }

    /// <inheritdoc/>
    public IFilter<GeneralKfvnmStep> Start(Setup setup) => new GeneralKfvnmFilter(this, setup.Array.Count);

    /// <summary>Runs through measurements that come from no array, one row per step, and records the steps.</summary>
    public Trace<GeneralKfvnmStep> Trace(Matrix<Complex> measurements) => Trace(measurements, new TraceOptions());

    /// <inheritdoc cref="Trace(Matrix{Complex})"/>
    public Trace<GeneralKfvnmStep> Trace(Matrix<Complex> measurements, TraceOptions options) =>
        this.Trace(new Dataset(new Snapshots(measurements), new Setup(NarrowbandArray.Line(measurements.ColumnCount))), options);

    /// <summary>Runs through real measurements, one row per step, and records the steps.</summary>
    public Trace<GeneralKfvnmStep> Trace(Matrix<double> measurements) => Trace(measurements.ToComplex());

    /// <inheritdoc cref="Trace(Matrix{double})"/>
    public Trace<GeneralKfvnmStep> Trace(Matrix<double> measurements, TraceOptions options) => Trace(measurements.ToComplex(), options);
}
