using System.IO.Compression;
using System.Text;
using Kbf.Research.Files;
using Kbf.Research.Numerics;

namespace Kbf.Research.Tests.Files;

/// <summary>A damaged file gives a result or our own error, and never a large allocation. KBF_FUZZ_ROUNDS runs it for longer.</summary>
public sealed class FuzzTests : IDisposable
{
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("KBF_FUZZ_ROUNDS"), out var rounds) ? rounds : 150;
    private static readonly byte[] Telling = [0, 1, 0x7F, 0x80, 0xFF, .. "\",;\t\n-+.e9([{<#\\"u8];
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a.wav")]
    [InlineData("a.npy")]
    [InlineData("a.npz")]
    [InlineData("a.mat")]
    [InlineData("packed.mat")]
    [InlineData("four.mat")]
    [InlineData("a.sigmf-meta")]
    [InlineData("a.csv")]
    [InlineData("pairs.tsv")]
    [InlineData("a.json")]
    [InlineData("a.xml")]
    public void A_damaged_file_gives_a_result_or_our_own_error(string name)
    {
        var (path, random, refused) = (folder[name], new SeededRandom(1), 0);
        var original = Sample(name);
        File.WriteAllBytes(path, original);
        Assert.NotEqual(0, DataFile.Read(path).Count);
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = Damaged(original, random);
            File.WriteAllBytes(path, bytes);
            Action[] readers =
            [
                () => DataFile.Read(path),
                () => (Recording.Open([path], new() { Array = name == "a.wav" ? "ula:3:0.1" : null }, new(),
                    default) as IDisposable)?.Dispose(),
                () => GeometryFile.Read(path),
            ];
            foreach (var read in readers)
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                var error = Record.Exception(read);
                Assert.True(error is null or InvalidInputException, $"Round {round}: {error}\n{Convert.ToHexString(bytes)}");
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
                refused += error is not null && read == readers[0] ? 1 : 0;
            }
        }
        Assert.InRange(refused, 1, Rounds - 1);
    }

    private static byte[] Damaged(byte[] original, SeededRandom random)
    {
        var bytes = original.ToList();
        for (var changes = random.Between(1, 3); changes > 0 && bytes.Count > 0; changes--)
        {
            var at = random.Between(0, bytes.Count - 1);
            var (run, value) = (Math.Min(random.Between(1, 8), bytes.Count - at), Telling[random.Between(0, Telling.Length - 1)]);
            switch (random.Between(0, 6))
            {
                case 0: bytes.RemoveRange(at, run); break;
                case 1: bytes.InsertRange(at, Enumerable.Repeat(value, run)); break;
                case 2: bytes.RemoveRange(at, bytes.Count - at); break;
                case 3: bytes[at] ^= (byte)(1 << random.Between(0, 7)); break;
                case 4: System.Runtime.InteropServices.CollectionsMarshal.AsSpan(bytes).Slice(at, run).Fill(value); break;
                default: bytes[at] = value; break;
            }
        }
        return [.. bytes];
    }

    private byte[] Sample(string name)
    {
        var array = new NumericArray([.. Enumerable.Range(1, 6).Select(i => new Complex(i, -0.5 * i))], 3, 2);
        var stream = new MemoryStream();
        switch (name)
        {
            case "a.wav":
                Wav.Write(stream, WavTests.Noise(3, 10));
                return stream.ToArray();
            case "a.npz":
                return BinaryFormatTests.Npz(entry => Npy.Write(entry, array));
            case "packed.mat":
                var plain = Sample("a.mat");
                using (var packer = new ZLibStream(stream, CompressionLevel.NoCompression))
                    packer.Write(plain.AsSpan(128));
                return [.. plain[..128], 15, 0, 0, 0, .. BitConverter.GetBytes(stream.ToArray().Length), .. stream.ToArray()];
            case "four.mat":
                return [.. new[] { 50, 3, 2, 1, 2 }.SelectMany(BitConverter.GetBytes), .. "x\0abcdefghijkl"u8];
            case "a.sigmf-meta":
                File.WriteAllBytes(folder["a.sigmf-data"], [.. Enumerable.Range(0, 96).Select(i => (byte)(i * i))]);
                return [.. """{"global":{"core:datatype":"ci16_le","core:num_channels":2,"core:sample_rate":1e6},"""u8,
                    .. "\"captures\":[{\"core:frequency\":9e8}]}"u8];
            case "pairs.tsv":
                return Encoding.UTF8.GetBytes("Title\n# t\tx re\tx im\n0\t\"1,5\"\t2e-3\n1\t-1\t0,25\n\n2\t3\t4\n");
            case "a.json":
                return [.. """{"unit":"mm","mics":[{"x":0,"y":1},{"pos":[2,3,4]},[5,6,"7"]],"n\u00e4me":null}"""u8];
            case "a.xml":
                return [.. """<?xml version="1.0"?><!-- a --><A><pos x="0" y="1" z="0"/><pos x="0.5" y="1e-2" z="0"/></A>"""u8];
            default:
                DataFile.Write(folder[name], array);
                return File.ReadAllBytes(folder[name]);
        }
    }
}
