using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;

namespace Kbf.Research.Tests.Beamforming;

/// <summary>The speech methods against their equations, written out on MathNet.</summary>
public class SpeechTwinTests
{
    private static readonly Matrix<Complex> Identity = Matrix<Complex>.Build.DenseIdentity(4);

    private static readonly Dataset Data = new Scene
    {
        Array = NarrowbandArray.Line(4),
        Sources = [new(Direction.FromBroadside(3), 10), new(Direction.FromBroadside(40), 10)],
        SnapshotCount = 40,
        Toward = [Direction.FromBroadside(0)],
        Nulls = [Direction.FromBroadside(35)],
    }.Draw(seed: 1);

    private static double MeanPower(int step) => Data.Snapshots.Between(1, step).Covariance().Trace().Real / 4;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_speech_Kalman_beamformer_equals_its_twin(bool dynamic)
    {
        var settings = dynamic ? SpeechKalman.Dynamic : new();
        var trace = settings.Trace(Data);
        var (w, p) = (Vector<Complex>.Build.Dense(4), Identity * settings.InitialVariance);
        Vector<Complex> Measure(Vector<Complex> h, double target, double variance)
        {
            var gain = p * h / (Hermitian.QuadraticForm(p, h) + variance);
            (w, p) = (w + gain * (target - h.ConjugateDotProduct(w)), (Identity - Hermitian.Outer(gain, h)) * p);
            return gain;
        }

        for (var number = 1; number <= 40; number++)
        {
            var (step, z) = (trace.At(number), Data.Snapshots.At(number));
            (w, p) = (w * settings.Gamma, p * Math.Pow(settings.Gamma, 2) + Identity * settings.ProcessVariance);
            if (dynamic || number == 1)
            {
                Measure(Data.Setup.Array.Steering(Data.Setup.Toward[0]), 1, settings.TalkerVariance);
                Measure(Data.Setup.Array.Steering(Data.Setup.Nulls[0]), 0, settings.NullVariance);
            }
            Close.To(w, step.PriorWeights, 1e-8);
            Close.To(p, step.PriorCovariance, 1e-8);
            var innovation = -z.ConjugateDotProduct(w);
            var variance = Math.Pow(innovation.Magnitude, 2) + settings.Floor * MeanPower(number);
            Close.To([innovation, MeanPower(number), variance, Hermitian.QuadraticForm(p, z) + variance],
                [step.Innovation, step.MeanPower, step.MeasurementVariance, step.InnovationCovariance], 1e-8);
            Close.To(Measure(z, 0, variance), step.Gain, 1e-8);
            Close.To(p, step.PosteriorCovariance, 1e-8);
            Close.To([.. w, w.ConjugateDotProduct(z)], [.. step.Weights, step.Output], 1e-8);
        }
    }

    [Fact]
    public void The_masked_Kalman_beamformer_equals_its_information_form()
    {
        var masks = Enumerable.Range(0, 40).Select(i => i % 7 / 7.0).ToArray();
        var trace = new MaskedKalman { Masks = masks, MemorySteps = 20, InitialVariance = 5 }.Trace(Data);
        var (fading, a) = (Math.Exp(-1.0 / 20), Data.Setup.Array.Steering(Data.Setup.Toward[0]));
        var (information, talker) = (Identity / 5, Hermitian.Outer(a, a) * 0.1);
        for (var number = 1; number <= 40; number++)
        {
            var (step, z, axis) = (trace.At(number), Data.Snapshots.At(number), Identity.Column((number - 1) % 4));
            var outer = Hermitian.Outer(z, z) / MeanPower(number);
            Close.To((information * fading).Inverse(), step.PriorCovariance, 1e-8);
            information = information * fading + outer * (1 - masks[number - 1]) + Hermitian.Outer(axis, axis) * (4 * (1 - fading) / 5);
            talker = talker * fading + outer * masks[number - 1] + Hermitian.Outer(a, a) * (0.1 * (1 - fading));
            var (p, h) = (information.Inverse(), talker.Column(0) / talker[0, 0]);
            Close.To(p, step.PosteriorCovariance, 1e-8);
            Close.To(talker, step.TalkerCovariance);
            Close.To(h, step.TransferFunction);
            Close.To(p * h / (Hermitian.QuadraticForm(p, h) + step.ConstraintVariance), step.Weights, 1e-8);
            Close.To((p * talker).Column(0) / (p * talker).Trace(), step.Weights, 1e-8);
            Close.To(step.Weights.ConjugateDotProduct(z), step.Output);
        }
    }

    [Fact]
    public void Masks_then_MVDR_equals_its_twin()
    {
        var (input, _, setup) =
            SpeechScenes.Simulated(ArrayGeometry.Line(4, 0.08), 0.15, Direction.FromBroadside(5), Direction.FromBroadside(50), 0.3);
        var method = new MaskEnhancer { FrameLength = 64, Hop = 32, Rounds = 2 };
        var spectrogram = method.StftAt(16000).Analyse(input);
        var frames = spectrogram.Bins.Select(bin => bin.ToMatrix().EnumerateRows().ToArray()).ToArray();
        static Matrix<Complex> Loaded(Matrix<Complex> matrix, double loading) => matrix * 4 / matrix.Trace() + Identity * loading;
        Matrix<Complex> Sum(int bin, Func<int, double> weight) =>
            frames[bin].Select((z, t) => Hermitian.Outer(z, z) * weight(t)).Aggregate((x, y) => x + y);
        var shapes = spectrogram.FrequenciesHz.Select(hertz =>
        {
            var diffuse = Identity.MapIndexed((i, j, _) =>
                (Complex)(i == j ? 1 : 0.9 * MathNet.Numerics.Trig.Sinc(2 * hertz * 0.08 * (i - j) / 343)));
            return setup.Toward.Concat(setup.Nulls).Select(setup.Geometry.AtFrequency(hertz).Steering)
                .Select(a => Hermitian.Outer(a, a) * 0.7 + diffuse * 0.3).Append(diffuse).Select(shape => Loaded(shape, 1e-6)).ToArray();
        }).ToArray();

        Matrix<double>[] forms, masks;
        var shares = Matrix<double>.Build.Dense(3, spectrogram.FrameCount, 1);
        for (var round = 0; ; round++)
        {
            forms = [.. frames.Select((bin, f) =>
                shares.MapIndexed((k, t, _) => bin[t].ConjugateDotProduct(shapes[f][k].Solve(bin[t])).Real))];
            masks = [.. forms.Select((form, f) =>
                form.MapIndexed((k, t, q) => shares[k, t] / Math.Pow(q, 4) / shapes[f][k].Determinant().Real).NormalizeColumns(1))];
            if (round == 2)
                break;
            shares = masks.Aggregate((x, y) => x + y) / masks.Length + 1e-4;
            shapes = [.. shapes.Select((bin, f) =>
                bin.Select((_, k) => Loaded(Sum(f, t => masks[f][k, t] / forms[f][k, t]), 1e-6)).ToArray())];
        }
        var outputs = frames.Select((bin, f) =>
        {
            var ratio = Loaded(Sum(f, t => 1 - masks[f][0, t]), 1e-4).Solve(Sum(f, t => masks[f][0, t]));
            return bin.Select((ratio.Column(0) / ratio.Trace()).ConjugateDotProduct);
        });
        Close.To(spectrogram.ToAudio(outputs).Channel(1), method.Enhance(input, setup).Channel(1), 1e-6);
    }
}
