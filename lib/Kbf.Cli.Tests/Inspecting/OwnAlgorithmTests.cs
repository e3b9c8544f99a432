using System.Globalization;

namespace Kbf.Cli.Tests;

public class OwnAlgorithmTests
{
    [Fact]
    public async Task Functions_and_an_object_expression_in_cells_join_an_experiment_and_get_the_inspector()
    {
        var ran = RealKernel.Run(
            """
            var fromCSharp = Algorithm.Define("C#", setup => setup.Array.Steering(setup.Toward[0]),
                (setup, a, x) => new { Weights = a / a.Count, Snapshot = x });
            IAlgorithm[] shared = [fromCSharp];
            fromCSharp.Trace(HuLee.Scene.Draw(seed: 1)).At(3)
            """,
            """
            #!fsharp
            #!set --name shared --value @csharp:shared --byref
            type Beam = { Weights: Vector<Complex>; Count: int; Threshold: float option }
            let look (setup: Setup) = setup.Array.Steering(setup.Toward.[0]) / Complex(10.0, 0.0)
            let defined =
                Algorithm.Define("F# functions", (fun setup -> { Weights = look setup; Count = 0; Threshold = None }),
                    fun _ (last: Beam) _ -> { last with Count = last.Count + 1; Threshold = if last.Count % 2 = 0 then Some 2.5 else None })
            let expression =
                { new IAlgorithm<Beam> with
                    member _.Name = "F# object"
                    member _.Start(setup: Setup) : IFilter<Beam> =
                        let weights, count = look setup, ref 0
                        { new IFilter<Beam> with
                            member _.Weights = ReadOnlySpan<Complex>(weights.ToArray())
                            member _.StepAndRecord(snapshots) =
                                count.Value <- count.Value + 1
                                { Weights = weights; Count = count.Value; Threshold = if count.Value % 2 = 1 then Some 2.5 else None } } }
            let curves = MonteCarlo.Run(HuLee.Scene, [ shared.[0]; defined; expression ], Metric.Sinr.AtEnd(), 3, 1L)
            for curve in curves.All do printfn "%.9f" curve.Last.Value
            """,
            """
            #!fsharp
            let data = HuLee.Scene.Draw(1L)
            printfn "%O" (defined.Trace(data).Compare(expression.Trace(data)))
            expression.Trace(data).Inspect(step = 41)
            """,
            """
            #!fsharp
            defined.Trace(data).At(5)
            """);

        Assert.Contains("<th class=\"kbf-text\">Snapshot</th>", ran.Shown(1));
        var sinrs = ran.Printed(2).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => double.Parse(line, CultureInfo.InvariantCulture));
        Assert.Equal(3, Assert.Single(sinrs.CountBy(sinr => sinr)).Value);
        Assert.Contains("agree to a relative 1E-09 in 3 fields over 500 steps", ran.Printed(3));
        Assert.Contains("Count</th><td class=\"kbf-text\">5<", ran.Shown(4));

        using var folder = new TemporaryFolder();
        await using var browser = await Browser.Start();
        var page = await InspectorPage.Open(browser, ran.WritePage(folder["cells.html"]));
        Assert.Equal("41\n2.5", await page.Text(".kbf-scalar .kbf-number"));
        await page.Slider.PressAsync("ArrowRight");
        Assert.Equal("42", await page.Text(".kbf-scalar .kbf-number"));
    }
}
