using System.Globalization;
using Kbf.Notebooks;
using Kbf.Research.Arrays;
using Microsoft.Playwright;

namespace Kbf.Cli.Tests;

/// <summary>An inspector in the browser, worked and read as a user would.</summary>
internal sealed record InspectorPage(IPage Page)
{
    // Half a unit of the fifth digit.
    private const double Rounding = 5.000001e-5;

    public ILocator Slider => Page.GetByLabel("Step", new() { Exact = true }).And(Page.Locator("[type=range]"));

    public ILocator Box => Page.GetByLabel("Step number");

    public static async Task<InspectorPage> Open(Browser browser, Inspector inspector, TemporaryFolder folder, int width = 1280)
    {
        inspector.Save(folder["inspector.html"]);
        return await Open(browser, folder["inspector.html"], width);
    }

    public static async Task<InspectorPage> Open(Browser browser, string path, int width = 1280)
    {
        var page = await browser.Open(path, width);
        await page.WaitForFunctionAsync("!document.querySelector('.kbf-inspector:not([data-state=ready])')");
        return new(page);
    }

    public async Task<int> Step() => int.Parse(await Box.InputValueAsync(), CultureInfo.InvariantCulture);

    public async Task Type(int step)
    {
        await Box.FillAsync($"{step}");
        await Box.PressAsync("Enter");
        await Box.BlurAsync();
    }

    public async Task<string> Text(string selector) => string.Join('\n', await Page.Locator(selector).AllTextContentsAsync());

    public async Task DragSliderTo(double share)
    {
        var track = await Slider.BoundingBoxAsync();
        await Page.Mouse.MoveAsync(track.X + 8, track.Y + track.Height / 2);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(track.X + (float)share * track.Width, track.Y + track.Height / 2, new() { Steps = 3 });
        await Page.Mouse.UpAsync();
    }

    /// <summary>Opens every folded matrix, and holds each number on the page against the record's own property.</summary>
    public async Task AssertShows(object record)
    {
        var shown = await Page.EvaluateAsync<string[][]>("""
            async () => {
              const closed = [...document.querySelectorAll('.kbf-field details:not([open])')];
              await Promise.all(closed.map(details => new Promise(done => {
                details.addEventListener('toggle', done);
                details.querySelector('summary').click();
              })));
              return [...document.querySelectorAll('.kbf-field')]
                .map(field => [field.dataset.field, ...[...field.querySelectorAll('.kbf-number')].map(number => number.textContent)]);
            }
            """);
        var expected = record.GetType().GetProperties().Select(p => (p.Name, Numbers: Numbers(p.GetValue(record))))
            .Where(p => p.Numbers is not []).ToArray();
        shown = [.. shown.Where(field => field.Length > 1)];
        Assert.Equal(expected.Select(field => field.Name), shown.Select(field => field[0]));
        foreach (var ((name, numbers), texts) in expected.Zip(shown))
        {
            Assert.Equal(numbers.Length, texts.Length - 1);
            foreach (var (number, text) in numbers.Zip(texts[1..]))
            {
                var error = Parse(text) - number;
                Assert.True(Math.Abs(error.Real) <= Rounding * Math.Abs(number.Real)
                    && Math.Abs(error.Imaginary) <= Rounding * Math.Abs(number.Imaginary),
                    $"{name} shows {text}, but the record has {number}.");
            }
        }
    }

    private static Complex[] Numbers(object value) => value switch
    {
        null => [],
        Complex number => [number],
        Direction direction => [direction.Degrees],
        Matrix<Complex> matrix => matrix.ToRowMajorArray(),
        Matrix<double> matrix => Numbers(matrix.ToRowMajorArray()),
        System.Collections.IEnumerable items => [.. items.Cast<object>().SelectMany(Numbers)],
        _ => [Convert.ToDouble(value, CultureInfo.InvariantCulture)],
    };

    private static Complex Parse(string text) => text.TrimEnd('°').Split(' ') switch
    {
        ["true"] => 1,
        ["false"] => 0,
        [var real] => double.Parse(real, CultureInfo.InvariantCulture),
        [var real, var sign, var imaginary] => new Complex(Parse(real).Real, Parse(sign + imaginary.TrimEnd('j')).Real),
        _ => throw new FormatException(text),
    };
}
