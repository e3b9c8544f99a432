using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Beamforming;

/// <summary>What every method of <c>kbf enhance</c> promises.</summary>
public class EnhancerTests
{
    private static readonly SpeechScene Scene =
        SpeechScenes.Simulated(ArrayGeometry.Line(3, 0.08), 0.15, Direction.FromBroadside(20), Direction.FromBroadside(-50), seconds: 1);

    public static TheoryData<string> Names => [.. EnhancerCatalog.All.Select(entry => entry.Name)];

    private static Enhancer Method(string name, params string[] settings) => EnhancerCatalog.Find(name, ["frame=256", .. settings]);

    private static Audio Changed(Audio audio, Func<int, double[], double[]> change) =>
        new(audio.RateHz, [.. Enumerable.Range(1, audio.ChannelCount).Select(m => change(m, audio.Channel(m)))]);

    [Theory]
    [MemberData(nameof(Names))]
    public void The_output_scales_with_the_input(string name)
    {
        var expected = Method(name).Enhance(Scene.Mix, Scene.Setup).Channel(1);
        foreach (var gain in new[] { 1e-9, 3e4 })
            Close.To(expected, Method(name).Enhance(Scene.Mix.Scaled(gain), Scene.Setup).Scaled(1 / gain).Channel(1), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Silence_stays_silence_at_any_length(string name) => Assert.All([1, 100, 3000], length =>
        Assert.Equal(new double[length], Method(name).Enhance(Scene.Mix.WithLength(length).Scaled(0), Scene.Setup).Channel(1)));

    [Theory]
    [MemberData(nameof(Names))]
    public void Degenerate_recordings_give_a_bounded_output(string name)
    {
        Audio[] inputs =
        [
            Changed(Scene.Mix, (_, samples) => [.. new double[9000], .. samples, .. new double[9000]]),
            Changed(Scene.Mix, (m, samples) => m == 2 ? new double[samples.Length] : samples),
            Changed(Scene.Mix, (m, samples) => m == 3 ? Scene.Mix.Channel(1) : samples),
            Changed(Scene.Mix, (m, samples) => [.. samples.Select(x => x + 0.1 * m)]),
            Samples.Noise(4000, 3), Samples.Noise(7, 3),
        ];
        Assert.All(inputs, input => Assert.InRange(Method(name).Enhance(input, Scene.Setup).Rms() / input.Rms(), 1e-6, 2));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_lone_plane_wave_comes_out_as_at_the_first_microphone(string name)
    {
        // At 30° these microphones are one sample apart, and the last hears the wave first.
        var sound = Samples.Noise(8002).Channel(1);
        var input = new Audio(16000, sound[..^2], sound[1..^1], sound[2..]);
        var setup = new SpeechSetup(ArrayGeometry.Line(3, 2 * 343.0 / 16000).Moved(new(1, 2))) { Toward = [Direction.FromBroadside(30)] };
        var noisy = input.Plus(Samples.Noise(8000, 3, seed: 2).Scaled(1e-3));
        var output = Method(name, name == "lcmp" ? ["loading=0.1"] : []).Enhance(noisy, setup);
        Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(input.Channel(1), output.Channel(1)), 0.95, 1);
    }

    [Theory]
    [InlineData("kfb")]
    [InlineData("apa")]
    [InlineData("static-kalman")]
    [InlineData("dynamic-kalman")]
    public void The_SIMD_bank_equals_the_narrowband_filter_in_each_bin(string name)
    {
        var (enhancer, setup) = ((PerBinEnhancer)Method(name), Scene.Setup with { Nulls = [] });
        var input = Scene.Mix.WithRms(0.45);
        var spectrogram = enhancer.StftAt(16000).Analyse(input);
        var outputs = spectrogram.Bins.Zip(spectrogram.FrequenciesHz, (bin, hertz) =>
            enhancer.Algorithm.Run(new(bin, new(setup.Geometry.AtFrequency(hertz)) { Toward = setup.Toward })).Output);
        Close.To(spectrogram.ToAudio(outputs).Channel(1), enhancer.Enhance(input, setup).Channel(1), 1e-6);
    }

    [Fact]
    public void A_beamformer_of_the_users_own_runs_in_every_bin() =>
        Close.To(Scene.Mix.Channel(2), new PerBinEnhancer(new SecondSensor()).Enhance(Scene.Mix, Scene.Setup).Channel(1));

    [Fact]
    public void The_online_output_waits_no_longer_than_its_latency()
    {
        var method = new OnlineEnhancer { FrameLength = 256, LookaheadFrames = 3 };
        var (latency, whole) = ((int)(16000 * method.LatencySeconds(16000)), method.Enhance(Scene.Mix, Scene.Setup).Channel(1));
        var cut = method.Enhance(Scene.Mix.WithLength(9000).WithLength(16000), Scene.Setup).Channel(1);
        Assert.Equal(448, latency);
        Assert.Equal(whole[..(9000 - latency)], cut[..(9000 - latency)]);
        Assert.NotEqual(whole[..(9000 - latency + 64)], cut[..(9000 - latency + 64)]);
    }

    [Fact]
    public void A_traced_bin_is_the_online_methods_own()
    {
        var (method, input) = (new OnlineEnhancer { FrameLength = 16 }, Scene.Mix.Between(0.2, 0.22));
        var spectrogram = method.StftAt(16000).Analyse(input);
        var outputs = spectrogram.FrequenciesHz.Select(hertz => method.TraceBin(input, Scene.Setup, hertz))
            .Select(trace => Enumerable.Range(1, spectrogram.FrameCount).Select(step => trace.At(step).Output));
        Close.To(method.Enhance(input, Scene.Setup).Channel(1), spectrogram.ToAudio(outputs).Channel(1), 1e-9);
    }

    [Fact]
    public void The_beam_holds_through_blocks_in_which_the_talker_is_silent()
    {
        var scene = SpeechScenes.Simulated(ArrayGeometry.Line(4, 0.06), 0.25, Direction.FromBroadside(10), Direction.FromBroadside(-40));
        var rest = scene.Mix.Plus(scene.Talker.Scaled(-1));
        var output = new MaskEnhancer { BlockSeconds = 3 }.Enhance(rest.Plus(scene.Talker.Between(0, 3)), scene.Setup);
        Assert.InRange(20 * Math.Log10(output.Between(4, 9).Rms() / rest.Between(4, 9).Rms()), -60, -10);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Streaming_reports_progress_and_can_be_cancelled(string name)
    {
        using CancellationTokenSource stop = new();
        using var source = Scene.Mix.Open();
        var progress = new LastValue();
        Assert.Equal(16000, Method(name).Stream(source, Scene.Setup, progress, stop.Token).Sum(block => block.Length));
        Assert.Equal(1, progress.Value);
        Assert.ThrowsAny<OperationCanceledException>(() =>
        {
            foreach (var _ in Method(name).Stream(source, Scene.Setup, progress, stop.Token))
                stop.Cancel();
        });
        Assert.InRange(progress.Value, 0, 0.1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_sample_that_is_not_finite_is_named(string name)
    {
        var input = Changed(Scene.Mix, (m, samples) => [.. samples.Select((x, n) => (m, n) == (2, 15000) ? double.NaN : x)]);
        BadInput.Says("Sample 15001 of channel 2", () => Method(name).Enhance(input, Scene.Setup));
    }

    [Fact]
    public void An_output_that_is_not_finite_is_refused_with_its_time()
    {
        // Frame 128 has its middle at sample 128 × 64 − 128.
        var failing = new PerBinEnhancer(new SecondSensor(failingStep: 128)) { FrameLength = 256 };
        BadInput.Says("at 0.5 s", () => failing.Enhance(Scene.Mix, Scene.Setup));
    }

    [Fact]
    public void Directions_that_a_moving_setup_would_ignore_are_refused()
    {
        var moving = Scene.Setup.Following(seconds => Direction.FromBroadside(10 * seconds));
        var changed = moving with { Toward = [Direction.FromBroadside(40)] };
        BadInput.Says("changed after Following", () => new DelayAndSumEnhancer().Enhance(Scene.Mix, changed));
        BadInput.Says("stand still", () => moving.Located(Scene.Mix));
    }

    private sealed class LastValue : IProgress<double>
    {
        public double Value { get; private set; }

        public void Report(double value) => Value = value;
    }

    private sealed class SecondSensor(int failingStep = 0) : IAlgorithm, IFilter
    {
        private int steps;

        public string Name => "Second sensor";

        public Complex? Output { get; private set; }

        public IFilter Start(Setup setup) => new SecondSensor(failingStep);

        public void Step(ReadOnlySpan<Complex> snapshots) => Output = ++steps == failingStep ? double.NaN : snapshots[1];
    }
}
