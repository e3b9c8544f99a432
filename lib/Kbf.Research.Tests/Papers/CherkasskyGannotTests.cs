using Kbf.Research.Beamforming;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Papers;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Papers;

public class CherkasskyGannotTests
{
    private static CherkasskyGannotScene Synthetic => new(
        Wav.Read(Repository.PathOf("data/speech/talker-a.wav")).Between(0, 3), Wav.Read(Repository.PathOf("data/speech/talker-b.wav")));

    [Fact]
    public void The_scene_has_the_papers_levels()
    {
        var trial = Synthetic.Draw(seed: 1);
        double Db(Audio audio) => 20 * Math.Log10(audio.Rms() / trial.Image(CherkasskyGannotSource.Talker).Rms());
        var sensorNoise = Enum.GetValues<CherkasskyGannotSource>()
            .Aggregate(trial.Mixture, (rest, source) => rest.Plus(trial.Image(source).Scaled(-1)));
        Assert.Equal(0.45, trial.Mixture.Rms(), 9);
        Assert.Equal(0, Db(trial.Image(CherkasskyGannotSource.Interferer)), 9);
        Assert.Equal(-8, Db(trial.Image(CherkasskyGannotSource.Fan)), 9);
        Assert.Equal(-48, Db(sensorNoise), 0.05);
    }

    [Fact]
    public void All_bins_at_once_equal_each_bin_alone()
    {
        var trial = Synthetic.Draw(seed: 1);
        BinwiseResult kalman = trial.Run(new Kfb()), closed = trial.Run(new Lcmp());
        foreach (var bin in new[] { 0, 1, 64, 511, 512 })
        {
            var steps = new Kfb { Constraints = trial.Constraints[bin] }.Trace(trial.Bin(bin)).All().ToArray();
            Close.To(steps.Select(step => step.Output), kalman.Output.Row(bin));
            Close.To(steps.Select(step => step.PriorOutput / 0.9), kalman.PriorOutput.Row(bin));
            Close.To(steps[^1].Weights, kalman.FinalWeights[bin]);
            Close.To(new Lcmp { Constraints = trial.Constraints[bin] }.Run(trial.Bin(bin)).Output, closed.Output.Row(bin), 1e-6);
        }
    }

    [Fact]
    public void An_output_of_another_length_or_rate_has_no_error_to_measure()
    {
        var trial = Synthetic.Draw(seed: 1);
        BadInput.Says("513 bins of 33 frames", () => trial.ErrorDb(trial.Mixture.Between(0, 1)));
        BadInput.Says("8000 Hz", () => trial.ErrorDb(new Audio(8000, trial.Mixture.Channel(1))));
    }

    [Fact]
    public void Real_speech_gives_the_errors_of_an_independent_implementation()
    {
        var room = new CherkasskyGannotScene(
            Wav.Read(Repository.RealData("speech/talker-a-librivox.wav")), Wav.Read(Repository.RealData("speech/talker-b-cards.wav")));
        var reverberant = room.Draw(seed: 1);
        var free = (room with { Room = room.Room with { T60Seconds = 0 } }).Draw(seed: 1);

        // Another overlap of the same speech moves these by a few dB.
        const double SpeechDependence = 3;
        (double Expected, CherkasskyGannotTrial Trial, IConstrainedBeamformer Method)[] cases =
        [
            (-20.2, free, new Lcmp()), (-5.8, reverberant, new Lcmp()), (-18.9, free, Kfb.Static with { OutputVariance = 1 / 384.0 }),
            (-0.2, free, new Kfb { OutputVariance = 1e-4 }), (-3.5, free, new Kfb { OutputVariance = 1e-2 }), (-6.8, free, new Kfb()),
            (-4.8, free, new Kfb { OutputVariance = 1e2 }), (-4.7, free, new Kfb { OutputVariance = 1e6 }),
        ];
        Assert.All(cases, c => Assert.Equal(c.Expected, c.Trial.ErrorDb(c.Trial.Run(c.Method).Output), SpeechDependence));
    }
}
