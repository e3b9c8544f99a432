using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Kbf.Notebooks;
using Kbf.Research.Beamforming;
using Kbf.Research.Experiments;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Numerics;
using Kbf.Research.Papers;
using Microsoft.Data.Analysis;

namespace Kbf.Cli.Tests;

public partial class TableTests
{
    [Fact]
    public void Numbers_read_the_same_in_any_locale()
    {
        CultureInfo.CurrentCulture = new("de-DE");
        Assert.Equal("Value|Magnitude|Phase|1|3 - 4j|5|-53.13°|2|1.5e-7 + 0j|1.5e-7|0°",
            Cells(CreateVector.Dense([new Complex(3, -4), 1.5e-7])));
        Assert.Equal("1|2|1|0.33333|1.2346e6", Cells(CreateMatrix.Dense(1, 2, [1.0 / 3, 1234567])));
        Assert.Equal("Value|95% interval|Trials|1.5|1 to 2.25|40", Cells(new Measurement(1.5, 1, 2.25, 40)));
    }

    [Fact]
    public void A_large_matrix_or_frame_keeps_its_corners_and_says_its_size()
    {
        var matrix = Cells(CreateMatrix.Dense(300, 200, (row, column) => new Complex(row + 1, column + 1)));
        Assert.EndsWith("300 + 200j|Abridged from 300 rows and 200 columns.", matrix);
        Assert.Contains("|1 + 200j|", matrix);
        Assert.InRange(matrix.Length, 500, 3000);

        var frame = Cells(new DataFrame(new Int32DataFrameColumn("n", Enumerable.Range(1, 100_000))));
        Assert.EndsWith("|100000|Abridged from 100,000 rows and 1 column.", frame);
    }

    [Fact]
    public void Text_stays_text()
    {
        const string Text = "<img src=x>&amp;";
        object[] values =
        [
            new DataFrame(new StringDataFrameColumn(Text, [Text, null])),
            new Curves(Text, Text, [Curve.Exact(Text, [1, 2], [3, 4])]),
            new Ckf { Name = Text },
            new { Label = Text, Lines = new[] { Text }, Value = Complex.One },
            StoredTrace.Of(Text, [new { X = 1 }]),
            StoredTrace.Of(Text, [new { X = 1 }]).Diagnose(),
        ];
        Assert.All(values, value =>
        {
            Assert.DoesNotContain("<img", DisplayRules.ToHtml(value));
            Assert.Contains(Text, Cells(value));
        });
    }

    [Fact]
    public void A_step_shows_its_formulas_and_values_and_settings_their_own()
    {
        var step = new MrnckfFoe().Trace(HuLee.Scene.Draw(seed: 1)).At(7);
        var cells = Cells(step);
        Assert.Matches(@"\|Gain\|\\mathbf K = [^|]*\|\(41\)[^|]*\|10 × 3 complex\|", cells);
        Assert.Contains($"|{NumberText.Of(step.PosteriorCovariance[9, 8])}|", cells);
        Assert.DoesNotContain("SigmaPoints", cells);
        Assert.Contains("|SnrDb|12.5|", Cells(HuLee.Scene with { SnrDb = 12.5 }));
        Assert.Contains("|Power|1000|", Cells(HuLee.Scene.ToScene()));
    }

    [Fact]
    public void Every_listed_algorithm_shows_its_settings() =>
        Assert.All(AlgorithmCatalog.All, entry => Assert.Contains($"Name|{entry.Defaults.Name}", Cells(entry.Defaults)));

    [Fact]
    public void Curves_share_their_rows()
    {
        var curves = new Curves("SNR", "SINR", [Curve.Exact("A", [0, 10], [1, 2]), new("B", [10], [new(5, 4, 6, 9)])]);
        Assert.Equal("SINR, with 95% intervals|SNR|A|B|0|1|10|2|5 [4, 6]", Cells(curves));
    }

    [Fact]
    public void Values_that_are_not_ours_are_left_to_the_kernel() =>
        Assert.All([typeof(string), typeof(int[]), new { Name = "" }.GetType(), typeof(Uri)], type =>
            Assert.False(DisplayRules.Accepts(type)));

    private static string Cells(object value) =>
        string.Join('|', Markup().Split(DisplayRules.ToHtml(value)).Where(text => text.Length > 0).Select(WebUtility.HtmlDecode));

    [GeneratedRegex("<style>.*?</style>|<script.*?</script>|<[^>]*>", RegexOptions.Singleline)]
    private static partial Regex Markup();
}
