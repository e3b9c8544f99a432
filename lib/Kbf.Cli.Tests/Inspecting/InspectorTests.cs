using System.Globalization;
using System.Text;
using Kbf.Notebooks;
using Kbf.Research;
using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Files;
using Kbf.Research.Filtering;
using Kbf.Research.Papers;
using Kbf.Research.Scenes;
using Kbf.Research.Tracking;

namespace Kbf.Cli.Tests;

public sealed class InspectorTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_slider_shows_the_library_s_record_for_each_paper_s_main_algorithm()
    {
        await using var browser = await Browser.Start();
        var speech = Speech();
        await Check(new Kfb(), speech.Bin(speech.Input.BinAt(1000)), "Beam pattern", "Covariance P", "Eigenvalues of P", "Innovation",
            "Gain");
        await Check(new MrnckfFoe(), HuLee.Scene.Draw(seed: 1), "Beam pattern", "Covariance P");
        await Check(new MrnckfUkf(), HuLee.Scene.Draw(seed: 1), "Sigma points", "Their images");
        await Check(new BayesianBeamformer(), LamSinger.Scene.Draw(seed: 1), "Posterior", "Beam pattern");
        await Check(new RobustKfvnm(), Liao.Scene.Draw(seed: 1), "Window and gate", "Directions");
        await Check(new CovarianceEkf(), CovarianceEkfPaper.Scene.Draw(seed: 1), "Directions", "Covariance P");

        async Task Check(IAlgorithm<object> algorithm, Dataset data, params string[] panels)
        {
            var trace = algorithm.Trace(data);
            var page = await InspectorPage.Open(browser, trace.Inspect(), folder);
            await page.AssertShows(trace.At(1));
            await page.DragSliderTo(0.6);
            Assert.InRange(await page.Step(), 0.55 * trace.StepCount, 0.65 * trace.StepCount);
            await page.AssertShows(trace.At(await page.Step()));
            await page.Slider.FillAsync($"{trace.StepCount}");
            await page.AssertShows(trace.At(trace.StepCount));

            var captions = await page.Text(".kbf-panel figcaption span");
            Assert.All(panels, panel => Assert.Contains(panel, captions));
            Assert.Equal(await page.Page.Locator(".kbf-field").CountAsync(), await page.Page.Locator(".kbf-equation .katex").CountAsync());
            await page.Page.CloseAsync();
        }
    }

    [Fact]
    public async Task Keys_play_events_and_plots_move_the_step_on_a_phone_s_width_too()
    {
        var trace = new RobustKfvnm().Trace(Liao.Scene.Draw(seed: 1));
        await using var browser = await Browser.Start();
        var page = await InspectorPage.Open(browser, trace.Inspect(step: 100), folder, width: 360);
        Assert.Equal(360, await page.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        var (first, second) = (trace.Events()[0].Step, trace.Events().First(found => found.Step > trace.Events()[0].Step).Step);
        foreach (var (key, step) in new[] { ("ArrowRight", 101), ("Shift+ArrowLeft", 91), ("End", 1000), ("Home", 1), ("n", first),
            ("n", second), ("p", first) })
        {
            await page.Page.Keyboard.PressAsync(key);
            Assert.Equal(step, await page.Step());
        }
        Assert.Contains(trace.Events()[0].Description, await page.Text(".kbf-status"));
        await page.Page.GetByLabel("Jump to an event")
            .SelectOptionAsync(new Microsoft.Playwright.SelectOptionValue { Index = trace.Events().Count });
        Assert.Equal(trace.Events()[^1].Step, await page.Step());

        var plot = page.Page.Locator(".kbf-course-area").First;
        await plot.ClickAsync(new() { Position = new() { X = 180, Y = 50 } });
        Assert.InRange(await page.Step(), 400, 600);
        Assert.Equal(180, await plot.Locator(".kbf-cursor").EvaluateAsync<double>("cursor => parseFloat(cursor.style.left)"), 1.0);

        await page.Page.GetByLabel("The span of the plots").SelectOptionAsync("40 steps");
        await page.Type(995);
        Assert.Contains("970", await plot.TextContentAsync());
        await page.Page.GetByLabel("Play or pause").ClickAsync();
        await page.Page.WaitForSelectorAsync("[data-step='1000']");
        await page.AssertShows(trace.At(1000));
    }

    [Fact]
    public async Task The_beam_pattern_and_the_heat_map_are_the_library_s_for_a_loaded_trace_of_a_circle()
    {
        var (array, look) = (ArrayGeometry.Circle(6, 0.08).AtFrequency(1500), Direction.FromAzimuth(70, 20));
        var scene =
            new Scene { Array = array, Sources = [new(look, 1), new(Direction.FromAzimuth(200), 30)], Toward = [look], SnapshotCount = 30 };
        var trace = new Kfb().Trace(scene.Draw(seed: 1));
        trace.Save(folder["trace.npz"]);
        await using var browser = await Browser.Start();
        var page = await InspectorPage.Open(browser, StoredTrace.Load(folder["trace.npz"]).Inspect(step: 20), folder);
        await page.AssertShows(trace.At(20));

        // 70 dB take 125 pixels, and the look direction has 0 dB.
        var path = await page.Page.Locator(".kbf-panel svg > path").Nth(0).Locator("xpath=../*[last()]").GetAttributeAsync("d");
        double[] heights =
            [.. path.Replace("h0", "").Split('L').Select(point => double.Parse(point.Split(' ')[1], CultureInfo.InvariantCulture))];
        for (var azimuth = 0; azimuth < 360; azimuth += 15)
        {
            var expected = array.ResponseDb(trace.At(20).Weights, Direction.FromAzimuth(azimuth, 20));
            Assert.Equal(Math.Max(expected, -60), (heights[140] - heights[2 * azimuth]) * 70 / 125, 0.1);
        }

        // A real, positive diagonal has the phase 0, whose colour is pale.
        const string Corner = "canvas => canvas.getContext('2d').getImageData(0, 0, 1, 1).data.join()";
        var prior = page.Page.Locator(".kbf-maps canvas").First;
        Assert.NotEqual("228,220,226,255", await prior.EvaluateAsync<string>(Corner));
        await page.Page.GetByLabel("What the colours of Covariance P show").SelectOptionAsync("phase");
        Assert.Equal("228,220,226,255", await prior.EvaluateAsync<string>(Corner));
    }

    [Fact]
    public void A_thousand_steps_on_ten_sensors_add_under_5_MB_whatever_the_algorithm()
    {
        var data = (HuLee.Scene with { SnapshotCount = 1000 }).Draw(seed: 1);
        foreach (var (listing, algorithm) in AlgorithmCatalog.All)
        {
            var told =
                data.With(data.Setup with { Toward = listing.Reads.HasFlag(Told.Toward | Told.SourceCount) ? [] : data.Setup.Toward });
            var html = ((IAlgorithm<object>)algorithm).Trace(told).Inspect().ToHtml();
            Assert.True(Encoding.UTF8.GetByteCount(html) < 5_000_000 && !html.Contains("Thinned to", StringComparison.Ordinal),
                listing.Name);
        }
    }

    [Fact]
    public async Task A_long_trace_is_thinned_keeps_its_events_and_says_so()
    {
        var trace = new RobustKfvnm().Trace((Liao.Scene with { SnapshotCount = 30_000 }).Draw(seed: 1));
        var inspector = trace.Inspect(step: 20_001);
        Assert.InRange(Encoding.UTF8.GetByteCount(inspector.ToHtml()), 3_000_000, 5_000_000);
        await using var browser = await Browser.Start();
        var page = await InspectorPage.Open(browser, inspector, folder);
        Assert.Matches("Thinned to [0-9,]+ of 30,000 steps.*every event", await page.Text(".kbf-notes"));
        await page.AssertShows(trace.At(20_001));
        Assert.NotEmpty(trace.Events());
        foreach (var found in trace.Events().Take(10))
        {
            await page.Type(found.Step);
            await page.AssertShows(trace.At(found.Step));
        }
        await page.Type(2);
        Assert.Contains("Step 2 is not in this page", await page.Text(".kbf-status"));
    }

    [Fact]
    public async Task A_wideband_run_has_a_choice_of_bin_within_the_same_budget()
    {
        var speech = Speech();
        int[] bins = [.. Enumerable.Range(10, 100)];
        var inspector = bins.Select(bin => new Kfb().Trace(speech.Bin(bin)))
            .Inspect(bins.Select(bin => speech.Input.FrequenciesHz[bin]), step: 30);
        Assert.InRange(Encoding.UTF8.GetByteCount(inspector.ToHtml()), 2_000_000, 5_000_000);
        await using var browser = await Browser.Start();
        var page = await InspectorPage.Open(browser, inspector, folder);
        Assert.Contains("frequency bins", await page.Text(".kbf-notes"));

        var chooser = page.Page.GetByLabel("Frequency bin");
        var label = (await chooser.Locator("option").AllTextContentsAsync())[3];
        await chooser.SelectOptionAsync(label);
        await page.Page.WaitForSelectorAsync("[data-bin='3']");
        var chosen = speech.Input.BinAt(double.Parse(label.Replace(" Hz", ""), CultureInfo.InvariantCulture));
        await page.AssertShows(new Kfb().Trace(speech.Bin(chosen)).At(30));
        Assert.Throws<InvalidInputException>(() => new[] { new Kfb().Trace(speech.Bin(9)) }.Inspect([100, 200]));
    }

    [Fact]
    public async Task Names_stay_text_and_odd_values_show_as_they_are()
    {
        const string Name = "</script><b id=injected>&\"";
        double[] values = [double.NaN, double.NegativeInfinity, 5e-324, -1.7976931348623157e308, 0, 99999.5, 0.00012345, 1.2345e-5, 12345];
        var steps = values.Select((value, k) => new
        {
            Innovation = value,
            Count = int.MaxValue - k,
            Gain = new double[k],
            Posterior = k == 3 ? null : new[] { value, 1 },
            PosteriorCovariance = CreateMatrix.Dense(2, 2, value),
        });
        await using var browser = await Browser.Start();
        var page = await InspectorPage.Open(browser, StoredTrace.Of(Name, steps).Inspect(), folder);
        Assert.Equal((Name, 0), (await page.Text(".kbf-title b"), await page.Page.Locator("#injected").CountAsync()));
        foreach (var (k, text) in new[] { "NaN", "-Infinity", "4.9407e-324", "-1.7977e308", "0", "1e5", "0.00012345", "1.2345e-5",
            "12345" }.Index())
        {
            await page.Type(k + 1);
            Assert.Equal(text, NumberText.Of(values[k]));
            Assert.Equal($"{text}\n{int.MaxValue - k}", await page.Text(".kbf-scalar .kbf-number"));
        }
    }

    [Fact]
    public async Task The_command_writes_every_value_and_the_page_also_up_to_a_failure()
    {
        var data = (Liao.Scene with { SnapshotCount = 50 }).Draw(seed: 1);
        Npy.Write(folder["x.npy"], data.Snapshots.ToMatrix());
        Tool.Run("run", "past", folder["x.npy"], "--sources", "2", "--noise-power", "1", "--trace", "--out", folder["out"]).Succeeded();
        var trace = new Past().Trace(data);
        Assert.True(StoredTrace.Load(folder["out/trace.npz"]).Compare(trace, tolerance: 0).Agree);
        await using var browser = await Browser.Start();
        var page = await InspectorPage.Open(browser, folder["out/inspect.html"]);
        await page.Type(37);
        await page.AssertShows(trace.At(37));
        Assert.Equal("undefined", await page.Page.EvaluateAsync<string>("typeof Plotly"));

        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, IsInteractive: false, CancellationToken.None);
        foreach (var (start, done) in new[] { (1e300, 8), (1e308, 0) })
        {
            var growing = Algorithm.Define("Growing", _ => new { Output = start }, (_, last, _) => new { Output = 10 * last.Output });
            Assert.Throws<FilterFailedException>(() => Commands.TraceOutput.Write(growing, data, folder["failed"], terminal));
            Assert.Equal(done, StoredTrace.Load(folder["failed/trace.npz"]).StepCount);
            page = await InspectorPage.Open(browser, folder["failed/inspect.html"]);
            Assert.Contains($"Growing failed at step {done + 1}", await page.Text(".kbf-notes"));
        }
    }

    [Fact]
    public async Task An_inspector_leaves_alone_another_that_is_still_loading()
    {
        const string HalfLoaded = "<div class='kbf-inspector'><script type='application/json'>{</script></div>";
        var whole = StoredTrace.Of("Whole", [new { X = 1 }]).Inspect().ToHtml();
        File.WriteAllText(folder["two.html"], Page.Document("Two", HalfLoaded + whole, PageScripts.None));
        await using var browser = await Browser.Start();
        var page = await browser.Open(folder["two.html"]);
        await page.WaitForSelectorAsync(".kbf-inspector[data-state=ready]");
        Assert.Equal(1, await page.Locator(".kbf-inspector[data-state]").CountAsync());
    }

    private static CherkasskyGannotTrial Speech()
    {
        var talkers = Array.ConvertAll(["a", "b"], name => Wav.Read(Repository.PathOf($"data/speech/talker-{name}.wav")))
            .Select(sound => new Research.Signals.Audio(sound.RateHz, sound.Channel(1)[..32_000])).ToArray();
        var scene = new CherkasskyGannotScene(talkers[0], talkers[1]);
        return (scene with { Room = scene.Room with { T60Seconds = 0 } }).Draw(seed: 1);
    }
}
