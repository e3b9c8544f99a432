using System.Globalization;
using System.Text;
using Kbf.Research.Arrays;
using Kbf.Research.Files;

namespace Kbf.Research.Tests.Files;

public sealed class TextFormatTests : IDisposable
{
    private static readonly Complex[] Values = [new(1, 2), new(-0.5, -0.001), new(0, 1), new(3, 0), new(1.25, -4), new(-2, 0.5)];
    private static readonly Point3[] Positions = [new(0, 0), new(0.08, 0), new(0.16, -0.025), new(0.24, 0.05)];
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("1+2i,-0.5-0.001i\n0+1i,3\n1.25-4i,-2+0.5i\n")]
    [InlineData(" (1+2j), (-5e-01-1e-03j)\n1j,(3+0j)\n(1.25+-4j),(-2+.5j)")]
    [InlineData(" (1+2j)  (-5e-01-1e-03j)\n (0+1j)  (3+0j)\n (1.25-4j)  (-2+0.5j)\n")]
    [InlineData("1.0 + 2.0im\t-0.5 - 0.001im\n0.0 + 1.0im\t3.0 + 0.0im\n1.25f0 - 4.0f0im\t-2.0 + 0.5im\n")]
    [InlineData("   1.0000 + 2.0000i  -0.5000 - 0.0010i\n   0.0000 + 1.0000i   3.0000 + 0.0000i\n   1.2500 - 4.0000i  -2.0000 + 0.5000i\n")]
    [InlineData("Run 7, 21 June\r\n\r\nch1;ch2\r\n1+2i;−0,5−0,001i\r\n;\r\n0+1i;3\r\n1,25-4i;-2+0,5i\r\n\r\n")]
    [InlineData("sep=|\r\"1+2i\"|\"-0.5-0.001i\"|\r\"0+1i\"|\"3\"|\r\"1.25-4i\"|\"-2+0.5i\"|\r")]
    [InlineData(",0,1\n0,(1+2j),(-0.5-0.001j)\n1,1j,(3+0j)\n2,(1.25-4j),(-2+0.5j)\n")]
    [InlineData("0,1\n(1+2j),(-0.5-0.001j)\n1j,(3+0j)\n(1.25-4j),(-2+0.5j)\n")]
    [InlineData("re1,im1,re2,im2\n1,2,-0.5,-0.001\n0,1,3,0\n1.25,-4,-2,0.5\n")]
    [InlineData("# time (s) ch1_real ch2_real ch1_imag ch2_imag\n0.0 1 -0.5 2 -1D-03\n0.1 0 3 1 0\n% half way\n0.2 1.25 -2 -4 0.5\n")]
    [InlineData("Q1,I1,Q2,I2\n2,1,\"-0,001\",\"-0,5\"\n1,0,0,3\n-4,\"1,25\",\"0,5\",-2\n")]
    [InlineData("re2,im2,re1,im1\nV,mV,[V],-\n-0.5,-0.001,1,2\n3,0,0,1\n-2,0.5,1.25,-4\n")]
    public void Snapshots_read_the_same_in_every_spelling(string text) =>
        Assert.Equal(Matrix<Complex>.Build.DenseOfRowMajor(3, 2, Values), NarrowbandRecording.Open(Saved(text)).Snapshots.ToMatrix());

    [Theory]
    [InlineData("0,0\n0.08,0\n0.16,-0.025\n0.24,0.05")]
    [InlineData("Array 2\n\nname;y;x;z;note\nA;0;0;0;\nB;0;0,08;0;spare\nC;-0,025;0,16;0;\nD;0,05;0,24;0;7\n")]
    [InlineData("mic\tx (mm)\ty (mm)\n1\t0\t0\n2\t80\t0\n3\t160\t-25\n4\t240\t50\n")]
    [InlineData("name,x,y\nA,0,0\nB,0.08,0\nC,0.16,-0.025\nD,0.24,0.05\nTotal,0.48,0.025\n")]
    [InlineData("x,y\ncm,cm\n0,0\n8,0\n16,-2.5\n24,5\n")]
    [InlineData("1 0 0 0\n2 0,08 0 0\n3 0,16 -0,025 0\n4 0,24 0,05 0\n")]
    [InlineData("0, 0.08, 0.16, 0.24\n0, 0, -0.025, 0.05\n")]
    [InlineData("[[0, 0], [0.08, 0], [0.16, -0.025], [0.24, 0.05],] // metres")]
    [InlineData("""{"band": [1, 2], "positions_mm": [[0, 0, 0], [80, 0, 0], [160, -25, 0], [240, 50, 0]]}""")]
    [InlineData("""{"unit": "cm", "mics": [{"x": 0, "y": 0}, {"y": 0, "x": 8}, {"X": "16", "Y": -2.5}, {"x": 24, "y": 5, "z": 0}]}""")]
    [InlineData("""{"x": [0, 0.08, 0.16, 0.24], "y": [0, 0, -0.025, 0.05]}""")]
    [InlineData("""<?xml version="1.1"?><A><pos x="0" y="0"/><pos x=" 0.08" y="0"/>"""
        + """<pos x="0,16" y="-.025"/><pos x="0.24" y="0.05"/></A>""")]
    public void A_geometry_reads_the_same_in_every_spelling_encoding_and_locale(string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false),
            Encoding.UTF32,
        ];
        Assert.All(encodings, encoding => InEveryLocale(() =>
            Assert.Equal(Positions, GeometryFile.Read(Saved(text, encoding)).Positions, (a, b) => (a - b).Length < 1e-15)));
    }

    [Fact]
    public void A_legacy_code_page_is_read() =>
        Assert.Equal([1.5, 2], DataFile.Read(Saved("Größe;Höhe\n1,5\u00A0;2\n", Encoding.Latin1)).ToRealArray());

    [Fact]
    public void Files_are_written_and_parsed_the_same_in_every_locale() => InEveryLocale(() =>
    {
        DataFile.Write(folder["A.CSV"], new([new Complex(-1234.5, 1e-7), new(double.NegativeInfinity, -2)], 1, 2));
        Assert.Equal("-1234.5+1E-07j,-Inf-2j\n", File.ReadAllText(folder["A.CSV"]));
        Assert.Equal(new Complex(double.NegativeInfinity, -2), DataFile.Read(folder["A.CSV"]).ToArray()[1]);
        Assert.Equal([new Complex(1.5, -2)], DataFile.Read(Saved("RE,IM\n1.5,-2")).ToArray());
    });

    [Fact]
    public void Unnamed_column_pairs_need_the_array_and_are_announced()
    {
        var path = Saved("1,2,-0.5,-0.001\n0,1,3,0\n1.25,-4,-2,0.5\n");
        BadInput.Says("ambiguous", () => NarrowbandRecording.Open(path));
        var recording = NarrowbandRecording.Open(path, new() { Array = "ula:2:0.5w" });
        Assert.Equal(Values, recording.Snapshots.ToMatrix().ToRowMajorArray());
        Assert.Contains("pairs", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("1,2\n3,oops\n5,6\n", "Line 2, column 2: 'oops'")]
    [InlineData("1,oops\n3,4\n5,6\n", "Line 1, column 2: 'oops'")]
    [InlineData("1,2,3\n4,,6\n7,8,9\n", "Line 2, column 2 is empty")]
    [InlineData("1,2,3\n4,5,6\n7,8", "Line 3, column 3 is empty")]
    [InlineData("1,2\n3,4\n5,6,7\n", "Line 3 has 3 cells")]
    [InlineData(",0\n0.08,0\n0.16,0\n", "Line 1, column 1 is empty")]
    [InlineData("1,2\n#N/A,4\n5,6\n", "Line 2, column 1")]
    [InlineData("1,2\n3,\"4\n5,6\n", "quotation mark")]
    [InlineData("1,234\t5\n2,500\t6\n", "thousands")]
    [InlineData("1,5;2.5\n3;4\n", "one decimal mark")]
    [InlineData("0,00,0,5\n0,08,0,5\n", "as decimal marks and as separators")]
    [InlineData("re1,im1,re2\n1,2,3\n", "no partner")]
    [InlineData("just words\n", "no numbers")]
    [InlineData("[[0, 0], [1]]", "Position 2")]
    [InlineData("[[0, 0],\n[1, 0", "line 2")]
    [InlineData("[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]", "depth of 32")]
    public void What_is_wrong_or_ambiguous_is_named(string text, string cause) =>
        BadInput.Says(cause, () => DataFile.Read(Saved(text)));

    [Fact]
    public void An_external_entity_is_never_read()
    {
        File.WriteAllText(folder["extra.txt"], """<pos x="1" y="0"/>""");
        var path = Saved($"""<!DOCTYPE A [<!ENTITY e SYSTEM "{new Uri(folder["extra.txt"])}">]><A><pos x="0" y="0"/>&e;</A>""");
        BadInput.Says("entities", () => GeometryFile.Read(path));
    }

    private static void InEveryLocale(Action check)
    {
        var original = CultureInfo.CurrentCulture;
        try
        {
            foreach (var name in new[] { "", "de-DE", "tr-TR" })
            {
                CultureInfo.CurrentCulture = new(name);
                check();
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    private string Saved(string text, Encoding encoding = null)
    {
        File.WriteAllText(folder["table.txt"], text, encoding ?? new UTF8Encoding(false));
        return folder["table.txt"];
    }
}
