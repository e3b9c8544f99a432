using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary><see cref="SpeechKalman"/> in several bins. It keeps no settings, so that a checkpoint can carry on with others.</summary>
internal sealed class SpeechKalmanBank
{
    private readonly BankMeasurement[] constraints;
    private readonly BankMeasurement silence;
    private readonly int talkerCount;

    public SpeechKalmanBank(SpeechKalman settings, int binCount, int sensorCount, int talkerCount, int nullCount)
    {
        this.talkerCount = talkerCount;
        Filters = KalmanBank.Create(binCount, sensorCount, settings.InitialVariance);
        constraints = [.. Enumerable.Range(0, talkerCount + nullCount).Select(_ => new BankMeasurement(Filters, 1))];
        foreach (var talker in constraints[..talkerCount])
            talker.Targets.All.Fill(1);
        silence = new(Filters, 1);
        Powers = new(silence.Vectors);
    }

    public KalmanBank Filters { get; }

    public MeanPowers Powers { get; }

    public LaneBuffer Snapshots => silence.Vectors;

    public LaneBuffer Outputs => Filters.Outputs;

    public ReadOnlySpan<double> Variances => silence.Variances.All;

    /// <summary>Sets one bin's constraint vectors, one after another: the talkers', then the nulls'.</summary>
    public void Steer(int bin, ReadOnlySpan<Complex> vectors)
    {
        for (var k = 0; k < constraints.Length; k++)
            constraints[k].Vectors.Set(bin, vectors.Slice(k * Filters.SensorCount, Filters.SensorCount));
    }

    /// <summary>The prediction and the constraints, which leave the a-priori outputs.</summary>
    public void Predict(SpeechKalman settings, long step)
    {
        if (settings.IsStatic && step > 1)
        {
            Filters.Apply(Snapshots);
            return;
        }
        for (var k = 0; k < constraints.Length; k++)
            constraints[k].Variances.All.Fill(k < talkerCount ? settings.TalkerVariance : settings.NullVariance);
        var propagation = new Propagation(settings.Gamma, settings.Gamma * settings.Gamma, settings.ProcessVariance);
        Check(Filters.Step(propagation, constraints, Snapshots), settings, step);
    }

    public void Update(SpeechKalman settings, long step)
    {
        Powers.Add(Snapshots);
        Span<double> variances = silence.Variances.All, outputs = Outputs.All;
        for (int first = 0, width = Filters.Width; first < variances.Length; first += width)
        {
            for (var bin = first; bin < first + width; bin++)
            {
                double real = outputs[first + bin], imaginary = outputs[first + width + bin];
                var variance = real * real + imaginary * imaginary + settings.Floor * Powers[bin];
                variances[bin] = variance > MeanPowers.Silence ? variance : 1;
            }
        }
        Check(Filters.Step(null, [silence], Snapshots), settings, step);
    }

    private static void Check(bool valid, SpeechKalman settings, long step)
    {
        if (!valid)
        {
            throw new FilterFailedException(settings.Name, int.CreateSaturating(step), "P is no longer positive semi-definite",
                "Raise talker-variance or floor, or lower process-variance or initial-variance.");
        }
    }
}
