using System.IO.Compression;
using System.Text;
using Kbf.Research.Files;

namespace Kbf.Research.Tests.Files;

public sealed class BinaryFormatTests : IDisposable
{
    internal static readonly string Mat73 = Repository.PathOf("lib/Kbf.Research.Tests/Files/Samples/mat73.mat");

    private static readonly NumericArray Cube = new([.. Enumerable.Range(0, 24).Select(i => i * new Complex(1, -0.5))], 2, 3, 4);
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_type_order_and_container_that_NumPy_and_SciPy_write_is_read()
    {
        Shell.Python("""
            import os, sys, numpy as np, scipy.io
            os.chdir(sys.argv[1])
            x = np.arange(24).reshape(2, 3, 4)
            for code in 'i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16'.split():
                values = x * (1 - 0.5j) if code[0] == 'c' else x
                for mark, name in ('<', 'le'), ('>', 'be'):
                    for order in 'CF':
                        np.save(f'{code}-{name}-{order}.npy', values.astype(mark + code, order=order))
                if code != 'f2':
                    scipy.io.savemat(f'{code}.mat', {'x': values.astype(code), 'note': 'text'})
                    scipy.io.savemat(f'{code}-packed.mat', {'s': {'a': 1}, 'x': values.astype(code)}, do_compression=True)
                np.savez(f'{code}.npz', x=values.astype(code), objects=np.array([{}]))
                np.savez_compressed(f'{code}-packed.npz', x=values.astype(code))
            with open('version3.npy', 'wb') as file:
                np.lib.format.write_array(file, x, version=(3, 0))
            """, folder.Root);
        var paths = Directory.GetFiles(folder.Root);
        Assert.Equal(103, paths.Length);
        Assert.All(paths, path =>
        {
            var array = DataFile.Read(path);
            Assert.Equal(Cube.Shape, array.Shape);
            Assert.Equal(Cube.ToArray().Select(z => Path.GetFileName(path)[0] == 'c' ? z : z.Real), array.ToArray());
        });
    }

    [Fact]
    public void What_is_written_is_read_by_NumPy_and_SciPy()
    {
        DataFile.Write(folder["cube.npy"], Cube);
        Mat.Write(folder["all.mat"], ("cube", Cube), ("a_longer_name", new([0.1, 1e300, -3.0])));
        DataFile.Write(folder["slice.csv"], Cube.Slice(1));
        DataFile.Write(folder["real.tsv"], new([0.1, 1 / 3.0, double.NegativeInfinity, -1e-300], 2, 2));
        Wav.Write(folder["long.wav"], WavTests.Noise(3, 100_001));
        foreach (var name in new[] { "long.mat", "long.npy" })
            DataFile.Write(folder[name], DataFile.Open(folder["long.wav"], null, new()), CancellationToken.None);
        Assert.Equal("same\n", Shell.Python("""
            import os, sys, numpy as np, scipy.io, scipy.io.wavfile
            os.chdir(sys.argv[1])
            same = np.testing.assert_array_equal
            cube = np.arange(24).reshape(2, 3, 4) * (1 - 0.5j)
            same(np.load('cube.npy'), cube)
            same(scipy.io.loadmat('all.mat')['cube'], cube)
            same(scipy.io.loadmat('all.mat')['a_longer_name'], [[0.1], [1e300], [-3]])
            same(np.loadtxt('slice.csv', complex, delimiter=','), cube[1])
            same(np.loadtxt('real.tsv'), [[0.1, 1 / 3], [-np.inf, -1e-300]])
            rate, sound = scipy.io.wavfile.read('long.wav')
            same(np.load('long.npy'), sound)
            same(scipy.io.loadmat('long.mat')['data'], sound)
            same(scipy.io.loadmat('long.mat')['rate_hz'], rate)
            print('same')
            """, folder.Root));
    }

    [Fact]
    public void Version_7_3_gives_complex_compressed_and_integer_variables_in_MATLABs_shape()
    {
        Assert.Equal(Cube.Shape, DataFile.Read(Mat73, "z").Shape);
        Assert.Equal(Cube.ToArray(), DataFile.Read(Mat73, "z").ToArray());
        Assert.Equal(Cube.Slice(1).ToMatrix(), DataFile.Read(Mat73, "single").ToMatrix());
        Assert.Equal([1, -2, 3, 4, 5, -6], DataFile.Read(Mat73, "counts").ToRealArray());
        Refused(Mat73, "z (2 × 3 × 4 complex)", "label (char)", "settings (struct)", "--variable");
        BadInput.Says("counts", () => DataFile.Read(Mat73, "y"));
    }

    [Theory]
    [InlineData("cf32_le", new byte[] { 0, 0, 0, 0x3F, 0, 0, 0x80, 0xBE })]
    [InlineData("ci16_be", new byte[] { 0x40, 0, 0xE0, 0 })]
    [InlineData("cu8", new byte[] { 192, 96 })]
    public void SigMF_gives_its_samples_rate_and_centre_frequency(string type, byte[] sample)
    {
        File.WriteAllText(folder["a.sigmf-meta"], $$"""
            {"global": {"core:datatype": "{{type}}", "core:num_channels": 2, "core:sample_rate": 2.5e9},
             "captures": [{"core:sample_start": 0, "core:frequency": 915e6}]}
            """);
        File.WriteAllBytes(folder["a.sigmf-data"], [.. Enumerable.Repeat(sample, 7).SelectMany(bytes => bytes)]);
        var recording = NarrowbandRecording.Open(folder["a.sigmf-meta"], new() { Array = "ula:2:0.16" });
        Assert.Equal(Matrix<Complex>.Build.Dense(3, 2, new Complex(0.5, -0.25)), recording.Snapshots.ToMatrix());
        Assert.Equal(2.5e9, recording.RateHz);
        Assert.Equal(299_792_458 / 915e6, recording.Array.Wavelength, 12);
        Assert.Contains("cut off", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void SigMF_recordings_join_into_one_array_whatever_their_samples_look_like()
    {
        foreach (var (name, hertz) in new[] { ("a", "915e6"), ("b", "433e6") })
        {
            File.WriteAllText(folder[$"{name}.sigmf-meta"],
                $$"""{"global": {"core:datatype": "ci8"}, "captures": [{"core:frequency": {{hertz}}}]}""");
            File.WriteAllBytes(folder[$"{name}.sigmf-data"], [.. "PK"u8, 3, 4, (byte)name[0], 0]);
        }
        var recording = NarrowbandRecording.Open([folder["a.sigmf-data"], folder["b.sigmf-meta"]], new() { Array = "ula:2:0.16" });
        Assert.Equal([new Complex('a' / 128.0, 0), new('b' / 128.0, 0)], recording.Snapshots.ToMatrix().Row(2).ToArray());
        Assert.Contains("centre frequency", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("a.sigmf-meta", "\"core:dataset\": \"other.bin\"", "other.bin")]
    [InlineData("b.sigmf-meta", "\"core:metadata_only\": true", "without its samples")]
    [InlineData("a.sigmf-collection", "\"core:version\": \"1.2.0\"", "each of its recordings")]
    public void SigMF_whose_samples_are_elsewhere_is_refused(string name, string member, string cause)
    {
        File.WriteAllText(folder[name], $$"""{"global": {"core:datatype": "ci8", {{member}} } }""");
        File.WriteAllBytes(folder["a.sigmf-data"], [1, 2, 3, 4]);
        Refused(folder[name], cause);
    }

    [Theory]
    [InlineData("'<f8'", "(100000, 100000)", "cut off")]
    [InlineData("'<f8'", "(999999999999999999, 0)", "limit")]
    [InlineData("'<f8'", "(1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1)", "33 dimensions")]
    [InlineData("'<f8'", "(-1,)", "damaged")]
    [InlineData("'|O'", "(1,)", "pickled")]
    [InlineData("'<U3'", "(1,)", "not a numeric type")]
    public void A_header_past_the_limits_or_the_file_is_refused_without_allocating(string type, string shape, string cause)
    {
        File.WriteAllBytes(folder["a.npy"], NpyFile(type, shape));
        Refused(folder["a.npy"], cause);
    }

    [Theory]
    [InlineData("(200000000,)", "cut off")]
    [InlineData("(2000000000,)", "limit is 2 GiB")]
    public void A_compressed_array_that_promises_too_much_is_refused_without_allocating(string shape, string cause)
    {
        File.WriteAllBytes(folder["a.npz"], Npz(entry => entry.Write(NpyFile("'<f8'", shape))));
        Refused(folder["a.npz"], cause);
    }

    [Theory]
    [InlineData("a.npy")]
    [InlineData("a.mat")]
    public void An_array_cut_anywhere_is_refused(string name)
    {
        DataFile.Write(folder[name], Cube.Slice(1));
        var bytes = File.ReadAllBytes(folder[name]);
        for (var length = 0; length < bytes.Length; length++)
        {
            File.WriteAllBytes(folder[name], bytes[..length]);
            Refused(folder[name]);
        }
    }

    [Fact]
    public void A_flipped_bit_in_an_archive_is_noticed()
    {
        var bytes = Npz(entry => Npy.Write(entry, Cube), CompressionLevel.NoCompression);
        bytes[300] ^= 1;
        File.WriteAllBytes(folder["a.npz"], bytes);
        Refused(folder["a.npz"], "checksum");

        // A header damaged into a smaller type reads only a part of the entry.
        bytes[300] ^= 1;
        var type = bytes.AsSpan().IndexOf("'<"u8) + 2;
        (bytes[type] == 'c' ? "c8' "u8 : "f4'"u8).CopyTo(bytes.AsSpan(type));
        File.WriteAllBytes(folder["a.npz"], bytes);
        Refused(folder["a.npz"], "checksum");
    }

    [Fact]
    public void A_compressed_MAT_variable_is_checked_to_the_end_of_its_stream()
    {
        Mat.Write(folder["a.mat"], ("x", Cube));
        var (plain, packed) = (File.ReadAllBytes(folder["a.mat"]), new MemoryStream());
        using (var packer = new ZLibStream(packed, CompressionLevel.NoCompression))
            packer.Write([.. plain[128..], .. new byte[100_000]]);
        byte[] bytes = [.. plain[..128], 15, 0, 0, 0, .. BitConverter.GetBytes(packed.ToArray().Length), .. packed.ToArray()];
        File.WriteAllBytes(folder["a.mat"], bytes);
        Assert.Equal(Cube.ToArray(), DataFile.Read(folder["a.mat"]).ToArray());
        bytes[300] ^= 1;
        File.WriteAllBytes(folder["a.mat"], bytes);
        Refused(folder["a.mat"], "damaged");
    }

    /// <summary>An archive of one array. Its date is fixed, so that its bytes do not depend on the clock.</summary>
    internal static byte[] Npz(Action<Stream> write, CompressionLevel level = CompressionLevel.Optimal)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var entry = archive.CreateEntry("x.npy", level);
            entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using var stream = entry.Open();
            write(stream);
        }
        return bytes.ToArray();
    }

    private static byte[] NpyFile(string type, string shape)
    {
        var header = Encoding.ASCII.GetBytes($"{{'descr': {type}, 'fortran_order': False, 'shape': {shape}}}\n");
        return [.. NpyHeader.Magic, 1, 0, (byte)header.Length, 0, .. header, .. new byte[64]];
    }

    private static void Refused(string path, params string[] parts)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var message = BadInput.Message(() => DataFile.Read(path));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
        Assert.All([path, .. parts], part => Assert.Contains(part, message));
    }
}
